//! A domain's NAPTR records (RFC 4114).

use eppgen::e164::{self, Naptr};

use super::Domain;
use crate::registry::Registry;
use crate::registry::edit::edit;
use crate::registry::reply::{Outcome, Refusal};

impl Registry {
    /// The info of an ENUM name must show at least one record, so a strict registry leaves none without.
    pub(super) fn require_naptr(&self, domain: &Domain) -> Outcome<()> {
        if self.settings.strict && domain.naptr.is_empty() && self.is_enum(&domain.name) {
            let reason = format!("the ENUM name {} needs a NAPTR record (RFC 4114 §3.1.2, §3.2.1)", domain.name);
            return Err(Refusal::missing(reason));
        }
        Ok(())
    }
}

pub(super) fn update(records: &mut Vec<Naptr>, update: &e164::Update) -> Outcome<()> {
    if update.add.is_none() && update.rem.is_none() {
        return Err(Refusal::missing("an ENUM update needs add or rem (RFC 4114 §3.2.5)"));
    }
    let [removed, added] = [&update.rem, &update.add].map(|part| part.as_ref().map_or(&[][..], |part| &part.naptr));
    change(records, removed, added)
}

pub(super) fn change(records: &mut Vec<Naptr>, removed: &[Naptr], added: &[Naptr]) -> Outcome<()> {
    // The case of a flag is not significant (RFC 4114 §2.2.3), nor that of a replacement, which is a name.
    let identity = |naptr: &Naptr| {
        let flags = naptr.flags.as_ref().map(|flags| flags.as_str().to_ascii_lowercase());
        let replacement = naptr.repl.as_ref().map(|name| name.as_str().to_ascii_lowercase());
        (naptr.order, naptr.pref, flags, naptr.svc.clone(), naptr.regex.clone(), replacement)
    };
    edit(records, removed, added, identity, |naptr| format!("the NAPTR {} {} {}", naptr.order, naptr.pref, naptr.svc))
}
