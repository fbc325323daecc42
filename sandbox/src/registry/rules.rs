//! Refuses a command by the client's own [`eppgen::rules`], where the sandbox has no check of its own.

use eppgen::epp::{Epp, ResultCode};
use eppgen::rules::{Check, Rules};

use super::reply::Refusal;
use crate::Settings;

/// The sandbox itself holds a standard object to the default rules, so those apply only if `is_own`.
pub(super) fn check(frame: impl FnOnce() -> Epp, is_own: bool, settings: &Settings) -> Option<Refusal> {
    let mut rules = match (is_own, settings.strict) {
        (false, false) => return None,
        (true, false) => Rules::default(),
        (_, true) => Rules::all(),
    };
    let frame = frame();
    loop {
        let violation = rules.check_with(&frame, &settings.own_objects).err()?;
        if is_own || !Rules::default().contains(violation.check()) {
            return Some(Refusal::new(code(violation.check()), violation));
        }
        // The sandbox's own check will refuse this one, more exactly.
        rules = rules.without(violation.check());
    }
}

/// The code that RFC 5730 §3 has for this kind of fault.
fn code(check: Check) -> ResultCode {
    match check {
        Check::EmptyUpdate
        | Check::EmptyE164Update
        | Check::EmptyDnssecUpdate
        | Check::TransferAuthInfo
        | Check::E164Create
        | Check::RestoreStatements => ResultCode::RequiredParameterMissing,
        Check::CountryCode | Check::DnssecNumbers => ResultCode::ParameterValueRangeError,
        Check::ClientStatus | Check::RestoreReport | Check::GlueAddress => ResultCode::ParameterValuePolicyError,
        _ => ResultCode::ParameterValueSyntaxError,
    }
}
