//! Refuses a command by the client's own [`eppgen::rules`], where the sandbox has no check of its own.

use eppgen::epp::{self, Epp, ResultCode};
use eppgen::rules::{Check, Rules, Violation};

use super::reply::Refusal;
use crate::Settings;

/// The rules that are off by default, each with the code that RFC 5730 §3 has for its kind of fault.
const STRICT: [(Check, ResultCode); 8] = [
    (Check::CountryCode, ResultCode::ParameterValueRangeError),
    (Check::ALabel, ResultCode::ParameterValueSyntaxError),
    (Check::GlueAddress, ResultCode::ParameterValuePolicyError),
    (Check::E164Create, ResultCode::RequiredParameterMissing),
    (Check::NaptrReplacement, ResultCode::ParameterValueSyntaxError),
    (Check::DnssecNumbers, ResultCode::ParameterValueRangeError),
    (Check::DigestLength, ResultCode::ParameterValueSyntaxError),
    (Check::RestoreStatements, ResultCode::RequiredParameterMissing),
];

pub(super) fn check(command: &epp::Command, settings: &Settings) -> Option<Refusal> {
    let rules = STRICT.iter().fold(Rules::none(), |rules, (check, _)| rules.with(*check));
    settings.strict.then(|| rules.check(&Epp::Command(command.clone())).err().map(refusal))?
}

fn refusal(violation: Violation) -> Refusal {
    let code = STRICT.into_iter().find(|(check, _)| *check == violation.check());
    Refusal::new(code.map_or(ResultCode::ParameterValuePolicyError, |(_, code)| code), violation)
}
