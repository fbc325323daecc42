//! Says why a text is not well-formed XML, in words that lead to the fix.

use roxmltree::Error;

use crate::diagnostic::{Diagnostics, Span};

pub(super) fn report(error: &Error, text: &str, source: usize, diagnostics: &mut Diagnostics) {
    let position = error.pos();
    let line_start: usize = text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
    let column: usize = text[line_start..].chars().take(position.col as usize - 1).map(char::len_utf8).sum();
    let is_cut_short = matches!(error, Error::UnclosedRootNode | Error::UnexpectedEndOfStream | Error::NoRootNode);
    let start = if is_cut_short { text.trim_end().len().saturating_sub(1) } else { line_start + column };
    let span = Span { source, start, end: start + 1 };
    if text.trim().is_empty() {
        diagnostics.error(span, "the file is empty");
        return;
    }
    let before = text.get(..start).unwrap_or("");
    let is_whole = || {
        let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
        roxmltree::Document::parse_with_options(before, options).is_ok()
    };
    let (cause, help) = match error {
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream => {
            ("the file ends before its root element is closed".into(), None)
        }
        Error::UnexpectedDeclaration(_) => (
            "nothing may come before the XML declaration, not even a comment or a blank line".into(),
            Some("move `<?xml …?>` to the very start of the file, or take it out"),
        ),
        Error::UnknownToken(_) if is_whole() => {
            let end_tag = before.rfind("</").and_then(|at| before[at..].split_inclusive('>').next());
            let what = if text[start..].starts_with('<') { "markup" } else { "text" };
            let cause = format!("there is {what} after `{}`", end_tag.unwrap_or("<schema/>"));
            (cause, Some("take it out: only comments may follow the root element"))
        }
        Error::UnknownToken(_) if !text[start..].starts_with('<') => (
            "there is text before the root element".into(),
            Some("take it out: only the XML declaration, comments and a DOCTYPE may come first"),
        ),
        _ => (
            error.to_string().replace(&format!(" at {position}"), ""),
            matches!(error, Error::UnknownEntityReference(..))
                .then_some("declare it with its text in the file's own DOCTYPE: external entities are never fetched"),
        ),
    };
    let diagnostic = diagnostics.error(span, format!("not well-formed XML: {cause}"));
    if let Some(help) = help {
        diagnostic.help(help);
    }
}
