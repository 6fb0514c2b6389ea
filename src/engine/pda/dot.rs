//! The automaton as a Graphviz graph.

use super::automaton::{Automaton, State};
use crate::tree::Alphabet;

impl Automaton {
    /// A dashed edge reads an opening symbol and pushes its source. A solid edge leaves the state
    /// that a bar pops; `↑ 4` means that state 4 was active at that bar.
    pub fn dot(&self, name: &str, alphabet: &Alphabet) -> String {
        let mut lines = Vec::new();
        let mut edge = |from: State, to: State, label: &str, style: &str| {
            lines.push((
                from,
                format!(
                    "{} -> {} [label={}, style={style}]",
                    from.index(),
                    to.index(),
                    quoted(label)
                ),
            ));
        };
        for &(from, label) in &self.expected {
            edge(
                from,
                self.first_states[&label],
                &alphabet.display(label),
                "dashed",
            );
        }
        for (&(from, end), returns) in &self.returns {
            for way in returns {
                let ends: Vec<_> = [end]
                    .iter()
                    .chain(&way.also)
                    .map(|state| state.index().to_string())
                    .collect();
                edge(from, way.to, &format!("↑ {}", ends.join(" & ")), "solid");
            }
        }
        for (index, exits) in self.exits.iter().enumerate() {
            let from = State::at(index);
            exits
                .free
                .iter()
                .for_each(|&to| edge(from, to, "ε", "dotted"));
            exits
                .hole
                .iter()
                .for_each(|&to| edge(from, to, "$", "solid"));
            if self.loops.contains(index) {
                edge(from, from, "$$$", "solid");
            }
        }
        lines.extend(
            self.accepting
                .ones()
                .map(|state| (State::at(state), format!("{state} [shape=doublecircle]"))),
        );
        lines.sort();
        let body: String = lines
            .iter()
            .map(|(_, line)| format!("  {line}\n"))
            .collect();
        format!(
            "digraph {} {{\n  rankdir=LR\n  node [shape=circle]\n{body}}}\n",
            quoted(name)
        )
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
