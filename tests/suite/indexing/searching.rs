//! Searches and scans that an index answers.

use super::fixture::{SEARCH, assert_fresh, compared, index, indexed, project, stored, work};
use crate::project::{Project, Run};

#[test]
fn a_fresh_index_answers_without_a_parse() {
    let project = indexed();
    assert_fresh(&project, 5);
    for arguments in [
        &["f($X)"][..],
        &["$F($$$A)", "--json"],
        &["f(f($X))", "-C", "1"],
        &["-e", "f(1)", "-e", "g($X)"],
    ] {
        let run = compared(&project, arguments);
        assert_eq!(work(&run), (5, 0), "{arguments:?}");
        assert!(run.row("engine").contains("index"));
    }
    let absent = project.run(&["absent($X)", "--stats"]);
    assert_eq!(absent.code, 1);
    assert_eq!(work(&absent), (5, 0));
    assert_eq!(absent.row("bytes read"), "0");
}

#[test]
fn a_file_with_syntax_errors_is_read_from_source() {
    let project = project();
    project.write("broken.py", "f(8)\ndef (:\n");
    index(&project, 6, 6);
    assert_eq!(work(compared(&project, SEARCH).says(0, &["f(8)"])), (5, 1));
    assert_eq!(
        project.run(&["index", "--status"]).row("without a tree"),
        "1"
    );
    index(&project, 6, 0);
}

#[test]
fn an_index_serves_what_is_below_its_folder() {
    let project = indexed();
    assert_eq!(work(&compared(&project, &["f($X)", "src"])), (3, 0));
    assert_eq!(
        work(&compared(&project, &["f($X)", "a.py", "src/deep/../deep"])),
        (3, 0)
    );
    assert_eq!(
        work(&compared(&project, &["f($X)", "-g", "*.java"])),
        (1, 0)
    );
    let inside = |flag| {
        project
            .command(&["f($X)", flag])
            .current_dir(project.path("src/deep"))
            .output()
            .unwrap()
    };
    let with = inside("--stats");
    let without = inside("--no-index");
    assert_eq!(with.stdout, without.stdout);
    assert_eq!(
        work(&Run {
            code: 0,
            out: String::new(),
            err: String::from_utf8(with.stderr).unwrap()
        }),
        (2, 0)
    );
}

#[test]
fn indexes_of_subfolders_serve_together() {
    let project = project();
    project.write("other/e.py", "f(8)\n");
    project.run(&["index", "src"]).says(0, &["3 files"]);
    assert_eq!(
        work(&compared(&project, &["f($X)", "src", "other"])),
        (3, 1)
    );
    project.run(&["index", "other"]).says(0, &["1 files"]);
    assert_eq!(
        work(&compared(&project, &["f($X)", "src", "other"])),
        (4, 0)
    );
}

#[test]
fn a_scan_uses_the_index() {
    let rule =
        |body| format!("id: r\nlanguage: python\nseverity: error\nmessage: found $X\n{body}\n");
    let project = project();
    project.write("arbo.yml", "ruleDirs: [rules]\nbuiltinRules: false\n");
    project.write("rules/r.yml", rule("rule: {pattern: f($X)}"));
    index(&project, 5, 5);
    assert_eq!(
        work(compared(&project, &["scan"]).says(1, &["found 1", "found 7"])),
        (3, 0)
    );

    // A relation needs the concrete tree, which is stored too.
    project.write(
        "rules/r.yml",
        rule("rule: {pattern: f($X), inside: {kind: function_definition, stopBy: end}}"),
    );
    let run = compared(&project, &["scan"]);
    assert_eq!(work(&run), (3, 0), "{run:?}");
    assert!(run.out.contains("found 7"), "{run:?}");
    assert!(!run.out.contains("found 1"), "{run:?}");

    project.write("rules/r.yml", rule("rule: {pattern: f($X)}"));
    project.write("a.py", "f(1)  # ast-grep-ignore: r\nf(2)\n");
    project.write("none.py", "# ast-grep-ignore: r\nassert (a, 'why')\n");
    index(&project, 5, 2);
    assert!(
        !compared(&project, &["scan"])
            .says(1, &["found 2"])
            .out
            .contains("found 1")
    );
    project.write("arbo.yml", "ruleDirs: [rules]\nbuiltinRules: true\n");
    compared(&project, &["scan"]).says(1, &["assert-tuple", "found 2"]);
}

#[test]
fn what_needs_a_concrete_tree_is_not_parsed_either() {
    let project = project();
    project.write(
        "alias.py",
        "from subprocess import run as r\nr(f(a=1))  # arbo-ignore: kinds\n",
    );
    project.write(
        "kinds.yml",
        "id: kinds\nlanguage: python\nrule: {kind: integer, inside: {kind: argument_list}}\n",
    );
    index(&project, 6, 6);
    for (arguments, files) in [
        (&["f($X)", "-r", "h($X)"][..], 6),
        (&["subprocess.run($$$)", "-l", "python"], 4),
        (&["a=1", "--as", "keyword_argument"], 4),
        (&["scan", "--rule", "kinds.yml"], 4),
    ] {
        assert_eq!(
            work(&compared(&project, arguments)),
            (files, 0),
            "{arguments:?}"
        );
    }
}

#[test]
fn one_language_can_fill_several_segments() {
    let project = Project::with(&[]);
    for number in 0..12 {
        project.write(
            format!("{number}.py"),
            format!("f({number})\n# {}\ng({number})\n", "x".repeat(1 << 20)),
        );
    }
    index(&project, 12, 12);
    assert_eq!(stored(&project, ".segment").len(), 3);
    assert_fresh(&project, 12);
}
