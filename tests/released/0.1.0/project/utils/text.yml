id: text
language: python
rule: {kind: string}
