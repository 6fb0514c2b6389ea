//! The files of a run, each with its stored tree if an index has one.

use super::args::WorkArguments;
use super::console::Console;
use super::inputs::Inputs;
use crate::driver::{Consulted, FileJob, consult, on_threads};
use crate::index::{LookupMethod, Store};
use crate::language::Language;
use crate::search::CompiledPatterns;
use crate::source::{FileError, Input, WalkBudget};

/// An update is suggested if at least this many files are stale, and at least one in so many.
const FEW_STALE_FILES: usize = 3;
const STALE_ONE_IN: usize = 5;

pub struct Jobs<'a> {
    pub files: Box<dyn Iterator<Item = Result<FileJob, FileError>> + Send + 'a>,
    /// The ways in which indexes were searched.
    pub methods: Vec<LookupMethod>,
}

/// `choose` may drop an input or give it a language. `compiled` is as for [`consult`].
pub fn jobs<'a, 'q>(
    inputs: &'a Inputs,
    choose: impl Fn(Input) -> Option<Input> + Send + 'a,
    work: &WorkArguments,
    compiled: impl Fn(Language) -> Option<&'q CompiledPatterns> + Send,
    console: &Console,
) -> Jobs<'a> {
    let stores = if work.no_index {
        Vec::new()
    } else {
        Store::serving_any(inputs.paths())
    };
    let threads = inputs.threads(work.threads);
    let chosen = |budget| {
        let all = inputs.iter(budget);
        all.filter_map(move |input| input.map(&choose).transpose())
    };
    if stores.is_empty() {
        let files = chosen(WalkBudget::streaming(threads)).map(|input| input.map(FileJob::from));
        return Jobs {
            files: Box::new(files),
            methods: Vec::new(),
        };
    }
    let all = chosen(WalkBudget::whole(threads)).collect();
    let consulted = on_threads(threads, || consult(&stores, all, inputs.read, compiled));
    for (store, error) in &consulted.problems {
        let folder = store.source.display();
        console.say(
            "warning",
            format!("the index of {folder} is passed over: {error}. `arbo index` builds it again."),
        );
    }
    if consulted.problems.is_empty() && !inputs.goes_beyond_defaults() {
        suggest_update(&consulted, &stores, console);
    }
    Jobs {
        files: Box::new(consulted.jobs.into_iter()),
        methods: consulted.methods,
    }
}

fn suggest_update(consulted: &Consulted, stores: &[Store], console: &Console) {
    let Consulted { stale, sources, .. } = *consulted;
    if stale < FEW_STALE_FILES || STALE_ONE_IN * stale < sources {
        return;
    }
    let command = |store: &Store| format!("`arbo index {}`", store.source.display());
    let commands = stores.iter().map(command).collect::<Vec<_>>().join(" or ");
    console.say(
        "note",
        format!("{stale} of {sources} files are not in the index as they are now. {commands} updates it."),
    );
}
