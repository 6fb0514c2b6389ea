id: small-number
language: python
utils:
  whole: {kind: integer}
rule: {matches: whole, pattern: $N}
constraints:
  N: {regex: '^\d$'}
