//! From the flags that choose rules to the rules themselves.

use regex::Regex;

use super::args::RuleArguments;
use super::console::Console;
use crate::engine::Engine;
use crate::report::Message;
use crate::rule::{Config, RuleSet, nearest};
use crate::search::CompiledRules;

/// The configuration and the rules. Their warnings are shown here.
pub fn load(
    arguments: &RuleArguments,
    engine: Engine,
    console: &Console,
) -> Result<CompiledRules, Message> {
    let config = config(arguments)?;
    let mut rules = RuleSet::load(&config, &arguments.rules)?;
    if let Some(filter) = &arguments.filter {
        keep_matching(&mut rules, filter)?;
    }
    let compiled = CompiledRules::new(config, rules, engine)?;
    for warning in compiled.warnings() {
        console.warn(warning);
    }
    Ok(compiled)
}

fn config(arguments: &RuleArguments) -> Result<Config, Message> {
    if let Some(path) = &arguments.config {
        return Ok(Config::read(path)?);
    }
    let here = std::env::current_dir().map_err(|error| {
        Message::error(
            format!("the working directory is lost: {error}"),
            "Change to one that exists.",
        )
    })?;
    Ok(Config::find(&here)?)
}

fn keep_matching(rules: &mut RuleSet, filter: &Regex) -> Result<(), Message> {
    let ids = rules.headers().map(|rule| rule.id.as_str());
    let help = nearest(filter.as_str(), ids);
    rules.retain(|id| filter.is_match(id));
    if rules.is_empty() && !filter.is_match("unused-suppression") {
        let title = format!("no rule's id matches `{filter}`");
        return Err(Message::error(title, help));
    }
    Ok(())
}
