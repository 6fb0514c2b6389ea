//! The scanners that let a search skip parts of a file, on seeded random programs whose comments and
//! literals are full of what the scanners look for.

use fastrand::Rng;

use crate::project::Project;

/// In each, `§` is noise, `¶` is some statements, and `¤` is a literal or a call.
struct Grammar {
    ending: &'static str,
    frame: &'static str,
    /// Each with the pieces of noise that it cannot hold.
    literals: &'static [(&'static str, &'static [&'static str])],
    comments: &'static [(&'static str, &'static [&'static str])],
    statements: &'static [&'static str],
    patterns: &'static [&'static str],
}

const NOISE: [&str; 17] = [
    "{",
    "}",
    "(",
    ")",
    "[",
    ";",
    ":",
    "\"",
    "'",
    "//",
    "/*",
    "*/",
    "#",
    "\\\\",
    "\n",
    " target(1) ",
    "é",
];

const JAVA: Grammar = Grammar {
    ending: "java",
    frame: "class A { int f = ¤; enum E { X(¤) { }, Y; void e() { ¶ } } void m() { ¶ } static { ¶ } }",
    literals: &[
        ("\"§\\\"\"", &["\"", "\n"]),
        ("\"\"\"\n§ \" \\\"\"\" \"\"\"", &["\""]),
        ("'{'", &[]),
        ("'\"'", &[]),
        ("'\\''", &[]),
        ("'\\\\'", &[]),
    ],
    comments: &[
        ("// §\n", &["\n"]),
        ("/* § */", &["*/", "/*", "//"]),
        ("/**/", &[]),
    ],
    statements: &[
        "x = ¤;",
        "x = x;",
        "if (¤) { ¶ } else { ¶ }",
        "do { ¶ } while (¤);",
        "try { ¶ } catch (E e) { ¶ } finally { ¶ }",
        "switch (¤) { case 1: ¶ default: ¶ }",
        "run(() -> { ¶ }, ¤);",
        "int[] a = { ¤, ¤ };",
        "new B() { void n() { ¶ } }.n();",
    ],
    patterns: &[
        "target($X)",
        "$X = $X;",
        "if ($C) { x = target($X); }",
        "x = target($X); x = $Y;",
    ],
};

const RUST: Grammar = Grammar {
    ending: "rs",
    frame: "const C: u8 = ¤; #[doc = \"}\"] impl<'a> S<'a> { fn m(&'a self) { ¶ } } fn n() { ¶ }",
    literals: &[
        ("\"§\\\"\"", &["\""]),
        ("b\"§\"", &["\"", "é"]),
        ("r\"§\\\"", &["\""]),
        ("r##\"§\"#\"##", &["#"]),
        ("'{'", &[]),
        ("b'\"'", &[]),
        ("'\\''", &[]),
        ("'\\u{7d}'", &[]),
        ("'é'", &[]),
    ],
    comments: &[
        ("// §\n", &["\n"]),
        ("/* § /* § */ */", &["*/", "/*", "//"]),
        ("/**/", &[]),
    ],
    statements: &[
        "x = ¤;",
        "x = x;",
        "if ¤ { ¶ } else { ¶ }",
        "'outer: loop { ¶ }",
        "match ¤ { 1 => { ¶ } _ => ¤, }",
        "run(|| { ¶ }, ¤);",
        "let S { a } = S { a: ¤ } else { ¶ };",
        "check!(¤, { ¶ });",
        "let v = unsafe { ¶ }.n();",
    ],
    patterns: &[
        "target($X)",
        "$X = $X",
        "if $C { x = target($X); }",
        "x = target($X); x = $Y;",
    ],
};

const PYTHON: Grammar = Grammar {
    ending: "py",
    frame: "c = ¤\n@d(¤)\nclass A:¶\ndef m():¶\n",
    literals: &[
        ("\"§\\\"\"", &["\"", "\n"]),
        ("r'§\\''", &["'", "\n"]),
        ("'''§ ' \\''' '''", &["'"]),
        ("b\"\"\"§ \"\"\"", &["\"", "é"]),
        ("f\"§{{ {target(2)!r:>{w}}\"", &["\"", "\n", "{", "}"]),
        ("'\\\n§'", &["'", "\n"]),
    ],
    comments: &[("  # §", &["\n"])],
    statements: &[
        "x = ¤",
        "x = x",
        "x = [\n¤,  # ]\n  ¤]",
        "x = ¤ + \\\n¤",
        "if ¤:¶\telif ¤:¶\telse:¶",
        "try:¶\texcept E:¶\tfinally:¶",
        "while ¤: x = ¤; x = ¤",
        "match ¤:\t  case 1: x = ¤",
    ],
    patterns: &[
        "target($X)",
        "$X = $X",
        "if $C: x = target($X)",
        "x = target($X)\nx = $Y",
    ],
};

impl Grammar {
    fn noisy(rng: &mut Rng, choices: &[(&str, &[&str])]) -> String {
        let (form, forbidden) = choices[rng.usize(..choices.len())];
        let mut noise = || {
            (0..5)
                .map(|_| NOISE[rng.usize(..NOISE.len())])
                .filter(|piece| !forbidden.contains(piece))
                .collect()
        };
        form.chars()
            .map(|c| if c == '§' { noise() } else { c.to_string() })
            .collect()
    }

    /// A tab in a form begins a line at the form's own depth.
    fn expanded(&self, rng: &mut Rng, form: &str, depth: usize) -> String {
        let line = |depth: usize| format!("\n{}", "    ".repeat(depth));
        let statement = |rng: &mut Rng| {
            let form =
                self.statements[rng.usize(..if depth > 1 { 2 } else { self.statements.len() })];
            let comment = if rng.u8(..3) == 0 {
                Self::noisy(rng, self.comments)
            } else {
                String::new()
            };
            line(depth + 1) + &self.expanded(rng, form, depth + 1) + &comment
        };
        let expand = |c| match c {
            '¤' if rng.u8(..3) == 0 => "target(x)".to_owned(),
            '¤' => Self::noisy(rng, self.literals),
            '¶' => (0..rng.usize(1..4)).map(|_| statement(rng)).collect(),
            '\t' => line(depth),
            _ => c.to_string(),
        };
        form.chars().map(expand).collect()
    }
}

#[test]
fn skipping_changes_no_result() {
    const FILES: usize = 50;
    for grammar in [JAVA, RUST, PYTHON] {
        let project = Project::with(&[]);
        for seed in 0..FILES {
            let text = grammar.expanded(&mut Rng::with_seed(seed as u64), grammar.frame, 0);
            project.write(
                format!("{seed}.{}", grammar.ending),
                if seed % 5 == 0 {
                    text.replace('\n', "\r\n")
                } else {
                    text
                },
            );
        }
        for (pattern, flags) in grammar
            .patterns
            .iter()
            .flat_map(|pattern| [(pattern, "--fuzzy=0"), (pattern, "--fuzzy=1")])
        {
            let search = |more: &[&str]| {
                project.run(
                    &[
                        &[
                            "-e",
                            pattern,
                            flags,
                            "--json",
                            "--stats",
                            "--lang",
                            grammar.ending,
                        ],
                        more,
                    ]
                    .concat(),
                )
            };
            let (skipping, whole) = (search(&[]), search(&["--no-prefilter"]));
            assert_eq!(
                whole.row("files with syntax errors"),
                "0",
                "{}",
                grammar.ending
            );
            assert!(
                !whole.out.is_empty(),
                "{pattern} finds nothing in {}",
                grammar.ending
            );
            assert!(
                skipping.out == whole.out,
                "{pattern} {flags} in {}",
                grammar.ending
            );
        }
        // A scanner that gave up would pass all of that.
        let run = project.run(&["target($X)", "--stats"]);
        assert_eq!(
            run.row("files parsed in part"),
            run.row("files parsed"),
            "{}",
            grammar.ending
        );
    }
}

#[test]
fn a_large_file_at_the_end_keeps_its_place_in_the_output() {
    let project = Project::with(&[]);
    for number in 0..40 {
        project.write(
            format!("{number:02}.py"),
            "f(1)\n".repeat(if number % 13 == 12 { 30_000 } else { 1 }),
        );
    }
    let [one, several] =
        ["-j1", "-j3"].map(|threads| project.run(&["f($X)", "--json", threads]).ok());
    assert!(one == several && one.lines().count() == 90_037);
}
