//! The automaton as a Graphviz graph.

use super::automaton::{Automaton, Return, State};
use crate::tree::Alphabet;

/// One line of the graph. Lines are sorted, so that the order of a hash table does not show.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct GraphLine {
    state: State,
    text: String,
}

impl GraphLine {
    fn edge(from: State, to: State, label: &str, style: &str) -> Self {
        let source = from.index();
        let target = to.index();
        let label = quoted(label);
        Self {
            state: from,
            text: format!("{source} -> {target} [label={label}, style={style}]"),
        }
    }

    fn accepting(state: State) -> Self {
        Self {
            state,
            text: format!("{} [shape=doublecircle]", state.index()),
        }
    }
}

impl Automaton {
    /// A dashed edge reads an opening symbol and pushes its source. A solid edge leaves the state
    /// that a bar pops; `↑ 4` means that state 4 was active at that bar.
    pub fn dot(&self, name: &str, alphabet: &Alphabet) -> String {
        let mut lines = self.graph_lines(alphabet);
        lines.sort();
        let mut graph = format!("digraph {} {{\n", quoted(name));
        graph += "  rankdir=LR\n";
        graph += "  node [shape=circle]\n";
        for line in lines {
            graph += &format!("  {}\n", line.text);
        }
        graph + "}\n"
    }

    fn graph_lines(&self, alphabet: &Alphabet) -> Vec<GraphLine> {
        let mut lines = Vec::new();
        for &(from, label) in &self.expected {
            let first = self.first_states[&label];
            let label = alphabet.display(label);
            lines.push(GraphLine::edge(from, first, &label, "dashed"));
        }
        for (&(from, end), returns) in &self.returns {
            for way in returns {
                let label = return_label(end, way);
                lines.push(GraphLine::edge(from, way.to, &label, "solid"));
            }
        }
        for (index, exits) in self.exits.iter().enumerate() {
            let from = State::at(index);
            for &to in &exits.free {
                lines.push(GraphLine::edge(from, to, "ε", "dotted"));
            }
            if let Some(to) = exits.hole {
                lines.push(GraphLine::edge(from, to, "$", "solid"));
            }
            if self.loops.contains(index) {
                lines.push(GraphLine::edge(from, from, "$$$", "solid"));
            }
            if self.rising.contains(index) {
                lines.push(GraphLine::edge(from, from, "↑", "solid"));
            }
            if self.accepting.contains(index) {
                lines.push(GraphLine::accepting(from));
            }
        }
        lines
    }
}

fn return_label(end: State, way: &Return) -> String {
    let mut label = format!("↑ {}", end.index());
    for state in &way.also {
        label += &format!(" & {}", state.index());
    }
    label
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
