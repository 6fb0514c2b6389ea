//! `arbo clones`.

use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;
use serde_json::Value;

use crate::project::Project;

/// Runs `arbo clones`, and lists each group's members with lines counted from 1: `a.py:1-3 b.py:2-4`.
fn groups(project: &Project, flags: &[&str]) -> Vec<String> {
    let run = project.run(&[&["clones", "--json"], flags].concat());
    assert_eq!(run.code, i32::from(run.out.is_empty()));
    assert_eq!(run.err, "");
    let mut groups = Vec::new();
    for group in run.records() {
        let members = group["members"].as_array().unwrap();
        let places: Vec<_> = members.iter().map(place).collect();
        groups.push(places.join(" "));
    }
    groups
}

fn place(member: &Value) -> String {
    let file = member["file"].as_str().unwrap();
    let line = |end: &str| member["range"][end]["line"].as_u64().unwrap() + 1;
    format!("{file}:{}-{}", line("start"), line("end"))
}

const TOTAL: &str = "def total(items):\n    result = 0\n    for item in items:\n        result += item.price * 2\n    return result\n";
const SMALL: &[&str] = &["--min-nodes", "12"];
const RENAMED: &[&str] = &["--min-nodes", "12", "--renamed"];

#[test]
fn a_copy_is_found_whatever_its_layout_and_comments() {
    let project = Project::with(&[
        ("a.py", TOTAL),
        (
            "b.py",
            "x = 1\ndef total( items ):  # sums\n  result=0\n  for item in items: result += item.price*2\n  return result\n",
        ),
        (
            "A.java",
            "class A { int f(int n) { int s = 0; while (n > 0) s += n--; return s; } }",
        ),
        (
            "B.java",
            "class B {\n int x;\n int f(int n) { /* sum */\n int s = 0; while (n > 0) s += n--; return s; } }",
        ),
        (
            "a.rs",
            "fn a() { assert_eq!(one(x, [1, 2, 3]), two(y, (4, 5, 6)), \"why\"); }\nfn b() { g(); assert_eq!(\none(x, [1, 2, 3,]), two(y, (4, 5, 6)), r\"why\"); }",
        ),
    ]);
    assert_eq!(
        groups(&project, SMALL),
        [
            "A.java:1-1 B.java:3-4",
            "a.py:1-5 b.py:2-5",
            "a.rs:1-1 a.rs:2-3"
        ]
    );
    assert_eq!(groups(&project, &[]), [""; 0]);
}

#[test]
fn only_a_consistent_renaming_is_a_copy() {
    let renamed = TOTAL
        .replace("item", "row")
        .replace("result", "sum")
        .replace("total", "add");
    let confused = renamed
        .replace("return sum", "return row")
        .replace("sum +=", "rows +=")
        .replace("in rows", "in sum");
    let project = Project::with(&[
        ("a.py", TOTAL),
        ("b.py", &renamed),
        ("c.py", &confused),
        ("d.py", &renamed.replace('2', "3")),
    ]);
    assert_eq!(groups(&project, SMALL), [""; 0]);
    assert_eq!(
        groups(&project, &["--min-nodes", "18", "--renamed"]),
        ["a.py:1-5 b.py:1-5"]
    );

    let setter =
        |name| format!("def put(self, {name}):\n    check({name})\n    self.size = {name}\n");
    let project = Project::with(&[("a.py", &setter("size")), ("b.py", &setter("n"))]);
    assert_eq!(groups(&project, RENAMED), ["a.py:1-3 b.py:1-3"]);
}

#[test]
fn runs_of_statements_are_maximal_and_the_largest_saving_comes_first() {
    let one = "a = f(1, 2)\nb = g(a, 3)\n";
    let two = "c = h(b, 4)\nprint(c, a, b)\n";
    let project = Project::with(&[
        ("a.py", &format!("start()\n{one}{two}end()\n")),
        ("b.py", &format!("{one}{two}")),
        ("c.py", &format!("{one}other()\n")),
        ("d.py", &format!("other(1)\n{one}")),
    ]);
    assert_eq!(
        groups(&project, SMALL),
        ["a.py:2-3 b.py:1-2 c.py:1-2 d.py:2-3", "a.py:2-5 b.py:1-4"]
    );
}

#[test]
fn a_variable_is_renamed_apart_from_other_names_that_look_the_same() {
    for (ending, text) in [
        ("py", "def f(§):\n    x = g(size=§)\n    return x + §\n"),
        (
            "rs",
            "fn f<'size>(§: &'size u8) -> P { size!(§); P { size: §, x: 1 } }",
        ),
        (
            "java",
            "class A { int f(int §) { int x = size(); return x + §; } }",
        ),
    ] {
        let project = Project::with(&[]);
        for name in ["n", "size"] {
            project.write(format!("{name}.{ending}"), text.replace('§', name));
        }
        assert_eq!(
            groups(&project, &["--min-nodes", "19", "--renamed"]).len(),
            1,
            "{text}"
        );
    }
}

#[test]
fn fields_variants_arms_and_clauses_form_runs_too() {
    for (ending, frame, line) in [
        ("rs", "struct § { §: u8,\n¶}", "f#: Vec<u8>,\n"),
        ("rs", "enum § { §,\n¶}", "V#(u8, T),\n"),
        ("rs", "fn f() { match § { § => 0,\n¶} }", "# => g(#),\n"),
        ("py", "if §: §\n¶", "elif x == #: g()\n"),
    ] {
        let project = Project::with(&[]);
        let lines = (0..20)
            .map(|n| line.replace('#', &n.to_string()))
            .collect::<String>();
        for name in ["A", "B"] {
            project.write(
                format!("{name}.{ending}"),
                frame.replace('§', name).replace('¶', &lines),
            );
        }
        assert_eq!(
            groups(&project, &[]),
            [format!("A.{ending}:2-21 B.{ending}:2-21")]
        );
    }
}

#[cfg(unix)]
#[test]
fn a_link_is_no_copy() {
    let project = Project::with(&[("a.py", TOTAL)]);
    std::os::unix::fs::symlink("a.py", project.path("b.py")).unwrap();
    assert_eq!(
        groups(&project, &["--min-nodes", "12", "--follow"]),
        [""; 0]
    );
}

#[test]
fn imports_are_no_clones() {
    let lines = |line: fn(usize) -> String| (0..40).map(line).collect::<String>();
    let texts = [
        (
            "py",
            lines(|n| format!("from a.b import c{n}\n"))
                + "if TYPED:\n"
                + &lines(|n| format!("    import d{n}.e\n")),
        ),
        ("rs", lines(|n| format!("pub use a::b::{{c{n}, d}};\n"))),
        (
            "java",
            "package a.b;\n".to_owned() + &lines(|n| format!("import a.b.C{n};\n")),
        ),
    ];
    let project = Project::with(&[]);
    for (ending, text) in &texts {
        project.write(format!("a.{ending}"), text);
        project.write(format!("b.{ending}"), text);
    }
    assert_eq!(groups(&project, &[]), [""; 0]);
    assert_eq!(groups(&project, &["--renamed"]), [""; 0]);
}

#[test]
fn repetition_gives_few_groups_and_no_overlaps() {
    let project = Project::with(&[
        ("a.py", &"step(1, 2)\n".repeat(20_000)),
        ("b.py", &format!("x = {}1\n", "a + ".repeat(20_000))),
    ]);
    project.write("c.py", project.read("b.py"));
    for flags in [&[][..], &["--renamed"]] {
        let groups = groups(&project, flags);
        assert_eq!(groups.len(), 2);
        assert!(groups[0].starts_with("a.py:1-10 a.py:11-20 "));
        assert_eq!(groups[1], "b.py:1-1 c.py:1-1");
    }
}

#[test]
fn each_format_names_every_member() {
    let project = Project::with(&[("a.py", TOTAL), ("b c.py", &format!("\u{feff}{TOTAL}"))]);
    let run = |flag| project.run(&["clones", "--min-nodes", "12", flag]);
    let lines = "a.py:1:1: clone 1: 2 copies of 30 nodes, to line 5\nb c.py:1:1: clone 1: 2 copies of 30 nodes, to line 5\n";
    assert_eq!(run("--format=line").ok(), lines);
    run("--format=pretty").says(
        0,
        &[
            "2 copies of 30 nodes",
            "def total(items):",
            "a.py:1-5",
            "b c.py:1-5",
        ],
    );
    let sarif: Value = serde_json::from_str(&run("--format=sarif").ok()).unwrap();
    let related = &sarif["runs"][0]["results"][0]["relatedLocations"][0]["physicalLocation"];
    assert_eq!(related["artifactLocation"]["uri"], "b%20c.py");
    assert_eq!(related["region"]["endLine"], 5);
    let array: Value = serde_json::from_str(&run("--json=compact").ok()).unwrap();
    assert_eq!(array[0]["nodes"], 30);
    assert_eq!(array[0]["members"][1]["range"]["byteOffset"]["start"], 3);
    run("--format=github").says(2, &["sarif"]);
}

#[test]
fn an_index_spares_the_parse() {
    let project = Project::with(&[("a.py", TOTAL), ("b.py", &TOTAL.replace("item", "row"))]);
    let without = groups(&project, RENAMED);
    project.run(&["index"]).says(0, &["2 files"]);
    assert_eq!(groups(&project, RENAMED), without);
    assert_eq!(without.len(), 1);
    assert_eq!(project.run(&["clones", "--stats"]).row("files parsed"), "0");
}

/// A line `f(x)`, as the one-letter names of its function and its argument.
type Call = [u8; 2];

/// Some lines of one of the numbered files, counted from 0.
#[derive(Debug)]
struct Stretch {
    file: usize,
    lines: Range<usize>,
}

impl Stretch {
    /// Reads a member as `groups` lists it, such as `0.py:1-3`.
    fn parse(text: &str) -> Self {
        let numbers: Vec<usize> = text
            .split(['.', ':', '-'])
            .filter_map(|part| part.parse().ok())
            .collect();
        let [file, first, last] = numbers[..] else {
            panic!("{text}")
        };
        Self {
            file,
            lines: first - 1..last,
        }
    }

    fn overlaps_any(&self, group: &[Self]) -> bool {
        group.iter().any(|member| {
            member.file == self.file
                && member.lines.start < self.lines.end
                && self.lines.start < member.lines.end
        })
    }
}

/// A number for each name in the calls. Copies have the same numbers. With `renamed`, names
/// are numbered in the order in which they first occur, so that a renamed copy has them too.
fn canonical(calls: &[Call], renamed: bool) -> Vec<usize> {
    let mut numbers = BTreeMap::new();
    let mut code = Vec::new();
    for &name in calls.as_flattened() {
        if renamed {
            let next = numbers.len();
            code.push(*numbers.entry(name).or_insert(next));
        } else {
            code.push(name.into());
        }
    }
    code
}

/// Writes three files of twelve random calls, with `names` different names.
fn write_random_calls(project: &Project, seed: u64, names: u8) -> Vec<Vec<Call>> {
    let mut rng = Rng::with_seed(seed);
    let mut files = Vec::new();
    for number in 0..3 {
        let mut calls = Vec::new();
        let mut text = String::new();
        for _ in 0..12 {
            let function = b'a' + rng.u8(..names);
            let argument = b'a' + rng.u8(..names);
            calls.push([function, argument]);
            text += &format!("{}({})\n", function as char, argument as char);
        }
        project.write(format!("{number}.py"), text);
        files.push(calls);
    }
    files
}

/// Each line is a call of four nodes, so a copy of twelve nodes has at least three lines.
#[test]
fn groups_agree_with_a_comparison_of_all_runs() {
    let mut runs = Vec::new();
    for file in 0..3 {
        for start in 0..10 {
            let lines = start..start + 3;
            runs.push(Stretch { file, lines });
        }
    }
    let mut compared = 0;
    for seed in 0..60 {
        let renamed = seed % 2 == 1;
        let names = if renamed { 6 } else { 2 };
        let flags = if renamed { RENAMED } else { SMALL };
        let project = Project::with(&[]);
        let files = write_random_calls(&project, seed, names);
        let mut found: Vec<Vec<_>> = Vec::new();
        for group in groups(&project, flags) {
            found.push(group.split(' ').map(Stretch::parse).collect());
        }
        let code = |run: &Stretch| canonical(&files[run.file][run.lines.clone()], renamed);
        for group in &found {
            for member in group {
                assert_eq!(code(member), code(&group[0]), "seed {seed}: {group:?}");
            }
            for pair in group.windows(2) {
                let end = (pair[0].file, pair[0].lines.end);
                let next_start = (pair[1].file, pair[1].lines.start);
                assert!(end <= next_start, "seed {seed}");
            }
        }
        for one in &runs {
            for other in &runs {
                if one.file >= other.file || code(one) != code(other) {
                    continue;
                }
                let is_reported = found
                    .iter()
                    .any(|group| one.overlaps_any(group) && other.overlaps_any(group));
                assert!(is_reported, "seed {seed}: {one:?} {other:?} {found:?}");
                compared += 1;
            }
        }
    }
    assert!(compared > 200, "the input is too tame: {compared}");
}
