//! Turns a file's bytes into text, by its byte-order mark and declared encoding.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// Why the bytes are not text, with a best reading for the message to point into.
pub(super) struct Misread {
    pub text: String,
    pub offset: usize,
    pub message: String,
}

fn declared(text: &str) -> Option<&str> {
    let (declaration, _) = text.trim_start().strip_prefix("<?xml")?.split_once('>')?;
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}

pub(super) fn decode(bytes: &[u8]) -> Result<String, Misread> {
    let (marked, bytes) = match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, len)), _) => (encoding, &bytes[len..]),
        (None, [b'<', 0, ..]) => (UTF_16LE, bytes),
        (None, [0, b'<', ..]) => (UTF_16BE, bytes),
        (None, _) => (UTF_8, bytes),
    };
    let (text, malformed) = marked.decode_without_bom_handling(bytes);
    let label = declared(&text).unwrap_or(marked.name()).to_owned();
    let misread = |offset: Option<usize>, message: String| {
        Err(Misread { text: text.to_string(), offset: offset.unwrap_or(0), message })
    };
    let encoding =
        match Encoding::for_label_no_replacement(label.to_lowercase().replace("latin-1", "latin1").as_bytes()) {
            _ if text.starts_with('\0') || text.starts_with("<\0") => {
                return misread(None, "the encoding UTF-32 is not supported".into());
            }
            Some(encoding) => encoding,
            None => return misread(text.find(&label), format!("the encoding `{label}` is not known")),
        };
    let is_wide = |encoding| encoding == UTF_16LE || encoding == UTF_16BE;
    let mislabelled = || format!("the declared encoding is {label}, but the bytes are {}", marked.name());
    // Editors leave `UTF-8` in the declaration when they save as UTF-16, and the bytes leave no doubt.
    let text = if encoding == UTF_8 || (is_wide(marked) && is_wide(encoding)) {
        Some(text.to_string()).filter(|_| !malformed)
    } else if is_wide(marked) || is_wide(encoding) || (!malformed && !text.is_ascii()) {
        return misread(text.find(&label), mislabelled());
    } else {
        encoding.decode_without_bom_handling_and_without_replacement(bytes).map(String::from)
    };
    match text {
        Some(text) => Ok(text.replace("\r\n", "\n").replace('\r', "\n")),
        None => {
            let text = marked.decode_without_bom_handling(bytes).0;
            let message = format!(
                "the bytes are not valid in the encoding {label}; save the file as UTF-8 or declare its encoding"
            );
            misread(text.find(char::REPLACEMENT_CHARACTER), message)
        }
    }
}
