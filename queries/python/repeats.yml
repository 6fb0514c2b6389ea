# Bugs that show as the same code in two places.
id: self-comparison
language: python
severity: warning
message: '`$X` is compared with itself.'
note: >
  The result is always the same, so one side is probably meant to be something else. `x != x`, the
  test for NaN, and assertions are left alone.
rule:
  any:
    - pattern: $X == $X
    - pattern: $X < $X
    - pattern: $X > $X
    - pattern: $X <= $X
    - pattern: $X >= $X
    - pattern: $X is $X
    - pattern: $X is not $X
  inside: {kind: 'boolean_operator, elif_clause, if_clause, if_statement, return_statement, while_statement'}
  not:
    inside:
      any: [{kind: assert_statement}, {kind: lambda}, {kind: call, regex: '^(self[.])?assert'}, {kind: function_definition, has: {field: name, regex: '^test'}}]
      stopBy: end
constraints:
  X: {not: {regex: '[(]|[+][+]|--'}}
valid:
  - a == b
  - next(it) == next(it)
  - assert a == a
invalid:
  - 'if self.size == self.size: pass'
---
id: self-assignment
language: python
severity: warning
message: '`$X` is assigned to itself.'
note: >
  Nothing changes. In a constructor, `self.` is probably missing. Elsewhere a plain `x = x` is often
  a placeholder, and is left alone.
rule:
  pattern: {context: $X = $X, strictness: cst}
  any:
    - has: {field: left, kind: 'attribute, subscript'}
    - inside: {inside: {kind: block, inside: {kind: function_definition, has: {field: name, regex: ^__init__$}}}}
  not: {inside: {kind: function_definition, has: {field: name, regex: ^test}, stopBy: end}}
constraints:
  X: {not: {regex: '[(]|[+][+]|--'}}
valid:
  - |
    class A:
        size = size
  - 'def f(size): self.size = size'
invalid:
  - |
    def __init__(self, size):
        size = size
---
id: equal-branches
language: python
severity: warning
message: Both branches do the same.
note: The condition has no effect. One branch was probably copied and not changed. A comment in them is taken as a reason.
rule:
  pattern: |
    if $C:
        $$$BODY
    else:
        $$$BODY
  not: {has: {kind: comment, stopBy: end}}
valid:
  - |
    if a: b()
    else: c()
invalid:
  - |
    if a:
        b(1)
    else:
        b(1)
---
id: equal-conditional-values
language: python
severity: warning
message: Both values of this conditional are `$X`.
note: The condition has no effect.
rule:
  pattern: $X if $C else $X
valid:
  - a if c else b
invalid:
  - y = a.b if c else a.b
---
id: repeated-condition
language: python
severity: warning
message: '`$X` was already tested by the `if`.'
note: The branch below the second test can never run.
rule:
  pattern: 'elif $X: $$$'
  any:
    - inside: {pattern: 'if $X: $$$'}
    - follows: {pattern: 'elif $X: $$$', stopBy: end}
valid:
  - |
    if a: x()
    elif b: y()
invalid:
  - |
    if a: x()
    elif b: y()
    elif a: z()
  - |
    if a: x()
    elif b: y()
    elif b: z()
---
id: repeated-operand
language: python
severity: warning
message: '`$X` stands twice in this condition.'
note: The second has no effect, and was probably meant to be something else.
rule:
  any:
    - pattern: $X and $X
    - pattern: $X or $X
    - pattern: $_ and $X and $X
    - pattern: $_ or $X or $X
constraints:
  X: {not: {regex: 'next|read|pop|random'}}
valid:
  - a and b
invalid:
  - 'if a.x > 0 and a.x > 0: pass'
---
id: broken-swap
language: python
severity: error
message: This does not swap `$A` and `$B`.
note: After the first assignment both hold the same value. Write `a, b = b, a`.
rule:
  pattern: |
    $A = $B
    $B = $A
valid:
  - |
    t = a
    a = b
    b = t
invalid:
  - |
    a[i] = a[j]
    a[j] = a[i]
---
id: duplicate-key
language: python
severity: error
message: The key `$K` stands twice in this dictionary.
note: The later value silently replaces the earlier.
rule:
  pattern: {context: '{$K: $_}', selector: pair}
  follows: {pattern: {context: '{$K: $_}', selector: pair}, stopBy: end}
valid:
  - '{"a": 1, "b": 1}'
invalid:
  - '{"a": 1, "b": 2, ''a'': 3}'
---
id: same-arguments
language: python
severity: warning
message: '`$F` gets `$X` twice.'
note: The smaller or larger of a value and itself is that value.
rule:
  pattern: $F($X, $X)
constraints:
  F: {regex: '^(min|max)$'}
  X: {not: {regex: '[(]'}}
valid:
  - min(a, b)
invalid:
  - max(width, width)
---
id: repeated-except
language: python
severity: warning
message: '`$E` is already caught above.'
note: This clause can never run.
rule:
  pattern: 'except $E: $$$'
  follows: {pattern: 'except $E: $$$', stopBy: end}
valid:
  - |
    try: a()
    except A: b()
    except B: c()
invalid:
  - |
    try: a()
    except A: b()
    except A: c()
---
id: mutated-while-iterated
language: python
severity: warning
message: '`$XS` changes while it is iterated.'
note: Removing from a list in a loop over it skips elements. Iterate over a copy.
rule:
  pattern: $XS.remove($X)
  inside: {pattern: 'for $X in $XS: $$$', stopBy: {kind: function_definition}}
  not:
    inside:
      stopBy: {kind: for_statement}
      precedes: {any: [{kind: break_statement}, {kind: return_statement}], stopBy: end}
      not: {kind: for_statement}
valid:
  - 'for x in list(xs): xs.remove(x)'
  - |
    for x in xs:
        if x:
            xs.remove(x)
            break
invalid:
  - |
    for x in xs:
        if x:
            xs.remove(x)
---
id: recursive-property
language: python
severity: error
message: The property `$F` returns itself.
note: Reading it recurses without end. The stored attribute needs another name.
rule:
  pattern: |
    @property
    def $F(self):
        return self.$F
valid:
  - |
    @property
    def size(self): return self._size
invalid:
  - |
    @property
    def size(self): return self.size
