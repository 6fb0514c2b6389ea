id: inside
language: python
message: Waiting in a loop.
rule:
  pattern: wait($_)
  inside:
    kind: while_statement
    field: body
    stopBy: {kind: function_definition}
---
id: has
language: java
message: It gives a number.
rule:
  kind: method_declaration
  has: {field: type, kind: integral_type, stopBy: neighbor}
---
id: precedes
language: java
message: Before the end.
rule:
  pattern: $SHELF.put($_);
  precedes: {pattern: $SHELF.close();, stopBy: end}
---
id: follows
language: java
message: After the start.
rule:
  pattern: $SHELF.put($_);
  follows: {pattern: $SHELF.open();, stopBy: end}
---
id: all-any-not
language: python
message: $METHOD is called.
rule:
  all:
    - pattern: $_.$METHOD($$$)
    - any:
        - regex: ^oven
        - regex: ^plate
    - not: {regex: cold}
---
id: matches
language: python
message: $WEIGHT is small.
utils:
  wrapped:
    any:
      - matches: small-number
      - kind: parenthesized_expression
        has: {matches: wrapped}
rule: {pattern: weigh($WEIGHT)}
constraints:
  WEIGHT: {matches: wrapped}
