id: pattern
language: Python
severity: error
message: $BELL is rung for itself.
note: One is enough.
url: https://example.com/pattern
metadata:
  tags: [bells, 2, true]
labels:
  BELL: {style: primary, message: the bell}
rule:
  pattern: ring($BELL, $BELL)
---
id: selector
language: java
severity: warning
message: $FIELD is not private.
rule:
  pattern: {context: "class A { int $FIELD; }", selector: field_declaration, strictness: cst}
---
id: kind
language: rs
severity: info
message: A structure.
rule: {kind: struct_item}
---
id: kind-selectors
language: java
severity: hint
message: Chosen by a selector.
rule:
  kind: >-
    class_body > field_declaration + field_declaration,
    method_declaration ~ method_declaration:has(return_statement),
    class_declaration expression_statement:nth-child(2),
    :is(formal_parameter, spread_parameter):not(spread_parameter)
---
id: regex
language: py
message: A question.
rule: {kind: identifier, regex: ^is_}
---
id: nth-child-number
language: python
message: The second.
rule: {kind: integer, nthChild: 2, inside: {kind: list}}
---
id: nth-child-formula
language: python
message: An odd one.
rule: {kind: integer, nthChild: 2n+1, inside: {kind: list}}
---
id: nth-child-object
language: python
message: The third number from the end.
rule:
  kind: integer
  nthChild: {position: 3, reverse: true, ofRule: {kind: integer}}
---
id: range
language: java
message: At a place.
rule:
  kind: identifier
  range:
    start: {line: 0, column: 6}
    end: {line: 0, column: 12}
---
id: switched-off
language: python
severity: "off"
rule: {kind: call}
