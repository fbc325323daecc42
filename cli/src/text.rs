//! Reads the text of a file that declares no encoding.

use std::borrow::Cow;

use encoding_rs::Encoding;

/// UTF-8, or UTF-16 with a byte-order mark, which is how Windows PowerShell saves what a command prints.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((encoding_rs::UTF_8, 0));
    let text = &bytes[mark..];
    encoding.decode_without_bom_handling_and_without_replacement(text).ok_or_else(|| {
        if encoding != encoding_rs::UTF_8 {
            return "the input has the byte-order mark of UTF-16, but is not valid in that encoding".into();
        }
        let line = text[..Encoding::utf8_valid_up_to(text)].split(|&byte| byte == b'\n').count();
        format!("line {line}: the bytes are not valid UTF-8; save the file as UTF-8")
    })
}
