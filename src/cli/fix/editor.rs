//! Letting the user change a replacement in an editor.

use std::io::{self, Write};
use std::path::Path;
use std::process::Command;
use std::{env, fs};

const DEFAULT_EDITOR: &str = if cfg!(windows) { "notepad" } else { "vi" };

/// The text as the user has saved it. `file` gives the editor the language.
pub fn edit(text: &str, file: &Path) -> io::Result<String> {
    let extension = file.extension().unwrap_or_default().to_string_lossy();
    let mut draft = tempfile::Builder::new()
        .prefix("arbo-change-")
        .suffix(&format!(".{extension}"))
        .tempfile()?;
    writeln!(draft, "{text}")?;
    let draft = draft.into_temp_path();

    let setting = editor_setting();
    let words = shlex::split(&setting).unwrap_or_default();
    let Some((program, arguments)) = words.split_first() else {
        return Err(failure(&setting, "is no command"));
    };
    let status = Command::new(program).args(arguments).arg(&draft).status();
    match status {
        Ok(status) if status.success() => {}
        Ok(status) => return Err(failure(&setting, &format!("ended with {status}"))),
        Err(error) => return Err(failure(&setting, &format!("did not start: {error}"))),
    }
    let mut saved = fs::read_to_string(&draft)?;
    if saved.ends_with('\n') {
        saved.pop();
    }
    Ok(saved)
}

fn editor_setting() -> String {
    let mut settings = ["VISUAL", "EDITOR"].into_iter().flat_map(env::var);
    let first = settings.find(|setting| !setting.trim().is_empty());
    first.unwrap_or_else(|| DEFAULT_EDITOR.to_owned())
}

fn failure(editor: &str, what: &str) -> io::Error {
    io::Error::other(format!(
        "the editor `{editor}` {what}; VISUAL or EDITOR names another"
    ))
}
