//! `arbo explain`.

use crate::project::Project;

#[test]
fn readings_required_text_and_engine() {
    let project = Project::with(&[]);
    let run = project.run(&["explain", "colour=$V", "-l", "python"]);
    run.says(
        0,
        &[
            "reading 1 of 3: assignment",
            "reading 2 of 3: keyword_argument (argument) keyword_argument colour '=' $V",
            "required text: `colour =`",
            "engine: pda",
        ],
    );
    project.run(&["explain", "fn f()"]).says(
        0,
        &[
            "free: visibility_modifier, function_modifiers",
            "Python: no reading",
        ],
    );
    project
        .run(&["explain", "f("])
        .says(2, &["parses in no language"]);
}

#[test]
fn why_a_line_does_not_match() {
    let project = Project::with(&[(
        "a.py",
        "f(a, a)\nf(a, b)\nf(a)\nf(a, a, c)\ng(a, a)\n\nx = [1,\n  f(a,\n    c)]\nsystem(a)\nasync def h(): pass\n",
    )]);
    let why = |pattern, line| project.run(&["explain", pattern, "a.py", "--line", line]);
    why("f($X, $X)", "1").says(0, &["a.py: 1 match, on line 1", "line 1 matches"]);
    why("f($X, $X)", "2").says(0, &["[a.py:2:6]", "`b` is not what `$X` stands for"]);
    why("f($X, $X)", "3").says(0, &["nothing for the pattern's `$X`"]);
    why("f($X, $X)", "4").says(0, &["the pattern has nothing for `c`", "$$$"]);
    why("f($X, $X)", "5").says(0, &["`g` (identifier) where the pattern has `f`"]);
    why("f($X, $X)", "6").says(0, &["No code begins on line 6"]);
    why("f($X, $X)", "9").says(0, &["`c` is not what `$X` stands for"]);
    why("os.system($X)", "10").says(
        0,
        &[
            "lacks the required text",
            "imports do not make `system` mean `os.system`",
        ],
    );
    why("def h(): pass", "11").says(0, &["left unsaid"]);
    why("f()", "12").says(2, &["has 11 lines"]);
}

#[test]
fn trees_notation_and_graphs() {
    let project = Project::with(&[("a.py", "f(a)"), ("a.rs", "m!(a + b);")]);
    project.run(&["explain", "f($X)", "a.py", "--tree"]).says(
        0,
        &["call 1:1-1:5 function: identifier `f` 1:1-1:2 arguments: argument_list"],
    );
    project.run(&["explain", "--tree", "a.rs"]).says(
        0,
        &["token_tree 1:3-1:10 '(' 1:3-1:4 binary_expression 1:4-1:9"],
    );
    assert_eq!(
        project.run(&["explain", "--notation", "a.py"]).ok(),
        "module/1 call/2 f/0 ↑0 argument_list/1 a/0 ↑0 ↑1 ↑2 ↑1\n"
    );
    let graph = project
        .run(&["explain", "f(\"a\", $$$)", "-l", "python", "--dot"])
        .ok();
    assert!(graph.starts_with("digraph \"Python\" {"), "{graph}");
    assert!(graph.contains(r#"[label="\"a\"""#), "{graph}");
    assert!(graph.contains("doublecircle"), "{graph}");
    assert!(graph.ends_with("}\n"), "{graph}");
}
