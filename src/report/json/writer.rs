//! Laying records out in one of the three JSON formats.

use std::io::{self, Write};

use serde::Serialize;

use super::record::MatchRecord;
use crate::report::finding::FileReport;
use crate::report::format::{Format, Frame};

/// The brackets and commas of an array. A stream has none.
pub fn frame(format: Format) -> Frame {
    match format {
        Format::JsonCompact => Frame {
            opening: "[".into(),
            separator: ",",
            closing: "]\n",
            empty: "[]\n".into(),
        },
        Format::JsonPretty => Frame {
            opening: "[\n".into(),
            separator: ",\n",
            closing: "\n]\n",
            empty: "[]\n".into(),
        },
        _ => Frame::default(),
    }
}

pub fn write(format: Format, report: &FileReport<'_>, output: &mut dyn Write) -> io::Result<()> {
    let separator = frame(format).separator;
    // Serde writes in tiny pieces, which are cheaper to gather here than to send through `dyn`.
    let mut buffer = Vec::new();
    for (index, finding) in report.findings.iter().enumerate() {
        buffer.clear();
        if index > 0 {
            buffer.extend_from_slice(separator.as_bytes());
        }
        serialise(format, &MatchRecord::of(report, finding), &mut buffer)?;
        output.write_all(&buffer)?;
    }
    Ok(())
}

/// Appends one record to the buffer.
pub fn serialise(format: Format, record: &impl Serialize, buffer: &mut Vec<u8>) -> io::Result<()> {
    if format == Format::JsonPretty {
        serde_json::to_writer_pretty(&mut *buffer, record)?;
    } else {
        serde_json::to_writer(&mut *buffer, record)?;
    }
    if format == Format::JsonStream {
        buffer.push(b'\n');
    }
    Ok(())
}
