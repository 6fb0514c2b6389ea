id: second-trace
language: rust
severity: info
message: One trace is enough.
rule:
  all:
    - kind: expression_statement
    - has: {pattern: "trace($$$)"}
    - follows: {has: {pattern: "trace($$$)"}}
    - nthChild: 2
fix: ""
