# Every operator, alone and nested, for comparison with ast-grep.
id: kind
language: java
rule: {kind: synchronized_statement}
---
id: regex
language: java
rule: {kind: line_comment, regex: '(?i)todo|fixme'}
---
id: inside-neighbor
language: java
rule: {kind: lambda_expression, inside: {kind: argument_list}}
---
id: inside-end
language: java
rule: {kind: return_statement, inside: {kind: finally_clause, stopBy: end}}
---
id: inside-stop
language: java
rule: {kind: break_statement, inside: {kind: while_statement, stopBy: {kind: switch_block}}}
---
id: inside-field
language: java
rule: {kind: assignment_expression, inside: {kind: if_statement, field: condition, stopBy: end}}
---
id: has-field
language: java
rule: {kind: method_declaration, has: {field: name, regex: '^finalize$'}}
---
id: has-field-end
language: java
rule: {kind: while_statement, has: {field: condition, kind: update_expression, stopBy: end}}
---
id: has-field-stop
language: java
rule: {kind: do_statement, has: {field: body, kind: return_statement, stopBy: {kind: try_statement}}}
---
id: has-first-of-field
language: java
rule: {kind: field_declaration, has: {field: declarator, regex: '^y\b'}}
---
id: has-stop
language: java
rule: {kind: static_initializer, has: {kind: throw_statement, stopBy: {kind: class_body}}}
---
id: has-token
language: java
rule: {kind: modifiers, has: {regex: '^strictfp$'}}
---
id: follows-comment
language: java
rule: {kind: constructor_declaration, follows: {kind: line_comment}}
---
id: follows-stop
language: java
rule: {kind: throw_statement, follows: {kind: local_variable_declaration, stopBy: {kind: if_statement}}}
---
id: precedes-punctuation
language: java
rule: {kind: enum_constant, precedes: {regex: '^;$', stopBy: neighbor}}
---
id: precedes-end
language: java
rule: {kind: assert_statement, precedes: {kind: try_statement, stopBy: end}}
---
id: shared-capture
language: java
rule:
  pattern: $L.unlock();
  inside: {kind: try_statement, stopBy: end, follows: {pattern: $L.lock();, stopBy: end}}
---
id: shared-capture-not
language: java
rule:
  pattern: $L.lock();
  not: {precedes: {has: {pattern: $L.unlock(), stopBy: end}, stopBy: end}}
---
id: hole-patterns
language: java
message: $NAME is named like a parameter
rule:
  kind: method_declaration
  all:
    - has: {field: name, pattern: $NAME}
    - has: {field: parameters, has: {has: {field: name, pattern: $NAME}}}
---
id: nth-child
language: java
rule: {kind: formal_parameter, nthChild: 11}
---
id: nth-formula
language: java
rule: {kind: catch_clause, nthChild: 2n+5}
---
id: nth-object
language: java
rule: {kind: static_initializer, nthChild: {position: 2, reverse: true, ofRule: {kind: static_initializer}}}
---
id: range
language: python
rule: {kind: identifier, range: {start: {line: 0, column: 7}, end: {line: 0, column: 9}}}
---
id: any-all-not
language: python
rule:
  all:
    - any: [{kind: global_statement}, {kind: nonlocal_statement}]
    - not: {inside: {kind: class_definition, stopBy: end}}
---
id: utils
language: python
utils:
  'a loop/any': {any: [{kind: for_statement}, {kind: while_statement}]}
  negated: {kind: not_operator, has: {any: [{matches: negated}, {kind: parenthesized_expression}]}}
rule: {matches: negated, inside: {matches: 'a loop/any', stopBy: end}}
---
id: constraints
language: python
message: $A of $O
rule: {pattern: 'getattr($O, $A)'}
constraints:
  O: {kind: attribute}
  A: {not: {kind: string}}
---
id: selector
language: python
rule: {pattern: {context: 'f(stacklevel=$N)', selector: keyword_argument}}
---
id: strictness
language: python
rule: {pattern: {context: 'sorted($X, reverse=True)', strictness: cst}}
---
id: css
language: python
rule: {kind: 'finally_clause > block > if_statement, decorator + decorator ~ class_definition'}
---
id: css-pseudo
language: python
rule: {kind: 'lambda:has(> conditional_expression):not(:has(call))'}
---
id: transform
language: python
message: $SNAKE $CAMEL $PASCAL $KEBAB $UPPER $MIDDLE $SWAPPED
rule: {pattern: 'issubclass($C, $B)'}
constraints: {B: {kind: identifier}}
transform:
  SNAKE: {convert: {source: $B, toCase: snakeCase}}
  CAMEL: {convert: {source: $SNAKE, toCase: camelCase}}
  PASCAL: convert($B, toCase=pascalCase, separatedBy=[underscore])
  KEBAB: {convert: {source: $B, toCase: kebabCase}}
  UPPER: {convert: {source: $C, toCase: upperCase}}
  MIDDLE: substring($B, startChar=1, endChar=-1)
  SWAPPED: {replace: {source: $B, replace: '^(?<a>.)(?<b>.)', by: $b$a}}
---
id: rewriters
language: python
message: $PAIRS / $KEYS
rule: {pattern: 'dict($$$ARGS)', regex: '^.*$', has: {field: arguments, has: {kind: keyword_argument}}}
rewriters:
  - id: pair
    rule: {kind: keyword_argument, all: [{has: {field: name, pattern: $K}}, {has: {field: value, kind: 'integer, identifier', pattern: $V}}]}
    fix: '"$K": $V'
transform:
  PAIRS: {rewrite: {source: $$$ARGS, rewriters: [pair]}}
  KEYS: {rewrite: {source: $$$ARGS, rewriters: [pair], joinBy: ' & '}}
---
id: globs
language: python
files: ['**/contrib/**']
ignores: ['**/gis/**']
rule: {kind: assert_statement}
---
id: follows-attribute
language: rust
rule: {kind: function_item, follows: {kind: attribute_item, regex: should_panic, stopBy: {not: {kind: attribute_item}}}}
---
id: nested
language: rust
rule:
  kind: unsafe_block
  inside: {kind: match_arm, stopBy: {kind: function_item}, follows: {kind: match_arm, has: {kind: try_expression, stopBy: end}, stopBy: end}}
  not: {has: {kind: macro_invocation, stopBy: end}}
---
id: inside-tokens
language: rust
rule: {kind: identifier, regex: '^unwrap$', inside: {kind: token_tree}}
---
id: errors
language: rust
rule: {kind: ERROR, inside: {kind: trait_item}}
---
id: fix
language: rust
rule: {kind: type_identifier, regex: '^Cursor$', pattern: $T, inside: {kind: generic_type}}
fix: io::$T
