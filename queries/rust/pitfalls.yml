# Code that does not do what it seems to.
id: nan-comparison
language: rust
severity: error
message: Nothing equals NaN, not even NaN.
note: Use `is_nan`.
rule:
  any:
    - pattern: $X == $T::NAN
    - pattern: $X == f64::NAN
    - pattern: $X == f32::NAN
  not: {inside: {kind: macro_invocation, regex: '^[a-z_:]*assert', stopBy: end}}
constraints:
  T: {regex: '^f(32|64)$'}
fix: $T::is_nan($X)
valid:
  - fn f() { a.is_nan() || a == Own::NAN }
invalid:
  - code: fn f() { a + b == f64::NAN }
    fixed: fn f() { f64::is_nan(a + b) }
  - code: fn f() { let x = 1.0; x == f32::NAN }
    fixed: fn f() { let x = 1.0; f32::is_nan(x) }
---
id: guard-dropped-at-once
language: rust
severity: error
message: '`let _` drops this guard at once.'
note: Nothing is locked afterwards. Name it, as in `let _guard`.
rule:
  pattern: let _ = $M.lock().unwrap();
valid:
  - fn f() { let _guard = m.lock().unwrap(); }
invalid:
  - fn f() { let _ = m.lock().unwrap(); g(); }
---
id: dangling-cstring
language: rust
severity: error
message: The `CString` is freed at the end of this statement, and the pointer dangles.
note: Keep the `CString` in a variable.
rule:
  any:
    - pattern: let $_ = CString::new($_).unwrap().as_ptr();
    - pattern: let $_ = CString::new($_).expect($_).as_ptr();
    - pattern: let $_ = CString::new($_)?.as_ptr();
valid:
  - fn f() { g(CString::new(a).unwrap().as_ptr()); }
invalid:
  - fn f() { let p = CString::new(a).unwrap().as_ptr(); }
---
id: uninitialised-value
language: rust
severity: warning
message: This makes a value out of uninitialised memory.
note: That is undefined behaviour for nearly every type. Keep it in `MaybeUninit` until it is written.
rule:
  pattern: mem::uninitialized()
valid:
  - fn f() { MaybeUninit::<u8>::uninit() }
invalid:
  - |
    use std::mem;
    fn f() { let a: u8 = unsafe { mem::uninitialized() }; }
---
id: length-before-contents
language: rust
severity: warning
message: '`$V` gets a length before it has contents.'
note: Its elements are uninitialised. Write through `spare_capacity_mut` first, or use `vec![0; n]`.
ignores: ['**/tests/**', '**/tests.rs', '**/benches/**', '**/example*/**']
rule:
  any:
    - pattern: let $V = Vec::with_capacity($_); unsafe { $V.set_len($_); }
    - pattern: let $V = Vec::with_capacity($_); unsafe { $V.set_len($_) }
valid:
  - fn f() { let v = vec![0; n]; }
invalid:
  - fn f() { let mut v = Vec::with_capacity(n); unsafe { v.set_len(n); } }
---
id: index-into-empty
language: rust
severity: error
message: '`$V` has room, but no elements yet.'
note: Indexing it panics. Use `push`, or `vec![value; n]`.
rule:
  any:
    - pattern: let $V = Vec::with_capacity($_); $V[$_] = $_;
    - pattern: let $V = Vec::with_capacity($_); for $_ in $_ { $V[$_] = $_; }
valid:
  - fn f() { let mut v = Vec::with_capacity(n); v.push(1); }
invalid:
  - fn f() { let mut v = Vec::with_capacity(n); v[0] = 1; }
---
id: shared-by-repeat
language: rust
severity: warning
message: Every element of this vector points to the same value.
note: '`vec!` clones the pointer, not what is behind it. Use `repeat_with`.'
rule:
  any:
    - pattern: vec![Arc::new(Mutex::new($_)); $_]
    - pattern: vec![Arc::new(RwLock::new($_)); $_]
    - pattern: vec![Rc::new(RefCell::new($_)); $_]
    - pattern: vec![Rc::new(Cell::new($_)); $_]
valid:
  - fn f() { vec![Arc::new(1); 3] }
invalid:
  - fn f() { vec![Arc::new(Mutex::new(0)); 3] }
---
id: capacity-not-cloned
language: rust
severity: warning
message: Only one of these vectors has the capacity.
note: A clone of an empty vector reserves nothing. Use `repeat_with`.
rule:
  pattern: vec![Vec::with_capacity($_); $_]
valid:
  - fn f() { vec![Vec::new(); 3] }
invalid:
  - fn f() { vec![Vec::with_capacity(8); 3] }
---
id: xor-as-power
language: rust
severity: warning
message: '`^` is exclusive or, not a power.'
note: Use `pow`, or `1 << n`.
rule:
  any:
    - pattern: '2 ^ $N'
    - pattern: '10 ^ $N'
  not: {inside: {kind: macro_invocation, regex: '^[a-z_:]*assert', stopBy: end}}
constraints:
  N: {regex: '^[0-9]+$'}
valid:
  - fn f() { a ^ 2 }
invalid:
  - fn f() { let kb = 2 ^ 10; }
---
id: decimal-mode
language: rust
severity: error
message: The mode `$N` is decimal.
note: Permissions are meant in octal.
rule:
  any:
    - pattern: $_.set_mode($N)
    - pattern: $_.mode($N)
    - pattern: Permissions::from_mode($N)
constraints:
  N: {regex: '^0?[4-7][0-7][0-7]$'}
valid:
  - fn f() { p.set_mode(0o755); }
invalid:
  - fn f() { p.set_mode(755); }
---
id: negative-length
language: rust
severity: warning
message: A length is never negative, so this comparison is constant.
note: '`is_empty` was probably meant.'
rule:
  any:
    - pattern: $_.len() < 0
    - pattern: $_.len() >= 0
valid:
  - fn f() { a.len() > 0 }
invalid:
  - fn f() { if a.len() >= 0 {} }
---
id: absolute-join
language: rust
severity: warning
message: Joining an absolute path throws the base away.
note: Leave out the leading slash.
rule:
  any:
    - pattern: Path::new($_).join("$S")
    - pattern: PathBuf::from($_).join("$S")
  not: {inside: {kind: macro_invocation, regex: '^[a-z_:]*assert', stopBy: end}}
constraints:
  S: {regex: '^/.'}
valid:
  - fn f() { Path::new(a).join("b") }
invalid:
  - fn f() { Path::new(a).join("/b") }
---
id: two-arguments-in-one
language: rust
severity: warning
message: '`"$S"` reaches the program as one argument.'
note: No shell splits it. Use `args`.
rule:
  pattern: $_.arg("$S")
constraints:
  S: {regex: '^--?[a-zA-Z-]+ [^ ]'}
valid:
  - fn f() { c.args(["-o", "x"]); }
invalid:
  - fn f() { c.arg("-o x"); }
---
id: endless-lines
language: rust
severity: warning
message: If reading keeps failing, this never ends.
note: '`lines` yields the same error again and again. `map_while` stops at the first.'
rule:
  pattern: $R.lines().filter_map(Result::ok)
fix: $R.lines().map_while(Result::ok)
valid:
  - fn f() { r.lines().map_while(Result::ok) }
invalid:
  - code: fn f() { r.lines().filter_map(Result::ok) }
    fixed: fn f() { r.lines().map_while(Result::ok) }
---
id: blocking-sleep-in-async
language: rust
severity: warning
message: '`thread::sleep` stops every task on this thread.'
note: Await the timer of the runtime instead.
rule:
  pattern: std::thread::sleep($_)
  inside:
    any: [{kind: async_block}, {kind: function_item, has: {kind: function_modifiers, regex: async}}]
    stopBy: {kind: 'closure_expression, function_item'}
valid:
  - |
    use std::thread;
    async fn f() { spawn(|| thread::sleep(d)); }
invalid:
  - |
    use std::thread;
    async fn f() { thread::sleep(d); }
---
id: splitn-one
language: rust
severity: error
message: With a limit below 2, `splitn` never splits.
note: The limit counts pieces, not cuts. `split_once` cuts once.
rule:
  any:
    - pattern: $_.splitn(1, $_)
    - pattern: $_.splitn(0, $_)
    - pattern: $_.rsplitn(1, $_)
  not: {inside: {kind: function_item, follows: {regex: '^#.test'}, stopBy: end}}
valid:
  - fn f() { s.splitn(2, "=") }
invalid:
  - fn f() { s.splitn(1, "=") }
