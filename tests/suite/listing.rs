//! The output for a terminal.

use crate::project::Project;

fn pretty(project: &Project, arguments: &[&str]) -> String {
    project
        .run(&[arguments, &["--format", "pretty"]].concat())
        .out
}

#[test]
fn with_colour_a_file_has_one_heading_and_each_line_stands_once() {
    let project = Project::with(&[("a.py", "f(a); f(b)\n\n\nf(c)\n"), ("b.py", "f(d)\n")]);
    let shown = pretty(&project, &["f($X)", "--color", "always"]);
    assert!(
        shown.contains("\x1b[1;31mf(\x1b[1;36ma\x1b[1;31m)\x1b[0m; "),
        "{shown:?}"
    );
    let plain = regex::Regex::new("\x1b[^m]*m")
        .unwrap()
        .replace_all(&shown, "");
    let expected = "   ╭─[a.py:1:1]
 1 │ f(a); f(b)
 4 │ f(c)
   ╭─[b.py:1:1]
 1 │ f(d)
4 matches in 2 files
";
    assert_eq!(plain, expected);
}

#[test]
fn the_middle_of_a_long_match_is_folded() {
    let body: String = (2..=30).map(|number| format!("\tx = {number}\n")).collect();
    let project = Project::with(&[("a.py", &format!("class A:\n{body}"))]);
    let expected = "    ╭─[a.py:1:1]
  1 ┃ class A:
    · ────────
  2 ┃     x = 2
  3 ┃     x = 3
    ┋ 25 more lines
 29 ┃     x = 29
 30 ┃     x = 30
1 match in 1 file
";
    assert_eq!(pretty(&project, &["class A"]), expected);
}

#[test]
fn a_long_line_is_cut_around_its_match() {
    let padding = "'字é', ".repeat(200);
    let project = Project::with(&[("a.py", &format!("x = [{padding}f(1), {padding}f(2), f(3)]"))]);
    let shown = pretty(&project, &["f($_)"]);
    let lines: Vec<_> = shown.lines().collect();
    let column_of =
        |line: &str, text| unicode_width::UnicodeWidthStr::width(&line[..line.find(text).unwrap()]);
    assert!(
        lines[1].starts_with(" 1 │ …") && lines[1].ends_with('…'),
        "{shown}"
    );
    assert!(
        unicode_width::UnicodeWidthStr::width(lines[1]) <= 100,
        "{shown}"
    );
    assert_eq!(column_of(lines[1], "f(1)"), column_of(lines[2], "────"));
    assert_eq!(
        lines[3..],
        [
            "   · and 2 more matches on this line",
            "3 matches in 1 file"
        ]
    );
}

#[test]
fn findings_have_labels_and_a_note_stands_once() {
    let rule = "{id: r, language: python, severity: warning, message: No $X., note: Why., rule: {pattern: f($X)}, fix: g($X)}";
    let project = Project::with(&[
        ("r.yml", rule),
        ("a.py", "f(a), f(b)\n"),
        ("b.py", "g(a)\n"),
    ]);
    let expected = "   ╭─[a.py:1:1]
 1 │ f(a), f(b)
   · ──── warning[r]: No a.
   · help: Why.
   · --fix writes `g(a)`.
   ·       ──── warning[r]: No b.
   · --fix writes `g(b)`.
2 findings in 1 file
";
    assert_eq!(pretty(&project, &["scan", "-r", "r.yml"]), expected);
    assert_eq!(
        pretty(&project, &["scan", "-r", "r.yml", "b.py"]),
        "Clean: no finding in 1 file\n"
    );
    assert_eq!(pretty(&project, &["h()"]), "No match in 2 files\n");
}

#[test]
fn a_clone_shows_both_of_its_ends() {
    let body: String = (1..=20)
        .map(|number| format!("    step_{number}(a, b)\n"))
        .collect();
    let code = format!("def f():\n{body}");
    let shown = pretty(
        &Project::with(&[("a.py", &code), ("b.py", &code)]),
        &["clones"],
    );
    assert!(
        shown.contains("  1 ┃ def f():") && shown.contains(" 21 ┃     step_20(a, b)"),
        "{shown}"
    );
}
