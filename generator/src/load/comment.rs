//! Tells a comment that describes the declaration below it from one that does not.

/// What a comment says about the declaration that it stands above, if anything.
/// `kind` is that declaration's element, such as `complexType`.
pub(super) fn description(comment: &str, kind: &str, is_top_level: bool) -> Option<String> {
    let text = comment.trim_matches(|c: char| c.is_whitespace() || "=*#-".contains(c));
    let is_ruled = ["===", "***", "###", "- - -"].iter().any(|rule| comment.contains(rule));
    let is_banner = is_top_level && is_ruled && text.split_whitespace().count() <= 4;
    let describes = !(text.is_empty() || is_banner || is_markup(text) || is_heading(text, kind, is_top_level));
    describes.then(|| text.to_owned())
}

/// Whether it is XSD that was commented out, whole or in part. Prose names a tag as `<create>`, with no more.
fn is_markup(text: &str) -> bool {
    let tags = text.match_indices('>').map(|(at, _)| text[..at].trim_end());
    text.starts_with('<') || text.contains("</") || tags.into_iter().any(|tag| tag.ends_with(['"', '\'', '/']))
}

/// Whether it speaks of the several declarations that follow, as `Utility types.` and `Start Signature` do.
fn is_heading(text: &str, kind: &str, is_top_level: bool) -> bool {
    let sentence = text.split_inclusive(['.', ':']).next().unwrap_or(text).to_lowercase();
    let words: Vec<&str> = sentence.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let is_plural =
        |word: &&str| ["elements", "types", "definitions", "commands", "responses", "messages"].contains(word);
    match words[..] {
        _ if !is_top_level => words.len() <= 2 && words.last().is_some_and(is_plural),
        ["start" | "begin" | "end", ..] if text.split_whitespace().nth(1).is_some_and(is_capitalized) => true,
        // A global element is one thing, where a type's children are several.
        _ if kind == "element" => {
            let subject = words.iter().take_while(|word| !["used", "that", "which", "for"].contains(word));
            subject.into_iter().any(is_plural)
                || ["child", "extensions"].iter().any(|first| words.first() == Some(first))
        }
        _ if sentence.contains("found in epp") => true,
        _ => {
            let is_of_one = sentence.contains('<')
                || (words.len() > 2 && words.contains(&"type"))
                || words.iter().any(|word| ["of", "child"].contains(word));
            !is_of_one && (words.contains(&"types") || words.last().is_some_and(is_plural))
        }
    }
}

fn is_capitalized(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}
