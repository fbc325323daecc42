//! Turns a schema's prose into doc comments in which it stays plain text.

use proc_macro2::TokenStream;
use quote::quote;

use crate::resolve::model::{Facets, UNBOUNDED};
use crate::shape::code::Ty;

const WIDTH: usize = 92;

/// What rustc refuses in a comment, or a reader could not see there.
fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{AD}' | '\u{FEFF}')
}

pub(super) fn visible(text: &str) -> String {
    text.chars().map(|c| if is_invisible(c) { c.escape_default().to_string() } else { c.into() }).collect()
}

/// `text` as a Markdown code span, which wrapping leaves whole.
pub(super) fn code(text: &str) -> String {
    if text.trim().is_empty() {
        return format!("`{text:?}`").replace(' ', "\0");
    }
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, pad) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{fence}{pad}{}{pad}{fence}", visible(text)).replace(' ', "\0")
}

/// A default value as Rust has it, where that is not the schema's spelling.
pub(super) fn default_value(ty: &Ty, text: &str) -> String {
    code(match (ty.within("xsd::Defaulted").unwrap_or(ty), text) {
        (Ty::Known("bool"), "0") => "false",
        (Ty::Known("bool"), "1") => "true",
        _ => text,
    })
}

/// One word of prose, with whatever Markdown would act on escaped.
fn word(word: &str) -> String {
    let word = visible(word);
    if let Some(start) = word.find("http://").or(word.find("https://")) {
        let url = word[start..].trim_end_matches(['.', ',', ';', ':', ')', '>', ']', '"']);
        return format!("{}{}{}", escaped(&word[..start]), code(url), escaped(&word[start + url.len()..]));
    }
    escaped(&word)
}

fn escaped(word: &str) -> String {
    let mut out = String::new();
    for (at, c) in word.char_indices() {
        let within_word =
            word[..at].ends_with(char::is_alphanumeric) && word[at + c.len_utf8()..].starts_with(char::is_alphanumeric);
        if r"\`*[]<>|~&".contains(c) || (c == '_' && !within_word) {
            out.push('\\');
        }
        out.push(c);
    }
    out
}

/// A word that begins a line, where it could also begin a list, a heading or a rule.
fn leading(word: &str) -> String {
    let digits = word.trim_start_matches(|c: char| c.is_ascii_digit());
    match digits {
        "." | ")" if digits.len() < word.len() => format!("{}\\{digits}", &word[..word.len() - 1]),
        _ if word.starts_with(['-', '+', '#', '=']) => format!("\\{word}"),
        _ => word.into(),
    }
}

/// A word without its case, its punctuation and a final `s`.
fn gist(word: &str) -> String {
    word.to_lowercase().trim_matches(|c: char| !c.is_alphanumeric()).trim_end_matches(['s', '\'']).into()
}

/// Whether `said` has two in five of a sentence's longer words. The type's `The domain names to check`
/// so rewords the element's `Asks whether domain names are free`.
fn rewords(sentence: &[String], said: &[Vec<String>]) -> bool {
    let longer: Vec<&String> = sentence.iter().filter(|word| word.len() > 3).collect();
    let shared = longer.iter().filter(|word| said.iter().any(|earlier| earlier.contains(word))).count();
    shared > 1 && shared * 5 >= longer.len() * 2
}

/// Paragraphs of Markdown.
#[derive(Default)]
pub(super) struct Docs(Vec<String>);

impl Docs {
    /// Adds a schema's own texts, such as an element's and then its type's. A later one goes without the
    /// sentences that an earlier one has, and without its opening sentence if that only rewords them.
    pub fn prose<'a>(mut self, texts: impl IntoIterator<Item = &'a String>) -> Self {
        let mut said: Vec<Vec<String>> = Vec::new();
        for text in texts {
            let (lines, earlier): (Vec<&str>, _) = (text.lines().map(str::trim).collect(), said.len());
            for paragraph in lines.split(|line| line.is_empty()) {
                let words: Vec<&str> = paragraph.iter().flat_map(|line| line.split_whitespace()).collect();
                let mut kept = Vec::new();
                for sentence in
                    words.chunk_by(|last, next| !(last.ends_with('.') && next.starts_with(char::is_uppercase)))
                {
                    let gist: Vec<String> = sentence.iter().map(|text| gist(text)).collect();
                    if !(said[..earlier].contains(&gist) || (said.len() == earlier && rewords(&gist, &said))) {
                        kept.extend(sentence.iter().map(|text| word(text)));
                    }
                    said.push(gist);
                }
                self = self.and(kept.join(" "));
            }
        }
        self
    }

    /// Adds our own Markdown.
    pub fn and(mut self, markdown: impl Into<String>) -> Self {
        self.0.extend(Some(markdown.into()).filter(|markdown| !markdown.trim().is_empty()));
        self
    }

    pub fn tokens(&self) -> TokenStream {
        let mut lines: Vec<String> = Vec::new();
        for paragraph in &self.0 {
            let first = lines.len() + usize::from(!lines.is_empty());
            lines.resize(first, String::new());
            for word in paragraph.split_whitespace() {
                match lines[first..].last_mut() {
                    Some(line) if line.chars().count() + word.chars().count() < WIDTH => line.extend([" ", word]),
                    _ => lines.push(format!(" {}", leading(word))),
                }
            }
        }
        let lines = lines.iter().map(|line| line.replace('\0', " "));
        quote!(#(#[doc = #lines])*)
    }
}

/// A count of occurrences in words, unless the field's type says it all.
pub(super) fn occurrences(min: u32, max: u32) -> String {
    match (min, max) {
        (_, 1) | (0, UNBOUNDED) => String::new(),
        (1, UNBOUNDED) => ", at least once".into(),
        (min, UNBOUNDED) => format!(", at least {min} times"),
        (0, max) => format!(", up to {max} times"),
        (min, max) if min == max => format!(", {min} times"),
        (min, max) => format!(", {min} to {max} times"),
    }
}

/// The facets in words. `unit` is what a length counts.
pub(super) fn facets(facets: &Facets, unit: &str) -> String {
    let count = |count: u64| format!("{count} {unit}{}", if count == 1 { "" } else { "s" });
    let mut parts = Vec::new();
    parts.extend(match (facets.length, facets.min_length, facets.max_length) {
        (Some(length), ..) => Some(format!("exactly {}", count(length))),
        (_, Some(min), Some(max)) => Some(format!("{min} to {}", count(max))),
        (_, Some(min), None) => Some(format!("at least {}", count(min))),
        (_, None, max) => max.map(|max| format!("at most {}", count(max))),
    });
    match (&facets.lower, &facets.upper) {
        (Some(lower), Some(upper)) if lower.inclusive && upper.inclusive => {
            parts.push(format!("from {} to {}", lower.value, upper.value))
        }
        (lower, upper) => {
            parts.extend(
                lower
                    .iter()
                    .map(|bound| format!("{} {}", if bound.inclusive { "at least" } else { "above" }, bound.value)),
            );
            parts.extend(
                upper
                    .iter()
                    .map(|bound| format!("{} {}", if bound.inclusive { "at most" } else { "below" }, bound.value)),
            );
        }
    }
    parts.extend(facets.total_digits.map(|digits| format!("at most {digits} digits")));
    parts.extend(facets.fraction_digits.map(|digits| format!("at most {digits} digits after the point")));
    parts.extend(facets.patterns.iter().map(|pattern| format!("matching {}", code(&pattern.source))));
    if !facets.enumeration.is_empty() {
        parts.push(format!(
            "one of {}",
            facets.enumeration.iter().map(|listed| code(&listed.value)).collect::<Vec<_>>().join(", ")
        ));
    }
    parts.join(", ")
}
