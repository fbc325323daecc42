//! Where a name stands among the registry's zones.

use eppgen::eppcom::Label;
use eppgen::rules::{Violation, check_a_labels};

use super::Registry;
use super::reply::{Outcome, Refusal};

/// E.164 allows no longer number.
const MAX_DIGITS: usize = 15;

/// The name in lower case, if it has the syntax of RFC 5731 §2.1. It came in the element `element` of `namespace`.
pub(super) fn canonical(name: &Label, namespace: &str, element: &str) -> Outcome<Label> {
    match eppgen::rules::check_name(name.as_str()) {
        Ok(()) => Ok(Label::new_unchecked(&name.as_str().to_ascii_lowercase())),
        Err(problem) => Err(Refusal::malformed(problem).about(namespace, element, name)),
    }
}

/// What stands before `.parent` in `name`.
pub(super) fn below<'a>(name: &'a str, parent: &str) -> Option<&'a str> {
    name.strip_suffix(parent)?.strip_suffix('.')
}

/// The name, and then each name that it is below.
fn ancestry(name: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(name), |name| name.split_once('.').map(|(_, parent)| parent))
}

impl Registry {
    fn is_zone(&self, name: &str) -> bool {
        self.settings.zones().any(|zone| zone == name)
    }

    fn zone_of<'a>(&self, name: &'a Label) -> Option<&'a str> {
        ancestry(name.as_str()).find(|name| self.is_zone(name))
    }

    /// Whether the name is in one of the zones, as an external host's is not.
    pub(super) fn is_internal(&self, name: &Label) -> bool {
        self.zone_of(name).is_some()
    }

    /// Whether the name is in a zone that holds telephone numbers.
    pub(super) fn is_enum(&self, name: &Label) -> bool {
        self.zone_of(name).is_some_and(|zone| zone.starts_with("e164."))
    }

    /// Why a strict registry takes an `xn--` label of the name for false.
    pub(super) fn false_label(&self, name: &Label) -> Option<Violation> {
        self.settings.strict.then(|| check_a_labels(name.as_str()).err())?
    }

    /// Why a domain cannot have this canonical name, in at most 32 characters.
    pub(super) fn unregistrable(&self, name: &Label) -> Option<&'static str> {
        let Some(zone) = self.zone_of(name) else {
            return Some("Not in a zone of this registry");
        };
        let Some(labels) = below(name.as_str(), zone) else { return Some("A zone of this registry") };
        if self.false_label(name).is_some() {
            return Some("Not a valid xn-- label");
        }
        if self.is_enum(name) {
            let is_number = labels.split('.').all(|label| matches!(label.as_bytes(), [b'0'..=b'9']));
            return (!is_number || labels.split('.').count() > MAX_DIGITS).then_some("Not an E.164 number");
        }
        labels.contains('.').then_some("Not directly under its zone")
    }

    /// The domain that a host of this name is subordinate to: the nearest that is registered.
    pub(super) fn superordinate(&self, host: &Label) -> Option<Label> {
        let candidates = ancestry(host.as_str()).take_while(|name| !self.is_zone(name));
        candidates.map(Label::new_unchecked).find(|name| self.domains.contains_key(name))
    }
}
