//! The scanners that let a search skip parts of a file, on seeded random programs whose comments and
//! literals are full of what the scanners look for.

use arbogrep::{Language, Match, Query, QueryOptions, Searcher};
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
    /// Loose patterns and conditions, each with its flags.
    questions: &'static [&'static [&'static str]],
}

const PIECES_OF_NOISE: usize = 5;
/// The first statements of each grammar hold no others. Past the deepest nesting, only they occur.
const FLAT_STATEMENTS: usize = 2;
const DEEPEST_NESTING: usize = 2;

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
    questions: &[
        &["if ($C) { target($X); }", "--loose"],
        &["do { x = x; target($X); } while ($C);", "--loose"],
        &["void $M() { x = x; }", "--loose"],
        &["() -> target($X)", "--loose"],
        &["target($X)", "--inside", "try { $$$ }"],
        &["class $C", "--has", ":switch_label"],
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
    questions: &[
        &["loop { target($X) }", "--loose"],
        &["if $C { x = x; target($X); }", "--loose"],
        &["1 => target($X)", "--loose"],
        &["|| { x = x }", "--loose"],
        &["target($X)", "--inside", "check!($$$)"],
        &["fn $F($$$)", "--has", "unsafe { $$$ }"],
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
    questions: &[
        &["while $C: target($X)", "--loose"],
        &["def $F():\n  x = x\n  target($X)", "--loose"],
        &["except E: x = x", "--loose"],
        &["target($X)", "--inside", "try: $$$"],
        &["class $C", "--has", "@d(target($_))"],
    ],
};

impl Grammar {
    fn noisy(rng: &mut Rng, choices: &[(&str, &[&str])]) -> String {
        let (form, forbidden) = choices[rng.usize(..choices.len())];
        let mut text = String::new();
        for c in form.chars() {
            if c != '§' {
                text.push(c);
                continue;
            }
            for _ in 0..PIECES_OF_NOISE {
                let piece = NOISE[rng.usize(..NOISE.len())];
                if !forbidden.contains(&piece) {
                    text += piece;
                }
            }
        }
        text
    }

    /// A statement on a line of its own, and at times a comment after it.
    fn statement(&self, rng: &mut Rng, depth: usize) -> String {
        let choices = if depth > DEEPEST_NESTING {
            &self.statements[..FLAT_STATEMENTS]
        } else {
            self.statements
        };
        let form = choices[rng.usize(..choices.len())];
        let mut comment = String::new();
        if rng.u8(..3) == 0 {
            comment = Self::noisy(rng, self.comments);
        }
        new_line(depth) + &self.expanded(rng, form, depth) + &comment
    }

    /// A tab in a form begins a line at the form's own depth.
    fn expanded(&self, rng: &mut Rng, form: &str, depth: usize) -> String {
        let mut text = String::new();
        for c in form.chars() {
            match c {
                '¤' if rng.u8(..3) == 0 => text += "target(x)",
                '¤' => text += &Self::noisy(rng, self.literals),
                '¶' => {
                    for _ in 0..rng.usize(1..4) {
                        text += &self.statement(rng, depth + 1);
                    }
                }
                '\t' => text += &new_line(depth),
                _ => text.push(c),
            }
        }
        text
    }

    fn random_project(&self) -> Project {
        const FILES: u64 = 50;
        let project = Project::with(&[]);
        for seed in 0..FILES {
            let mut text = self.expanded(&mut Rng::with_seed(seed), self.frame, 0);
            if seed % 5 == 0 {
                text = text.replace('\n', "\r\n");
            }
            project.write(format!("{seed}.{}", self.ending), text);
        }
        project
    }
}

fn new_line(depth: usize) -> String {
    format!("\n{}", "    ".repeat(depth))
}

fn assert_skipping_changes_nothing(project: &Project, ending: &str, pattern: &str) {
    for fuzzy in ["--fuzzy=0", "--fuzzy=1"] {
        let mut search = vec!["-e", pattern, fuzzy, "--json", "--stats", "--lang", ending];
        let skipping = project.run(&search);
        search.push("--no-prefilter");
        let whole = project.run(&search);
        assert_eq!(whole.row("files with syntax errors"), "0", "{ending}");
        assert!(!whole.out.is_empty(), "{pattern} finds nothing in {ending}");
        assert!(skipping.out == whole.out, "{pattern} {fuzzy} in {ending}");
    }
}

#[test]
fn skipping_changes_no_result() {
    for grammar in [JAVA, RUST, PYTHON] {
        let project = grammar.random_project();
        for pattern in grammar.patterns {
            assert_skipping_changes_nothing(&project, grammar.ending, pattern);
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

/// The questions that every grammar is asked besides its own.
const COMMON_QUESTIONS: [&[&str]; 4] = [
    &["target($X)", "--inside", ":loop"],
    &[
        "$X = $Y",
        "--not-has",
        "target($_)",
        "--not-inside",
        ":loop",
    ],
    &["$X = $Y", "--where", "Y=^target", "--not", "$_ = target(1)"],
    &[":comment", "--text", "target", "--inside", ":function"],
];

#[test]
fn neither_skipping_nor_an_index_changes_the_answer_to_a_question() {
    for grammar in [JAVA, RUST, PYTHON] {
        let project = grammar.random_project();
        project.run(&["index"]).says(0, &[]);
        for &question in grammar.questions.iter().chain(&COMMON_QUESTIONS) {
            let ask = |flags: &[&str]| project.run(&[question, &["--json"], flags].concat()).ok();
            let whole = ask(&["--no-index", "--no-prefilter"]);
            assert!(
                ask(&["--no-index"]) == whole,
                "{question:?} in {}",
                grammar.ending
            );
            assert!(
                ask(&[]) == whole,
                "{question:?} in {}, indexed",
                grammar.ending
            );
        }
    }
}

#[test]
fn a_loose_answer_holds_the_usual_one_and_the_note_counts_the_rest() {
    for grammar in [JAVA, RUST, PYTHON] {
        let project = grammar.random_project();
        for question in grammar
            .questions
            .iter()
            .filter(|question| question[1] == "--loose")
        {
            let unhinted = project.run(&[question[0], "--no-hints"]);
            let hinted = project.run(&[question[0]]);
            let loose = project.run(question).ok();
            assert!(
                hinted.out == unhinted.out && hinted.code == unhinted.code,
                "{question:?}"
            );
            let mut loose_lines = loose.lines();
            assert!(
                unhinted
                    .out
                    .lines()
                    .all(|line| loose_lines.any(|other| other == line)),
                "{question:?}"
            );
            let more = loose.lines().count() - unhinted.out.lines().count();
            assert!(
                hinted.err.contains(&format!("note: {more} more place")),
                "{question:?}: {more}, {}",
                hinted.err
            );
        }
    }
}

/// What the scanners look for in some language.
const SOUP: [&str; 32] = [
    "\"",
    "\"",
    "'",
    "'",
    "\"\"\"",
    "\\",
    "\\\n",
    "\n",
    " ",
    "{",
    "}",
    "{{",
    "(",
    ")",
    ":",
    ";",
    "#",
    "#!",
    "//",
    "/*",
    "*/",
    "a",
    "f",
    "r",
    "r#",
    "é",
    "'a",
    "!",
    "\\u0022",
    "\\u000a",
    "\\u005c",
    "target(2)",
];

/// In each, `§` is soup.
const SOUP_FRAMES: [(Language, &str); 12] = [
    (Language::Python, "x = \"§\"; target(1) #§"),
    (Language::Python, "x = f\"§\"\ntarget(1) #§"),
    (Language::Python, "x = f\"{'§' + \"§\"}\"; target(1) #§"),
    (Language::Python, "if a:\n  x = §\n  target(1)\n§"),
    (Language::Java, "int a = \"§\"; int b = target(1); //§"),
    (
        Language::Java,
        "int a = \"\"\"\n§\"\"\"; int b = target(1); //§",
    ),
    (Language::Java, "/*§*/ int a; //§\nint b = target(1); /*§*/"),
    (Language::Java, "int a = §; int b = target(1); //§"),
    (Language::Rust, "fn f() { \"§\"; target(1); } //§"),
    (Language::Rust, "fn f() { m!(§); target(1); m!{§} }"),
    (Language::Rust, "fn f() { /*§*/ a; target(1); /*§*/ }"),
    (Language::Rust, "#!§\nfn f() { target(1); } //§"),
];

fn with_soup(frame: &str, rng: &mut Rng) -> String {
    let mut text = String::new();
    for c in frame.chars() {
        if c == '§' {
            for _ in 0..rng.usize(..5) {
                text += SOUP[rng.usize(..SOUP.len())];
            }
        } else {
            text.push(c);
        }
    }
    text
}

/// The pattern `$X` has no word, so its search skips nothing.
#[test]
fn skipping_loses_nothing_in_token_soup() {
    let query = |pattern| Query::new([pattern], QueryOptions::default()).unwrap();
    let every_node = query("$X");
    let calls = query("target(1)");
    let mut whole = Searcher::new(&every_node);
    let mut skipping = Searcher::new(&calls);
    let mut rng = Rng::with_seed(1);
    for (language, frame) in SOUP_FRAMES {
        let mut valid = 0;
        for _ in 0..1000 {
            let text = with_soup(frame, &mut rng);
            let nodes = whole.search(language, &text).unwrap();
            if !whole.syntax_error_lines().is_empty() {
                continue;
            }
            valid += 1;
            let mut expected: Vec<_> = nodes.iter().map(Match::range).collect();
            expected.retain(|range| &text[range.clone()] == "target(1)");
            let found = skipping.search(language, &text).unwrap();
            let found: Vec<_> = found.iter().map(Match::range).collect();
            let is_found = |range| found.contains(range);
            assert!(expected.iter().all(is_found), "{text:?}");
        }
        assert!(valid >= 10, "only {valid} texts of {frame:?} are valid");
    }
}

#[test]
fn a_large_file_at_the_end_keeps_its_place_in_the_output() {
    let project = Project::with(&[]);
    for number in 0..40 {
        let lines = if number % 13 == 12 { 30_000 } else { 1 };
        project.write(format!("{number:02}.py"), "f(1)\n".repeat(lines));
    }
    let [one, several] =
        ["-j1", "-j3"].map(|threads| project.run(&["f($X)", "--json", threads]).ok());
    assert!(one == several);
    assert_eq!(one.lines().count(), 90_037);
}
