# Bugs that show as the same code in two places.
id: self-comparison
language: java
severity: warning
message: '`$X` is compared with itself.'
note: >
  The result is always the same, so one side is probably meant to be something else. The tests for
  NaN, `x != x` and `x == x` on a plain variable, are left alone.
rule:
  any:
    - pattern: $X < $X
    - pattern: $X > $X
    - pattern: $X <= $X
    - pattern: $X >= $X
    - pattern: $X == $X
      not: {has: {field: left, kind: identifier}}
constraints:
  X: {not: {regex: '[(]|[+][+]|--'}}
valid:
  - boolean b = v != v;
  - boolean b = next() == next();
invalid:
  - boolean b = a.size == a.size;
  - boolean b = i < i;
---
id: self-equals
language: java
severity: error
message: '`$X` is compared with itself.'
note: The result is always the same, so the argument is probably meant to be something else.
rule:
  any:
    - pattern: $X.equals($X)
    - pattern: $X.equalsIgnoreCase($X)
    - pattern: $X.compareTo($X)
    - pattern: Objects.equals($X, $X)
    - pattern: Arrays.equals($X, $X)
constraints:
  X: {not: {regex: 'next|read'}}
valid:
  - boolean b = name.equals(other.name);
invalid:
  - boolean b = name.equals(name);
---
id: self-assignment
language: java
severity: error
message: '`$X` is assigned to itself.'
note: Nothing changes. In a constructor or a setter, `this.` is probably missing.
rule:
  pattern: $X = $X;
constraints:
  X: {not: {regex: '[(]|[+][+]|--'}}
valid:
  - this.size = size;
invalid:
  - size = size;
---
id: equal-branches
language: java
severity: warning
message: Both branches do the same.
note: >
  The condition has no effect. One branch was probably copied and not changed. Branches with a
  comment, and the end of an `else if` chain, often spell out a case on purpose and are left alone.
rule:
  pattern: if ($C) $S else $S
  not:
    any:
      - has: {kind: 'line_comment, block_comment', stopBy: end}
      - inside: {kind: if_statement, field: alternative}
constraints:
  S: {has: {kind: 'expression_statement, return_statement, method_invocation, assignment_expression, throw_statement'}}
valid:
  - if (a) b(); else c();
  - if (a) {} else {}
invalid:
  - if (a) { b(1); } else { b(1); }
---
id: equal-conditional-values
language: java
severity: warning
message: Both values of this conditional are `$X`.
note: The condition has no effect.
rule:
  pattern: '$C ? $X : $X'
valid:
  - 'int x = c ? a : b;'
invalid:
  - 'int x = c ? a.b : a.b;'
---
id: repeated-condition
language: java
severity: warning
message: '`$X` is tested twice in this chain.'
note: The branch below the second test can never run.
rule:
  any:
    - pattern: if ($X) $_ else if ($X) $_
    - pattern: if ($X) $_ else if ($_) $_ else if ($X) $_
constraints:
  X: {not: {regex: 'next|read|skip|scan|[+][+]|--| = '}}
valid:
  - if (a) x(); else if (b) y();
invalid:
  - if (a == 1) x(); else if (a == 1) y();
---
id: repeated-operand
language: java
severity: warning
message: '`$X` stands twice in this condition.'
note: The second has no effect, and was probably meant to be something else.
rule:
  any:
    - pattern: $X && $X
    - pattern: $X || $X
    - pattern: $_ && $X && $X
    - pattern: $_ || $X || $X
constraints:
  X: {not: {regex: 'next|read|[+][+]|--| = '}}
valid:
  - boolean c = a && b;
invalid:
  - boolean c = a != null && a != null;
---
id: broken-swap
language: java
severity: error
message: This does not swap `$A` and `$B`.
note: After the first assignment both hold the same value. Keep one in a variable.
rule:
  pattern: $A = $B; $B = $A;
valid:
  - t = a; a = b; b = t;
invalid:
  - a[i] = a[j]; a[j] = a[i];
---
id: double-checked-locking
language: java
severity: warning
message: '`$V` is checked outside the lock, and is not volatile.'
note: >
  Another thread may see the reference before the object is fully built. Declare the field
  `volatile`.
rule:
  pattern: 'if ($V == null) { synchronized ($_) { if ($V == null) $S } }'
  inside:
    kind: class_body
    stopBy: end
    has:
      kind: field_declaration
      has: {kind: variable_declarator, has: {field: name, pattern: $V}}
      not: {has: {kind: modifiers, regex: volatile}}
valid:
  - class A { volatile B b; B f() { if (b == null) { synchronized (this) { if (b == null) b = new B(); } } return b; } }
invalid:
  - class A { B b; B f() { if (b == null) { synchronized (this) { if (b == null) b = new B(); } } return b; } }
---
id: null-then-used
language: java
severity: error
message: '`$X` is used exactly when it is null.'
note: The operator is the wrong one, or the test is the wrong way round.
rule:
  any:
    - pattern: $X == null && $X.$_($$$)
    - pattern: $X != null || $X.$_($$$)
    - pattern: $X == null && !$X.$_($$$)
    - pattern: $X != null || !$X.$_($$$)
valid:
  - boolean b = a == null || a.isEmpty();
invalid:
  - boolean b = a != null || a.isEmpty();
---
id: lost-increment
language: java
severity: error
message: '`$X` gets back its old value, so the step is lost.'
note: The postfix operator already changes the variable.
rule:
  any:
    - pattern: $X = $X++
    - pattern: $X = $X--
valid:
  - i++;
invalid:
  - i = i++;
---
id: same-arguments
language: java
severity: warning
message: '`$X` is given twice.'
note: The smaller or larger of a value and itself is that value.
rule:
  any:
    - pattern: Math.min($X, $X)
    - pattern: Math.max($X, $X)
constraints:
  X: {not: {regex: '[(]|[+][+]|--'}}
valid:
  - int c = Math.min(a, b);
invalid:
  - int c = Math.max(a, a);
---
id: endless-recursion
language: java
severity: error
message: '`$F` only calls itself.'
note: It never returns. A field or another object was probably meant.
rule:
  any:
    - pattern: $_ $F() { return $F(); }
    - pattern: $_ $F() { return this.$F(); }
    - pattern: void $F() { $F(); }
valid:
  - int size() { return list.size(); }
invalid:
  - int size() { return size(); }
---
id: wrong-loop-variable
language: java
severity: warning
message: The inner loop tests `$J` but steps `$I`.
note: The inner variable stays as it is, and the outer loop skips ahead.
rule:
  pattern: 'for (int $J = $_; $J < $_; $I++) $BODY'
  inside: {pattern: 'for (int $I = $_; $_; $_) $_', stopBy: end}
  not: {has: {field: body, stopBy: end, any: [{pattern: $J++}, {pattern: ++$J}, {pattern: $J += $_}, {pattern: $J = $_}]}}
valid:
  - for (int i = 0; i < n; i++) for (int j = 0; j < n; j++) f();
invalid:
  - for (int i = 0; i < n; i++) for (int j = 0; j < n; i++) f();
