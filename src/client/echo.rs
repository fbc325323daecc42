//! Hides a command's passwords and other secrets where the registry quotes them, which no element's name gives away.

use std::cmp::Reverse;

use super::skim::{Tag, start_tags};
use crate::Catalog;
use crate::wire::secret::{REDACTED, is_secret_name, listed_secrets};

/// A shorter password is in too many ordinary words, so it is hidden only where it is a word of its own.
const DISTINCTIVE: usize = 6;

#[derive(Clone, Default)]
pub(super) struct Passwords {
    /// Each password of a frame as it may be printed: plain, as XML and as `Debug` escapes it.
    spellings: Vec<String>,
    /// The frame's other values that have a password in them. A gap in a known name would give that away.
    public: Vec<String>,
}

impl Passwords {
    pub fn of(frame: &[u8], catalog: &Catalog) -> Self {
        let listed = listed_secrets(catalog);
        let is_secret = &|local: &str| is_secret_name(local) || listed.contains(&local);
        let text = String::from_utf8_lossy(frame);
        let values = |secret| {
            let of_tag = move |tag: Tag<'_>| {
                let attributes =
                    tag.attributes().filter(|(name, _)| secret && is_secret(name.rsplit(':').next().unwrap_or(name)));
                let text = (is_secret(tag.local) == secret).then(|| tag.text().0);
                attributes.map(|(_, value)| value.into_owned()).chain(text).collect::<Vec<_>>()
            };
            start_tags(&text).flat_map(of_tag).map(|value| value.trim().to_owned()).filter(|value| !value.is_empty())
        };
        let mut spellings = Vec::new();
        for password in values(true) {
            let quoted = format!("{password:?}");
            let in_xml =
                [quick_xml::escape::escape, quick_xml::escape::partial_escape, quick_xml::escape::minimal_escape];
            spellings.extend(in_xml.map(|escape| escape(password.as_str()).into_owned()));
            spellings.extend([&password, &quoted[1..quoted.len() - 1]].map(str::to_owned));
        }
        // An old password may be the beginning of the new one.
        spellings.sort_by(|a, b| (Reverse(a.len()), a).cmp(&(Reverse(b.len()), b)));
        spellings.dedup();
        let has_password = |value: &String| spellings.iter().any(|own| own != value && value.contains(own));
        let public = if spellings.is_empty() { Vec::new() } else { values(false).filter(has_password).collect() };
        Self { spellings, public }
    }

    pub fn is_empty(&self) -> bool {
        self.spellings.is_empty()
    }

    pub fn scrub(&self, text: String) -> String {
        self.spellings.iter().fold(text, |text, password| {
            let (mut scrubbed, mut done) = (String::new(), 0);
            for (at, _) in text.match_indices(password).filter(|&(at, _)| self.is_quoted(password, &text, at)) {
                scrubbed.extend([&text[done..at], REDACTED]);
                done = at + password.len();
            }
            scrubbed + &text[done..]
        })
    }

    /// Whether what reads as `password` at this place of `text` is there as the password.
    fn is_quoted(&self, password: &str, text: &str, at: usize) -> bool {
        let (before, after) = (&text[..at], &text[at + password.len()..]);
        let is_within = |value: &String| {
            let mut places = value.match_indices(password).map(|(start, _)| value.split_at(start));
            places.any(|(head, tail)| before.ends_with(head) && text[at..].starts_with(tail))
        };
        // In `Debug`'s text, a letter after a backslash is a line break or a tab.
        let follows_letter = before.strip_suffix(char::is_alphanumeric).is_some_and(|rest| !rest.ends_with('\\'));
        let is_in_word = follows_letter || after.starts_with(char::is_alphanumeric);
        !(self.public.iter().any(is_within) || (is_in_word && password.chars().count() < DISTINCTIVE))
    }
}
