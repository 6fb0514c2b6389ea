# Code that does not do what it seems to.
id: mutable-default
language: python
severity: warning
message: The default of `$P` is one object, shared between all calls, and this function changes it.
note: >
  A default is made once, when the function is defined, so a change to it shows in later calls. Use
  `None`, and make a new value inside.
rule:
  any:
    - pattern: $P=[$$$]
    - pattern: $P={$$$}
    - pattern: $P=set()
    - pattern: $P=list()
    - pattern: $P=dict()
  inside:
    kind: parameters
    precedes:
      kind: block
      stopBy: end
      has: {matches: change, stopBy: end}
      not: {has: {pattern: $P = $_, stopBy: end}}
utils:
  change:
    any:
      - pattern: $P.append($_)
      - pattern: $P.extend($_)
      - pattern: $P.add($_)
      - pattern: $P.update($$$)
      - pattern: $P.setdefault($$$)
      - pattern: $P[$_] = $_
      - pattern: $P += $_
valid:
  - 'def f(a=None, b=()): g(c=[])'
  - 'def f(a=[1, 2]): return sum(a)'
invalid:
  - 'def f(a=[]): a.append(1)'
  - 'def f(a: dict = {}): a[k] = 1'
---
id: is-literal
language: python
severity: error
message: '`is` compares identity, not value.'
note: Whether equal literals are one object is up to the interpreter.
rule:
  pattern: $X is $L
constraints:
  L: {kind: 'string, integer, float, list, dictionary, tuple'}
fix: $X == $L
valid:
  - a is None
invalid:
  - code: a is "x"
    fixed: a == "x"
---
id: is-not-literal
language: python
severity: error
message: '`is not` compares identity, not value.'
note: Whether equal literals are one object is up to the interpreter.
rule:
  pattern: $X is not $L
constraints:
  L: {kind: 'string, integer, float, list, dictionary, tuple'}
fix: $X != $L
valid:
  - a is not None
invalid:
  - code: a is not 0
    fixed: a != 0
---
id: assert-tuple
language: python
severity: error
message: This asserts a tuple, which is always true.
note: Write the message after a comma, outside any parentheses.
rule:
  pattern: assert ($C, $M)
fix: assert $C, $M
valid:
  - assert a, "why"
invalid:
  - code: assert (a > 0, "why")
    fixed: assert a > 0, "why"
  - code: assert (*a, "why")
    fixed: assert (*a, "why")
---
id: bare-except
language: python
severity: warning
message: A bare `except` also catches `KeyboardInterrupt` and `SystemExit`.
note: Name the exceptions, or at least `Exception`.
rule:
  pattern: 'except: $$$'
  not: {has: {kind: raise_statement, stopBy: end}}
valid:
  - |
    try: a()
    except: raise
invalid:
  - |
    try: a()
    except: pass
---
id: raise-not-implemented
language: python
severity: error
message: '`NotImplemented` is no exception.'
note: Raising it is a `TypeError`.
rule:
  pattern: NotImplemented
  any:
    - inside: {kind: raise_statement}
    - inside: {kind: call, field: function, inside: {kind: raise_statement}}
  not: {inside: {kind: module, has: {matches: own-name, stopBy: end}, stopBy: end}}
utils:
  own-name:
    any:
      - pattern: class NotImplemented
      - pattern: NotImplemented = $_
      - {kind: parameters, regex: '[(,]\s*NotImplemented\b'}
      - {kind: import_from_statement, regex: '\bNotImplemented\b'}
fix: NotImplementedError
valid:
  - return NotImplemented
  - |
    from werkzeug.exceptions import NotImplemented
    raise NotImplemented()
invalid:
  - code: raise NotImplemented("x")
    fixed: raise NotImplementedError("x")
---
id: exception-not-raised
language: python
severity: error
message: This exception is made but never raised.
note: The code goes on as if nothing were wrong.
rule:
  any:
    - pattern: ValueError($$$)
    - pattern: TypeError($$$)
    - pattern: KeyError($$$)
    - pattern: RuntimeError($$$)
    - pattern: NotImplementedError($$$)
  inside: {kind: expression_statement}
valid:
  - raise ValueError("x")
invalid:
  - |
    if a:
        ValueError("x")
---
id: return-in-finally
language: python
severity: warning
message: A `return` in this `finally` swallows any exception.
note: Return after the `try` statement instead.
rule:
  pattern: 'finally: $$$'
  has: {kind: return_statement, stopBy: {kind: function_definition}}
valid:
  - |
    try: a()
    finally: b()
invalid:
  - |
    def f():
        try: a()
        finally: return 1
---
id: except-or
language: python
severity: error
message: '`or` does not combine exceptions.'
note: Only the first is caught. Write a tuple.
rule:
  any:
    - pattern: 'except $A or $B: $$$BODY'
    - pattern: 'except ($A or $B): $$$BODY'
    - pattern: 'except $A or $B as $_: $$$BODY'
valid:
  - |
    try: a()
    except (A, B): pass
invalid:
  - |
    try: a()
    except A or B: pass
---
id: or-constant
language: python
severity: error
message: '`"$B"` is not compared, so this is always true.'
note: Write `x in ("a", "b")`.
rule:
  pattern: $X == "$A" or "$B"
  inside: {kind: 'if_statement, elif_clause, while_statement', field: condition}
constraints:
  B: {regex: '^[^"'']'}
fix: $X in ("$A", "$B")
valid:
  - 'if x == "a" or x == "b": pass'
  - 'if x == "a" or "": pass'
invalid:
  - code: 'if x == "a" or "b": pass'
    fixed: 'if x in ("a", "b"): pass'
---
id: nan-comparison
language: python
severity: error
message: Nothing equals NaN, not even NaN.
note: Use `math.isnan`.
rule:
  any:
    - pattern: $_ == float("nan")
    - pattern: $_ != float("nan")
    - pattern: $_ == math.nan
    - pattern: $_ != math.nan
    - pattern: $_ == numpy.nan
    - pattern: $_ != numpy.nan
  not: {inside: {kind: assert_statement, stopBy: end}}
valid:
  - math.isnan(a)
invalid:
  - |
    import numpy as np
    if a == np.nan: pass
---
id: sort-result-used
language: python
severity: error
message: 'This call works in place and returns `None`.'
note: Call it by itself, or use `sorted` or `random.sample` for a new list.
rule:
  any:
    - pattern: $_ = list($$$).sort($$$)
    - pattern: $_ = [$$$].sort($$$)
    - pattern: $_ = $_.split($$$).sort($$$)
    - pattern: $_ = random.shuffle($$$)
valid:
  - a = sorted(b)
invalid:
  - a = list(b).sort()
---
id: shared-rows
language: python
severity: warning
message: Every row of this list is the same object.
note: A change to one shows in all. Use a comprehension.
rule:
  any:
    - pattern: $ROWS = [[$_] * $_] * $_
    - pattern: $ROWS = [[]] * $_
    - pattern: $ROWS = [{}] * $_
  inside:
    precedes:
      has: {any: [{pattern: '$ROWS[$_][$_] = $_'}, {pattern: '$ROWS[$_][$_] += $_'}, {pattern: '$ROWS[$_].append($_)'}], stopBy: end}
      stopBy: end
valid:
  - a = [[0] * 3 for _ in b]
invalid:
  - a = [[0] * 3] * 4; a[0][0] = 1
---
id: shell-injection
language: python
severity: warning
message: A value is put into a shell command.
note: Whoever controls the value can run commands. Pass a list of arguments, without a shell.
rule:
  any:
    - pattern: os.system($CMD)
    - pattern: subprocess.run($CMD, $$$, shell=True, $$$)
    - pattern: subprocess.call($CMD, $$$, shell=True, $$$)
    - pattern: subprocess.check_call($CMD, $$$, shell=True, $$$)
    - pattern: subprocess.check_output($CMD, $$$, shell=True, $$$)
    - pattern: subprocess.Popen($CMD, $$$, shell=True, $$$)
constraints:
  CMD:
    any:
      - has: {kind: interpolation}
      - kind: binary_operator
      - pattern: '"$_".format($$$)'
valid:
  - os.system("ls")
  - subprocess.run(["ls", a])
invalid:
  - os.system(f"ls {a}")
  - subprocess.run("ls " + a, shell=True)
  - "from subprocess import call; call(f'ls {a}', shell=True)"
---
id: unsafe-yaml-load
language: python
severity: warning
message: '`yaml.load` without a safe loader can run code.'
note: Use `yaml.safe_load`. A file in which `yaml` may be something other than PyYAML is passed over.
rule:
  pattern: yaml.load($X)
  not: {inside: {kind: module, has: {matches: other-yaml, stopBy: end}, stopBy: end}}
constraints:
  X: {not: {kind: 'list_splat, dictionary_splat'}}
utils:
  other-yaml:
    any:
      - matches: bound-yaml
      - kind: wildcard_import
        not: {inside: {kind: module, has: {pattern: import yaml, stopBy: end}, stopBy: end}}
  bound-yaml:
    kind: identifier
    regex: ^yaml$
    any:
      - inside: {kind: 'assignment, for_statement, for_in_clause', field: left}
      - inside: {kind: 'default_parameter, typed_default_parameter, named_expression', field: name}
      - inside: {kind: 'class_definition, function_definition', field: name}
      - inside: {kind: 'parameters, lambda_parameters, typed_parameter, as_pattern_target, pattern_list, tuple_pattern'}
      - inside: {kind: aliased_import, field: alias}
      - inside: {kind: dotted_name, inside: {kind: import_from_statement, field: name}}
fix: yaml.safe_load($X)
valid:
  - yaml.safe_load(a)
  - yaml.load(*a)
  - from ruamel.yaml import *; yaml.load(f)
  - yaml = ruamel.yaml.YAML(); yaml.load(f)
  - from ruamel import yaml; yaml.load(f)
  - import ruamel.yaml as yaml; yaml.load(f)
  - 'def read(yaml, f): yaml.load(f)'
invalid:
  - code: yaml.load(a)
    fixed: yaml.safe_load(a)
---
id: unverified-tls
language: python
severity: warning
message: '`verify=False` accepts any certificate.'
note: Anyone on the way can read and change the traffic. Pass the path of a CA bundle instead.
rule:
  any:
    - pattern: requests.$_($$$, verify=False, $$$)
    - pattern: httpx.$_($$$, verify=False, $$$)
valid:
  - requests.get(a)
invalid:
  - requests.get(a, verify=False)
---
id: insecure-temp-file
language: python
severity: warning
message: '`mktemp` only picks a name, which another process can take first.'
note: Use `tempfile.mkstemp` or `NamedTemporaryFile`.
rule:
  pattern: tempfile.mktemp($$$)
valid:
  - tempfile.mkstemp()
invalid:
  - |
    from tempfile import mktemp
    mktemp()
---
id: assert-true-two-values
language: python
severity: error
message: The second argument of `assertTrue` is only its message.
note: This passes whenever the first is true. `assertEqual` compares.
rule:
  pattern: self.assertTrue($X, $L)
constraints:
  X:
    not:
      any:
        - kind: 'comparison_operator, boolean_operator, not_operator, list_splat'
        - regex: '^\(|(^|\.)(all|any|allclose|callable|equal|exists|has\w*|is\w*|\w*swith)\('
  L:
    kind: 'integer, float, list, dictionary'
    not: {has: {kind: identifier, stopBy: end}}
fix: self.assertEqual($X, $L)
valid:
  - self.assertTrue(a, "why")
  - self.assertTrue(a == b, 3)
  - self.assertTrue(a.is_valid(), 3)
  - self.assertTrue(ok, [a, b])
invalid:
  - code: self.assertTrue(len(a), 3)
    fixed: self.assertEqual(len(a), 3)
