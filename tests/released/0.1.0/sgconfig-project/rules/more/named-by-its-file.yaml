language: python
message: Stirred.
files:
  - "src/**/*.recipe"
  - "src/old/**"
  - {glob: "src/loud.py", caseInsensitive: true}
ignores: "**/old/**"
rule: {pattern: stir($_)}
