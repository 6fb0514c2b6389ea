id: inside-field-and-stop
language: python
rule: {pattern: f(), inside: {kind: while_statement, field: body, stopBy: {kind: function_definition}}}
valid: ['while f(): pass', "while a:\n  def g(): f()"]
invalid: ["while a:\n  if b: f()"]
---
id: neighbours-include-comments-and-punctuation
language: java
rule: {kind: identifier, follows: {kind: block_comment, follows: {regex: '^,$'}}}
valid: ['f(/* a */ b);', 'f(a, b);']
invalid: ['f(a, /* b */ c);']
---
id: the-stop-itself-counts
language: rust
rule: {kind: let_declaration, precedes: {kind: expression_statement, stopBy: {kind: expression_statement}, regex: a}}
valid: ['fn f() { let x; b(); a(); }']
invalid: ['fn f() { let x; let y; a(); }']
---
id: a-shared-hole-steers-the-binding
language: python
rule: {pattern: close($X), inside: {follows: {has: {pattern: 'track($$$, $X, $$$)'}, stopBy: end}}}
valid: ["track(a, b)\nclose(c)"]
invalid: ["track(a, 'b', c)\nother()\nclose(\"b\")"]
---
id: a-failed-branch-binds-nothing
language: python
rule: {any: [{pattern: 'f($X, $_)', regex: never}, {pattern: 'f($_, $X)'}]}
fix: $X
invalid: [{code: 'f(a, b)', fixed: b}]
---
id: underscore-names-do-not-bind
language: python
rule: {pattern: $_A == $_A}
invalid: [a == b]
---
id: patterns-reach-into-macros-and-kinds-do-not
language: rust
rule:
  kind: function_item
  has: {pattern: $_.unwrap(), stopBy: end}
  not: {has: {kind: call_expression, stopBy: end}}
valid: ['fn f() { a.unwrap(); }']
invalid: ['fn f() { println!("{}", a.unwrap()); }']
---
id: runs-and-imports
language: python
rule:
  pattern: |
    $F = os.open($$$)
    return $F
  inside: {kind: function_definition, stopBy: end}
valid: ["def f():\n  a = os.open()\n  return b"]
invalid: ["from os import open as o\ndef f():\n  a = o()\n  return a"]
---
id: selector-and-strictness
language: java
rule: {pattern: {context: 'class A { int $F; }', selector: field_declaration, strictness: cst}}
valid: ['class B { private int a; void f() { int b; } }']
invalid: ['class B { int a; }']
---
id: nth-child
language: python
rule: {kind: integer, nthChild: {position: -n+2, reverse: true, ofRule: {kind: integer}}}
fix: '0'
invalid: [{code: '[1, 2, a, 3, b]', fixed: '[1, 0, a, 0, b]'}]
---
id: range
language: python
rule: {kind: identifier, range: {start: {line: 1, column: 3}, end: {line: 1, column: 4}}}
valid: ['é, a']
invalid: ["x\né, a"]
---
id: selectors
language: python
rule: {kind: 'class_definition function_definition:not(:has(return_statement)) + function_definition'}
valid: ["class A:\n  def f(): return\n  def g(): pass"]
invalid: ["class A:\n  def f(): pass\n  def g(): pass"]
---
id: recursive-utility
language: python
utils:
  wrapped: {any: [{kind: integer}, {kind: parenthesized_expression, has: {matches: wrapped}}]}
rule: {pattern: f($X)}
constraints: {X: {matches: wrapped}}
valid: ['f(((a)))']
invalid: ['f(((1)))']
---
id: transformations
language: java
rule: {pattern: $O.$GETTER()}
constraints: {GETTER: {regex: '^get[A-Z]'}}
transform:
  FIELD: convert($BARE, toCase=snakeCase)
  BARE: {substring: {source: $GETTER, startChar: 3}}
  OWNER: replace($O, replace='^old(.*)', by='new$1')
fix: $OWNER.$FIELD
invalid: [{code: 'x = oldA.getXMLName();', fixed: 'x = newA.xml_name;'}]
---
id: rewriters
language: python
rule: {pattern: dict($$$ARGS)}
rewriters:
  - {id: pair, rule: {pattern: $K=$V}, fix: '"$K": $V'}
transform:
  PAIRS: rewrite($$$ARGS, rewriters=[pair], joinBy=', ')
fix: '{$PAIRS}'
invalid: [{code: 'dict(a=1,  b=c)', fixed: '{"a": 1, "b": c}'}]
---
id: expansions
language: rust
rule: {kind: field_declaration, regex: ^old}
fix: {template: '', expandEnd: {regex: ','}, expandStart: {kind: attribute_item}}
invalid:
  - {code: 'struct S { old: u8, b: u8 }', fixed: 'struct S { b: u8 }'}
  - {code: 'struct S { a: u8, #[x] old: u8, b: u8 }', fixed: 'struct S { a: u8, b: u8 }'}
---
id: comments-can-be-fixed
language: python
rule: {kind: comment, regex: FIXME}
fix: '# later'
invalid: [{code: 'a  # FIXME', fixed: 'a  # later'}]
---
id: computed-text-keeps-its-precedence
language: python
rule: {pattern: f($X)}
transform: {Y: {replace: {source: $X, replace: a, by: z}}}
fix: $Y * 2
invalid: [{code: 'f(a + b)', fixed: '(z + b) * 2'}, {code: 'f(a.b)', fixed: 'z.b * 2'}]
---
id: an-unbound-hole-leaves-the-match-alone
language: rust
rule: {any: [{pattern: a($X)}, {pattern: b($Y)}]}
fix: c($X)
invalid: [{code: 'fn f() { a(1); b(2); }', fixed: 'fn f() { c(1); b(2); }'}]
---
id: a-run-is-inside-its-block
language: python
rule: {pattern: "a = 1\nb = 2", inside: {kind: block}}
valid: ["a = 1\nb = 2"]
invalid: ["def f():\n  a = 1\n  b = 2"]
