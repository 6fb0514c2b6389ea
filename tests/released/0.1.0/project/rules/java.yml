id: old-getter
language: java
message: Call $SHORT.
rule:
  any:
    - pattern: $OBJECT.$GETTER()
    - pattern: {context: "class A { Object a = $OBJECT::$GETTER; }", selector: method_reference}
constraints:
  GETTER: {regex: ^get}
transform:
  BARE: {substring: {source: $GETTER, startChar: 3}}
  SHORT: {convert: {source: $BARE, toCase: camelCase}}
fix: $OBJECT.$SHORT()
