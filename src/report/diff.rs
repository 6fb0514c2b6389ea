//! Unified diffs of the stored bytes, so that `git apply` and `patch` accept them.

use std::io::{self, Write};
use std::path::{Component, Path};

use similar::{Algorithm, DiffOp, DiffTag, capture_diff_slices, group_diff_ops};

use super::printable;
use crate::rewrite::Edit;
use crate::source::Source;

#[derive(Clone, Copy, Debug)]
pub struct DiffStyle {
    pub context: usize,
    pub colour: bool,
    /// Whether people read it, rather than a program: the text is then decoded and made printable.
    pub is_for_people: bool,
}

pub fn write_diff(
    path: &Path,
    source: &Source,
    edits: &[Edit],
    style: DiffStyle,
    output: &mut dyn Write,
) -> io::Result<()> {
    if edits.is_empty() {
        return Ok(());
    }
    let decoded = style
        .is_for_people
        .then(|| Source::from_text(source.code().into_owned()));
    let source = decoded.as_ref().unwrap_or(source);
    let result = crate::rewrite::apply(source, edits);
    let (old, new) = (lines(source.stored()), lines(&result));
    let mut line = |colour: &str, sign: &str, bytes: &[u8]| {
        let text = bytes.strip_suffix(b"\n").unwrap_or(bytes);
        let shown = style
            .is_for_people
            .then(|| printable(String::from_utf8_lossy(text).trim_end_matches('\r')).into_owned());
        let (on, off) = if style.colour && !colour.is_empty() {
            (colour, "\x1b[0m")
        } else {
            ("", "")
        };
        output.write_all(
            &[
                on.as_bytes(),
                sign.as_bytes(),
                shown.as_ref().map_or(text, String::as_bytes),
                off.as_bytes(),
                b"\n",
            ]
            .concat(),
        )?;
        if text.len() == bytes.len() {
            output.write_all(b"\\ No newline at end of file\n")
        } else {
            Ok(())
        }
    };
    for (sign, side) in [("--- ", "a"), ("+++ ", "b")] {
        line("\x1b[1m", sign, (name(side, path) + "\n").as_bytes())?;
    }
    for hunk in group_diff_ops(steps(source, edits, &old, &new), style.context) {
        let (Some(first), Some(last)) = (hunk.first(), hunk.last()) else {
            continue;
        };
        let range = |start: usize, end: usize| {
            format!("{},{}", start + usize::from(end > start), end - start)
        };
        let (before, after) = (
            range(first.old_range().start, last.old_range().end),
            range(first.new_range().start, last.new_range().end),
        );
        line(
            "\x1b[36m",
            "",
            format!("@@ -{before} +{after} @@\n").as_bytes(),
        )?;
        for step in &hunk {
            if step.tag() == DiffTag::Equal {
                old[step.old_range()]
                    .iter()
                    .try_for_each(|text| line("", " ", text))?;
            } else {
                old[step.old_range()]
                    .iter()
                    .try_for_each(|text| line("\x1b[31m", "-", text))?;
                new[step.new_range()]
                    .iter()
                    .try_for_each(|text| line("\x1b[32m", "+", text))?;
            }
        }
    }
    Ok(())
}

fn lines(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n').collect()
}

/// Compares only the lines around each edit, so that many edits stay linear.
fn steps(source: &Source, edits: &[Edit], old: &[&[u8]], new: &[&[u8]]) -> Vec<DiffOp> {
    const LARGE: usize = 2000;
    let (stored, newlines) = (source.stored(), |bytes: &[u8]| {
        memchr::memchr_iter(b'\n', bytes).count()
    });
    // Ranges of old and new lines, apart and in order.
    let mut regions: Vec<[usize; 4]> = Vec::new();
    let (mut offset, mut old_line, mut new_line) = (0, 0, 0);
    for edit in edits {
        let (start, end) = (
            source.stored_offset(edit.span.start),
            source.stored_offset(edit.span.end),
        );
        let same = newlines(&stored[offset..start]);
        let (old_start, new_start) = (old_line + same, new_line + same);
        (offset, old_line, new_line) = (
            end,
            old_start + newlines(&stored[start..end]),
            new_start + newlines(&source.encode(&edit.text).unwrap_or_default()),
        );
        let [old_start, _, new_start, _] = regions
            .pop_if(|last| last[1] >= old_start)
            .unwrap_or([old_start, 0, new_start, 0]);
        regions.push([
            old_start,
            (old_line + 1).min(old.len()),
            new_start.min(new.len()),
            (new_line + 1).min(new.len()),
        ]);
    }
    let mut steps = Vec::new();
    let mut push = |is_equal: bool, old_len: usize, new_len: usize| {
        let (old_index, new_index) = steps.last().map_or((0, 0), |last: &DiffOp| {
            (last.old_range().end, last.new_range().end)
        });
        match steps.last_mut() {
            Some(DiffOp::Equal { len, .. }) if is_equal => *len += old_len,
            _ if old_len + new_len == 0 => {}
            _ if is_equal => steps.push(DiffOp::Equal {
                old_index,
                new_index,
                len: old_len,
            }),
            _ => steps.push(DiffOp::Replace {
                old_index,
                old_len,
                new_index,
                new_len,
            }),
        }
    };
    let mut done = 0;
    for [old_start, old_end, new_start, new_end] in regions {
        push(true, old_start - done, old_start - done);
        if old_end - old_start > LARGE {
            push(false, old_end - old_start, new_end - new_start);
        } else {
            for step in capture_diff_slices(
                Algorithm::Myers,
                &old[old_start..old_end],
                &new[new_start..new_end],
            ) {
                push(
                    step.tag() == DiffTag::Equal,
                    step.old_range().len(),
                    step.new_range().len(),
                );
            }
        }
        done = old_end;
    }
    push(true, old.len() - done, old.len() - done);
    steps
}

/// The path as git writes it: from the working directory, past any link, and quoted if need be.
fn name(side: &str, path: &Path) -> String {
    let real = path
        .canonicalize()
        .ok()
        .zip(Path::new(".").canonicalize().ok());
    let path = real
        .as_ref()
        .and_then(|(real, here)| real.strip_prefix(here).ok())
        .unwrap_or(path);
    let parts = path
        .components()
        .filter(|part| matches!(part, Component::Normal(_) | Component::ParentDir));
    let bytes: Vec<u8> = side
        .bytes()
        .chain(parts.flat_map(|part| {
            b"/".iter()
                .chain(part.as_os_str().as_encoded_bytes())
                .copied()
        }))
        .collect();
    match String::from_utf8(bytes.clone()) {
        Ok(plain) if printable(&plain) == plain && !plain.contains(['"', '\\', '\t']) => {
            format!("{plain}{}", if plain.contains(' ') { "\t" } else { "" })
        }
        _ => {
            let quote = |&byte: &u8| {
                if byte.is_ascii_graphic() && !b"\"\\".contains(&byte) {
                    char::from(byte).to_string()
                } else {
                    format!("\\{byte:03o}")
                }
            };
            format!("\"{}\"", bytes.iter().map(quote).collect::<String>())
        }
    }
}
