id: strictness-cst
language: python
message: Poured.
rule:
  pattern: {context: 'pour("tea")', strictness: cst}
---
id: strictness-smart
language: python
message: Poured.
rule:
  pattern: {context: 'pour($DRINK)', strictness: smart}
---
id: strictness-ast
language: python
message: Poured.
rule:
  pattern: {context: 'pour("tea")', strictness: ast}
---
id: strictness-relaxed
language: python
message: Poured.
rule:
  pattern: {context: 'pour("tea")', strictness: relaxed}
---
id: strictness-signature
language: python
message: A pair.
rule:
  pattern: {context: 'return $A, $B', strictness: signature}
---
id: strictness-template
language: python
message: A pair.
rule:
  pattern: {context: 'return $A, $B', strictness: template}
