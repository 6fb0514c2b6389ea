# Bugs that show as the same code in two places.
id: self-comparison
language: rust
severity: warning
message: '`$X` is compared with itself.'
note: >
  The result is always the same, so one side is probably meant to be something else. Assertions, and
  the test for NaN on a plain variable, are left alone.
ignores: ['**/tests/**', '**/tests.rs', '**/benches/**', '**/example*/**']
rule:
  any:
    - pattern: $X < $X
    - pattern: $X > $X
    - pattern: $X <= $X
    - pattern: $X >= $X
    - any: [{pattern: $X == $X}, {pattern: $X != $X}]
      not: {has: {field: left, kind: 'identifier, self'}}
  not: {inside: {kind: macro_invocation, regex: '^[a-z_:]*assert', stopBy: end}}
constraints:
  X: {not: {regex: '[(]'}}
valid:
  - fn f() { a.x == b.x; v != v; }
invalid:
  - fn f() { if self.len == self.len {} }
---
id: self-equals
language: rust
severity: warning
message: '`$X` is compared with itself.'
note: The result is always the same, so the argument is probably meant to be something else.
ignores: ['**/tests/**', '**/tests.rs', '**/benches/**', '**/example*/**']
rule:
  any:
    - pattern: $X.eq(&$X)
    - pattern: $X.cmp(&$X)
    - pattern: $X.partial_cmp(&$X)
  not: {inside: {kind: macro_invocation, regex: '^[a-z_:]*assert', stopBy: end}}
constraints:
  X: {not: {regex: '[(]'}}
valid:
  - fn f() { self.a.cmp(&other.a) }
invalid:
  - fn f() { self.a.cmp(&self.a) }
---
id: self-assignment
language: rust
severity: error
message: '`$X` is assigned to itself.'
note: Nothing changes.
rule:
  pattern: $X = $X;
constraints:
  X: {not: {regex: '[(]'}}
valid:
  - fn f() { let a = a; self.a = a; }
invalid:
  - fn f() { self.a = self.a; }
---
id: equal-branches
language: rust
severity: warning
message: Both branches do the same.
note: >
  The condition has no effect. One branch was probably copied and not changed. Branches with a
  comment, and the end of an `else if` chain, often spell out a case on purpose and are left alone.
rule:
  pattern: if $C { $S $$$REST } else { $S $$$REST }
  not:
    any:
      - has: {kind: 'line_comment, block_comment', stopBy: end}
      - inside: {kind: else_clause}
constraints:
  C: {not: {kind: 'let_condition, let_chain'}}
valid:
  - fn f() { if a { b() } else { c() } }
invalid:
  - fn f() { if a { b(1); } else { b(1); } }
---
id: repeated-condition
language: rust
severity: warning
message: '`$X` is tested twice in this chain.'
note: The branch below the second test can never run.
ignores: ['**/tests/**', '**/tests.rs', '**/benches/**', '**/example*/**']
rule:
  any:
    - pattern: if $X { $$$ } else if $X { $$$ }
    - pattern: if $X { $$$ } else if $_ { $$$ } else if $X { $$$ }
constraints:
  X: {not: {regex: 'next|read|eat|pop'}}
valid:
  - fn f() { if a { x() } else if b { y() } }
invalid:
  - fn f() { if a == 1 { x() } else if a == 1 { y() } }
---
id: repeated-operand
language: rust
severity: warning
message: '`$X` stands twice in this condition.'
note: The second has no effect, and was probably meant to be something else.
rule:
  any:
    - pattern: $X && $X
    - pattern: $X || $X
    - pattern: $_ && $X && $X
    - pattern: $_ || $X || $X
  not: {inside: {kind: macro_invocation, regex: '^[a-z_:]*assert', stopBy: end}}
constraints:
  X: {not: {regex: 'next|read|eat|pop'}}
valid:
  - fn f() { a && b }
invalid:
  - fn f() { a.is_some() && a.is_some() }
---
id: broken-swap
language: rust
severity: error
message: This does not swap `$A` and `$B`.
note: After the first assignment both hold the same value. Use `std::mem::swap`.
rule:
  pattern: $A = $B; $B = $A;
valid:
  - fn f() { let t = a; a = b; b = t; }
invalid:
  - fn f() { a.x = a.y; a.y = a.x; }
---
id: doubled-compound-assignment
language: rust
severity: warning
message: '`$X` stands on both sides of this compound assignment.'
note: The operator already uses the old value, so it now counts twice.
rule:
  any:
    - pattern: $X += $X + $_
    - pattern: $X -= $X - $_
valid:
  - fn f() { a += b + 1; }
invalid:
  - fn f() { a += a + 1; }
---
id: same-arguments
language: rust
severity: warning
message: '`$X` is given twice.'
note: The smaller or larger of a value and itself is that value.
rule:
  any:
    - pattern: $X.min($X)
    - pattern: $X.max($X)
    - pattern: cmp::min($X, $X)
    - pattern: cmp::max($X, $X)
  not: {inside: {kind: macro_invocation, regex: '^[a-z_:]*assert', stopBy: end}}
constraints:
  X: {not: {regex: '[(]'}}
valid:
  - fn f() { a.min(b) }
invalid:
  - fn f() { width.max(width) }
---
id: unwrap-of-none
language: rust
severity: error
message: '`$X` is unwrapped exactly when that panics.'
note: The test is the wrong way round.
rule:
  any:
    - pattern: $X.is_none() && $X.unwrap().$_($$$)
    - pattern: $X.is_some() || $X.unwrap().$_($$$)
    - pattern: if $X.is_none() { $X.unwrap(); $$$ }
    - pattern: if $X.is_none() { let $_ = $X.unwrap(); $$$ }
    - pattern: if $X.is_err() { let $_ = $X.unwrap(); $$$ }
valid:
  - fn f() { a.is_none() || a.unwrap().is_empty() }
invalid:
  - fn f() { a.is_some() || a.unwrap().is_empty() }
---
id: index-at-length
language: rust
severity: error
message: '`$X[$X.len()]` is one past the end.'
note: It always panics. The last element is `last()`.
rule:
  pattern: $X[$X.len()]
valid:
  - fn f() { a[a.len() - 1] }
invalid:
  - fn f() { a[a.len()] }
---
id: endless-recursion
language: rust
severity: error
message: This `Display` formats itself.
note: '`to_string` and `{}` call `fmt` again, until the stack overflows.'
rule:
  any:
    - pattern: write!($_, "{}", self)
    - pattern: write!($_, "{}", self.to_string())
  inside:
    kind: block
    inside: {kind: function_item, inside: {inside: {kind: impl_item, has: {field: trait, regex: Display$}}}}
valid:
  - 'impl Debug for A { fn fmt(&self, f: &mut F) -> R { write!(f, "{}", self) } }'
invalid:
  - 'impl fmt::Display for A { fn fmt(&self, f: &mut F) -> R { write!(f, "{}", self) } }'
---
id: lock-taken-twice
language: rust
severity: warning
message: '`$M` is locked while the guard above is alive.'
note: The thread waits for itself.
rule:
  pattern: let $_ = $M.lock().unwrap();
  follows:
    pattern: let $GUARD = $M.lock().unwrap();
    stopBy: {regex: 'drop[(]|wait'}
constraints:
  GUARD: {kind: identifier}
valid:
  - fn f() { let a = m.lock().unwrap(); drop(a); let b = m.lock().unwrap(); }
invalid:
  - fn f() { let a = m.lock().unwrap(); g(); let b = m.lock().unwrap(); }
