# Code that does not do what it seems to.
id: string-identity
language: java
severity: warning
message: '`==` compares the identity of strings, not their text.'
note: >
  An equal string that was built at run time is another object. Constants are sometimes compared this
  way on purpose, so only the empty string and the results of calls that build strings are reported.
  The parts of a `Locale` are interned, and are passed over. So are constant expressions.
rule:
  any:
    - pattern: $X == "$S"
    - pattern: '"$S" == $X'
  all:
    - any:
        - has: {kind: string_literal, regex: '^""$'}
        - has: {kind: method_invocation, has: {field: name, regex: '^(substring|trim|toString|to(Lower|Upper)Case|readLine|nextLine|getText|getProperty|getParameter)$'}}
  not:
    any:
      - inside:
          kind: method_declaration
          stopBy: end
          has:
            stopBy: end
            pattern: String $X = $_.$_();
            regex: '\.get(Language|Script|Country|Variant)\(\);$'
      - inside: {kind: 'annotation, annotation_type_element_declaration, switch_label', stopBy: end}
      - inside: {kind: program, has: {pattern: 'final String $X = "$_";', stopBy: end}, stopBy: end}
      - regex: '^([\w.]*\.)?[A-Z][A-Z\d_]*\s*[=!]=|[=!]=\s*([\w.]*\.)?[A-Z][A-Z\d_]*$'
        inside: {kind: variable_declarator, stopBy: {kind: 'block, lambda_expression'}}
fix: '"$S".equals($X)'
valid:
  - 'boolean f() { String c = locale.getCountry(); return c == ""; }'
  - boolean b = "a".equals(s);
  - '@A(name == "") class B { static final boolean C = NAME == ""; }'
  - 'class A { static final String name = "a"; static final int K = name == "" ? 1 : 2; }'
invalid:
  - code: boolean b = s.trim() == "a";
    fixed: boolean b = "a".equals(s.trim());
---
id: string-non-identity
language: java
severity: warning
message: '`!=` compares the identity of strings, not their text.'
note: >
  An equal string that was built at run time is another object. Constants are sometimes compared this
  way on purpose, so only the empty string and the results of calls that build strings are reported.
  The parts of a `Locale` are interned, and are passed over. So are constant expressions.
rule:
  any:
    - pattern: $X != "$S"
    - pattern: '"$S" != $X'
  all:
    - any:
        - has: {kind: string_literal, regex: '^""$'}
        - has: {kind: method_invocation, has: {field: name, regex: '^(substring|trim|toString|to(Lower|Upper)Case|readLine|nextLine|getText|getProperty|getParameter)$'}}
  not:
    any:
      - inside:
          kind: method_declaration
          stopBy: end
          has:
            stopBy: end
            pattern: String $X = $_.$_();
            regex: '\.get(Language|Script|Country|Variant)\(\);$'
      - inside: {kind: 'annotation, annotation_type_element_declaration, switch_label', stopBy: end}
      - inside: {kind: program, has: {pattern: 'final String $X = "$_";', stopBy: end}, stopBy: end}
      - regex: '^([\w.]*\.)?[A-Z][A-Z\d_]*\s*[=!]=|[=!]=\s*([\w.]*\.)?[A-Z][A-Z\d_]*$'
        inside: {kind: variable_declarator, stopBy: {kind: 'block, lambda_expression'}}
fix: '!"$S".equals($X)'
valid:
  - 'boolean f() { String c = locale.getCountry(); return c != ""; }'
  - boolean b = s != null;
  - '@A(name != "") class B { static final boolean C = NAME != ""; }'
invalid:
  - code: boolean b = s.trim() != "a";
    fixed: boolean b = !"a".equals(s.trim());
---
id: nan-comparison
language: java
severity: error
message: Nothing equals NaN, not even NaN.
note: Use `Double.isNaN` or `Float.isNaN`.
rule:
  any:
    - pattern: $_ == Double.NaN
    - pattern: $_ != Double.NaN
    - pattern: $_ == Float.NaN
    - pattern: $_ != Float.NaN
valid:
  - boolean b = Double.isNaN(x);
invalid:
  - boolean b = x == Double.NaN;
---
id: equals-null
language: java
severity: warning
message: '`equals(null)` is never true, and throws if `$X` is null.'
note: Compare with `== null`. Tests make this call on purpose, and are passed over.
rule:
  pattern: $X.equals(null)
  not:
    any:
      - pattern: super.equals(null)
      - inside: {kind: 'expression_statement, lambda_expression'}
      - inside: {matches: check, stopBy: end}
utils:
  check:
    any:
      - kind: assert_statement
      - kind: method_invocation
        has: {field: name, regex: '^(assert|assume|check|expect|verify)([A-Z_]|$)'}
      - kind: method_declaration
        any:
          - has: {field: name, regex: '^test'}
          - has: {kind: modifiers, regex: '@[\w.]*Test\b'}
      - kind: class_declaration
        has: {field: name, regex: '^Test|Tests?$|TestCase$'}
fix: $X == null
valid:
  - boolean b = a == null;
  - assertFalse(p.equals(null));
  - Consumer<Object> c = x -> x.equals(null);
  - 'class A { @Test void f() { boolean b = p.equals(null); } }'
invalid:
  - code: boolean b = !a.equals(null);
    fixed: boolean b = !(a == null);
---
id: exception-not-thrown
language: java
severity: error
message: This exception is made but never thrown.
note: The code goes on as if nothing were wrong.
rule:
  pattern: new $E($$$ARGS);
  not: {inside: {kind: switch_rule}}
constraints:
  E: {regex: '(Exception|Error)$'}
valid:
  - throw new IOException();
  - Object e = switch (a) { default -> new IOException(); };
invalid:
  - new IllegalStateException("x");
---
id: empty-if
language: java
severity: error
message: The `;` after this condition is its whole body.
note: What follows runs in any case.
rule:
  pattern: {context: 'if ($C);', strictness: cst}
valid:
  - if (a) b();
invalid:
  - if (a); { b(); }
---
id: assignment-as-condition
language: java
severity: warning
message: This condition assigns `$L` instead of comparing.
note: It always has that value.
rule:
  any:
    - pattern: if ($_ = $L) $_
    - pattern: while ($_ = $L) $_
constraints:
  L: {kind: 'true, false'}
valid:
  - if (a == true) b();
invalid:
  - if (a = true) b();
---
id: return-in-finally
language: java
severity: warning
message: A `return` in this `finally` swallows any exception.
note: Return after the `try` statement instead.
rule:
  pattern: finally { $$$ return $$$; }
valid:
  - try { a(); } finally { b(); }
invalid:
  - try { a(); } finally { return 1; }
---
id: inexact-decimal
language: java
severity: warning
message: '`new BigDecimal($N)` holds the nearest double, not the number as written.'
note: Give the number as a string.
rule:
  pattern: new BigDecimal($N)
  not: {inside: {kind: method_invocation, has: {field: name, regex: '^assert'}, stopBy: end}}
constraints:
  N: {kind: decimal_floating_point_literal, regex: '^[0-9]*[.][0-9]*[1-46-9]$'}
fix: new BigDecimal("$N")
valid:
  - Object a = new BigDecimal("0.1"), b = new BigDecimal(0.5);
  - assertNotEquals(new BigDecimal("0.1"), new BigDecimal(0.1));
invalid:
  - code: Object a = new BigDecimal(0.1);
    fixed: Object a = new BigDecimal("0.1");
---
id: dropped-string-result
language: java
severity: error
message: The result of this call is thrown away.
note: Strings never change. Assign the result.
rule:
  any:
    - pattern: $_.toLowerCase($$$);
    - pattern: $_.toUpperCase($$$);
    - pattern: $_.substring($$$);
    - pattern: $_.concat($_);
    - pattern: $_.strip();
valid:
  - s = s.toLowerCase();
invalid:
  - s.toLowerCase();
---
id: abs-of-hash
language: java
severity: warning
message: '`Math.abs` of a hash can be negative.'
note: '`Integer.MIN_VALUE` has no positive twin. Use `Math.floorMod`, or mask the sign bit.'
rule:
  any:
    - pattern: Math.abs($_.hashCode()) % $_
    - pattern: Math.abs($_.nextInt()) % $_
valid:
  - int i = Math.floorMod(a.hashCode(), n);
invalid:
  - int i = Math.abs(a.hashCode()) % n;
---
id: random-truncated
language: java
severity: error
message: '`(int) Math.random()` is always 0.'
note: The cast binds tighter than any multiplication after it.
rule:
  pattern: '(int) Math.random()'
valid:
  - int i = (int) (Math.random() * 6);
invalid:
  - int i = (int) Math.random() * 6;
---
id: thread-run
language: java
severity: warning
message: '`run` does the work on the calling thread.'
note: '`start` begins a new one.'
rule:
  pattern: new Thread($$$ARGS).run()
  not: {inside: {kind: method_declaration, has: {kind: modifiers, regex: '@[\w.]*Test\b'}, stopBy: end}}
fix: new Thread($$$ARGS).start()
valid:
  - new Thread(r).start();
  - 'class A { @Test void f() { new Thread(r).run(); assertTrue(r.ran); } }'
invalid:
  - code: new Thread(r).run();
    fixed: new Thread(r).start();
---
id: useless-lock
language: java
severity: error
message: This lock guards nothing that is its own.
note: >
  Nobody else can lock a new object, and everybody shares a string literal. Lock a private final
  field.
rule:
  any:
    - pattern: synchronized (new $_($$$)) { $$$ }
    - pattern: synchronized ("$_") { $$$ }
valid:
  - synchronized (lock) { a(); }
invalid:
  - synchronized (new Object()) { a(); }
---
id: regex-dot
language: java
severity: error
message: '`"$S"` is read as a regular expression here.'
note: A dot matches every character, and a bar matches nothing. Escape it, or use `Pattern.quote`.
rule:
  pattern: $_.split("$S")
constraints:
  S: {regex: '^[.|]$'}
valid:
  - Object a = s.split("\\.");
invalid:
  - Object a = s.split(".");
---
id: week-year
language: java
severity: warning
message: '`YYYY` is the year of the week, which differs around New Year.'
note: Write `yyyy`.
rule:
  any:
    - pattern: new SimpleDateFormat("$S", $$$)
    - pattern: DateTimeFormatter.ofPattern("$S", $$$)
constraints:
  S: {regex: 'YY.*MM|MM.*YY'}
valid:
  - Object a = new SimpleDateFormat("yyyy-MM-dd");
invalid:
  - Object a = new SimpleDateFormat("YYYY-MM-dd");
---
id: misspelt-override
language: java
severity: warning
message: This method overrides nothing.
note: The methods of `Object` are `hashCode` and `toString`.
rule:
  any:
    - pattern: int hashcode()
    - pattern: String tostring()
valid:
  - class A { public int hashCode() { return 1; } }
invalid:
  - class A { public int hashcode() { return 1; } }
