id: old-fetch
language: python
severity: warning
message: Use `load` for $KEY.
note: "`fetch` ignores the cache."
url: https://example.com/old-fetch
metadata: {team: storage}
files: ["src/**", "tools/**"]
ignores: ["**/generated_*.py"]
rule:
  pattern: fetch($KEY, $$$REST)
  inside: {kind: function_definition, stopBy: end}
  not: {matches: retried}
utils:
  retried:
    has: {pattern: retry=$_, stopBy: end}
constraints:
  KEY: {matches: text}
labels:
  KEY: {style: secondary, message: the key}
fix: load($KEY, $$$REST)
valid: ["fetch('a')"]
invalid: ["def f(): fetch('a')"]
---
id: never-runs
language: python
severity: error
rule: {pattern: $X}
