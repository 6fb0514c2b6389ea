id: convert
language: python
message: $LOWER $UPPER $CAPITAL $CAMEL $SNAKE $KEBAB $PASCAL
rule: {pattern: label($TEXT)}
transform:
  BARE: {substring: {source: $TEXT, startChar: 1, endChar: -1}}
  LOWER: {convert: {source: $BARE, toCase: lowerCase}}
  UPPER: {convert: {source: $BARE, toCase: upperCase}}
  CAPITAL: {convert: {source: $BARE, toCase: capitalize}}
  CAMEL: {convert: {source: $BARE, toCase: camelCase, separatedBy: [dash, dot]}}
  SNAKE: {convert: {source: $BARE, toCase: snakeCase, separatedBy: [slash, space]}}
  KEBAB: {convert: {source: $BARE, toCase: kebabCase, separatedBy: [underscore, caseChange]}}
  PASCAL: {convert: {source: $BARE, toCase: pascalCase}}
fix: label($PASCAL)
---
id: replace
language: python
message: $NEW
rule: {pattern: $OVEN.heat($DEGREES)}
transform:
  NEW: {replace: {source: $OVEN, replace: "^o(.*)", by: "big_o$1"}}
fix: $NEW.heat($DEGREES)
---
id: one-line-forms
language: python
message: $SHORT $LOUD $OTHER $LISTED
rule: {pattern: $THING.wipe()}
rewriters:
  - id: quoted
    rule: {kind: identifier, pattern: $NAME}
    fix: "'$NAME'"
transform:
  SHORT: substring($THING, startChar=1, endChar=3)
  LOUD: convert($THING, toCase=upperCase)
  OTHER: replace($THING, replace='pl', by='cr')
  LISTED: rewrite($THING, rewriters=[quoted], joinBy='+')
---
id: rewrite
language: python
message: Write a literal.
rule: {pattern: dict($$$ARGUMENTS)}
rewriters:
  - id: number
    utils:
      digits: {regex: '^\d+$'}
    rule: {pattern: $KEY=$VALUE}
    constraints:
      VALUE: {matches: digits}
    transform:
      LOUD: {convert: {source: $KEY, toCase: upperCase}}
    fix: '"$LOUD": $VALUE'
  - id: other
    rule: {pattern: $KEY=$VALUE}
    fix: '"$KEY": $VALUE'
transform:
  PAIRS: {rewrite: {source: $$$ARGUMENTS, rewriters: [number, other], joinBy: ", "}}
fix: "{$PAIRS}"
valid:
  - list(a)
invalid:
  - dict(a=b)
  - code: dict(a=1)
    fixed: '{"A": 1}'
---
id: fix-object
language: rust
message: An old field.
rule: {kind: field_declaration, regex: ^old_}
fix:
  template: ""
  expandStart: {kind: attribute_item}
  expandEnd: {regex: ","}
---
id: fix-list
language: rust
message: Round $X in another way.
rule: {pattern: round($X)}
fix:
  - {title: Round up, template: ceil($X)}
  - {title: Round down, template: floor($X)}
