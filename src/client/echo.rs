//! Hides a command's passwords where the registry quotes them, which no element's name gives away.

use super::skim::start_tags;
use crate::wire::secret::{REDACTED, is_secret_name};

/// Each password of a frame as it may be printed: plain, as XML and as `Debug` escapes it.
#[derive(Clone, Default)]
pub(super) struct Passwords(Vec<String>);

impl Passwords {
    pub fn of(frame: &[u8]) -> Self {
        let text = String::from_utf8_lossy(frame);
        let passwords = start_tags(&text).filter(|tag| is_secret_name(tag.local)).map(|tag| tag.text().0);
        let mut spellings = Vec::new();
        for password in passwords.filter(|password| !password.trim().is_empty()) {
            let (password, quoted) = (password.trim(), format!("{:?}", password.trim()));
            let in_xml =
                [quick_xml::escape::escape, quick_xml::escape::partial_escape, quick_xml::escape::minimal_escape];
            spellings.extend(in_xml.map(|escape| escape(password).into_owned()));
            spellings.extend([password, &quoted[1..quoted.len() - 1]].map(str::to_owned));
        }
        // An old password may be the beginning of the new one.
        spellings.sort_by(|a, b| b.len().cmp(&a.len()).then(a.cmp(b)));
        spellings.dedup();
        Self(spellings)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn scrub(&self, text: String) -> String {
        self.0.iter().fold(text, |text, password| text.replace(password, REDACTED))
    }
}
