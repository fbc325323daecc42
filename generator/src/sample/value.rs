//! Finds a value of a simple type: proposes likely ones, until the checker accepts one.

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::check::Checker;
use super::ordered;
use super::walk::Matches;
use crate::resolve::builtin::{Builtin, Family};
use crate::resolve::model::{Facets, Simple, TypeRef, Variety};

/// No value is longer than this.
const MAX_LENGTH: u64 = 1 << 20;

/// A number below `len` that is the same on every platform.
pub(super) fn below(rng: &mut Rng, len: usize) -> usize {
    rng.u64(0..len.max(1) as u64) as usize
}

/// The plainest value or, with `chance`, a random one. A QName is spelled `{namespace}name`.
pub(super) fn find(checker: &Checker<'_>, ty: TypeRef, mut chance: Option<&mut Rng>) -> Option<String> {
    let simple = &checker.model.simple(ty)?;
    let fits = |text: &String| simple.white_space().normalize(text) == *text && checker.check(simple, text).is_ok();
    let search = |chance: &mut Option<&mut Rng>| {
        let proposed = proposals(checker, simple, chance.as_deref_mut()).into_iter().find(fits);
        proposed.or_else(|| matching(checker, simple, chance.as_deref_mut(), fits))
    };
    search(&mut chance).or_else(|| chance.and_then(|_| search(&mut None)))
}

fn lengths(facets: &Facets) -> RangeInclusive<usize> {
    let [min, max] = [facets.min_length.unwrap_or(0), facets.max_length.unwrap_or(MAX_LENGTH)];
    facets.length.unwrap_or(min).min(MAX_LENGTH) as usize..=facets.length.unwrap_or(max).min(MAX_LENGTH) as usize
}

/// The allowed length nearest to `usual`, or with `chance` one near it or at an end of the range.
fn length(facets: &Facets, usual: usize, chance: Option<&mut Rng>) -> usize {
    let (min, max) = lengths(facets).into_inner();
    let wish = chance.map_or(usual, |rng| match rng.u8(0..8) {
        0 => min,
        1 if max <= 300 => max,
        _ => min + 1 + below(rng, 2 * usual),
    });
    wish.min(max).max(min)
}

fn proposals(checker: &Checker<'_>, simple: &Simple, mut chance: Option<&mut Rng>) -> Vec<String> {
    let facets = &simple.facets;
    let mut values = match &simple.variety {
        _ if !facets.enumeration.is_empty() => facets.enumeration.iter().map(|listed| listed.value.clone()).collect(),
        Variety::Atomic(Builtin { family: Family::Boolean, .. }) => vec!["true".into(), "false".into()],
        Variety::Atomic(builtin) => return atomic(builtin, facets, chance),
        Variety::Union(members, _) => {
            members.iter().filter_map(|&member| find(checker, member, chance.as_deref_mut())).collect()
        }
        Variety::List(item) => {
            let count = length(facets, 1, chance.as_deref_mut());
            let items: Option<Vec<String>> = (0..count).map(|_| find(checker, *item, chance.as_deref_mut())).collect();
            items.map(|items| items.join(" ")).into_iter().collect()
        }
    };
    if let Some(rng) = chance {
        let first = below(rng, values.len());
        values.rotate_left(first);
    }
    values
}

fn atomic(builtin: &Builtin, facets: &Facets, mut chance: Option<&mut Rng>) -> Vec<String> {
    let mut text = |usual: &str, alphabet: &str, unit: usize| -> String {
        let count = unit * length(facets, usual.len() / unit, chance.as_deref_mut());
        let alphabet: Vec<char> = alphabet.chars().collect();
        match &mut chance {
            Some(rng) => (0..count).map(|_| alphabet[below(rng, alphabet.len())]).collect(),
            None => usual.chars().cycle().take(count).collect(),
        }
    };
    const LETTERS: &str = "abcdefghijklmnopqrstuvwxyz";
    vec![match (builtin.family, builtin.name) {
        // What is proposed for a pattern would seldom match, and never vary.
        (Family::Text(_), _) if !facets.patterns.is_empty() => return Vec::new(),
        (_, "NOTATION") => return Vec::new(),
        (_, "language") => ["en", "de", "fr-CA", "zh-Hant"][chance.map_or(0, |rng| below(rng, 4))].into(),
        (_, "anyURI") => text("https://example.com/", LETTERS, 1),
        (_, "string" | "normalizedString" | "token") => {
            let mut chars: Vec<char> = text("example", &format!("{LETTERS}ABC0123-. &<>\"'é中"), 1).chars().collect();
            // Only single spaces within the text survive in every type.
            for at in 0..chars.len() {
                if chars[at] == ' ' && (at == 0 || at + 1 == chars.len() || chars[at - 1] == ' ') {
                    chars[at] = '_';
                }
            }
            chars.into_iter().collect()
        }
        (Family::Text(_) | Family::QName, _) => text("example", LETTERS, 1),
        (_, "hexBinary") => text("C0FFEE", "0123456789ABCDEF", 2),
        (Family::Binary, _) => base64(length(facets, 3, chance.as_deref_mut()), chance),
        _ => return ordered::candidates(builtin, facets, chance),
    }]
}

/// Some bytes in base64. The last digit before the padding has its idle bits zero.
fn base64(bytes: usize, mut chance: Option<&mut Rng>) -> String {
    let whole = (0..bytes / 3 * 4).map(|at| chance.as_mut().map_or(b"RVBQ"[at % 4].into(), |rng| rng.alphanumeric()));
    whole.chain(["", "RQ==", "RVA="][bytes % 3].chars()).collect()
}

/// A value from the type's patterns, and from the spellings of its built-in type.
fn matching(
    checker: &Checker<'_>,
    simple: &Simple,
    chance: Option<&mut Rng>,
    fits: impl Fn(&String) -> bool,
) -> Option<String> {
    let mut patterns = simple.facets.patterns.clone();
    if let Variety::Atomic(builtin) = simple.variety {
        patterns.extend(checker.spelling(builtin).filter(|_| !matches!(builtin.name, "NOTATION" | "ENTITY")));
    }
    if patterns.is_empty() || !simple.facets.enumeration.is_empty() {
        return None;
    }
    let (min, max) = lengths(&simple.facets).into_inner();
    // The length facets count characters only for text. Otherwise they tell how short it cannot be.
    let lengths = match (&simple.variety, simple.family()) {
        (_, Some(Family::Text(_))) => min..=max,
        (Variety::Atomic(Builtin { name: "hexBinary", .. }), _) => 2 * min..=2 * max,
        (_, Some(Family::Binary)) => min.div_ceil(3) * 4..=max.div_ceil(3) * 4,
        _ => (2 * min).saturating_sub(1)..=MAX_LENGTH as usize,
    };
    let matches = Matches::find(&patterns, lengths, simple.white_space())?;
    let plainest = Some(matches.pick(None)).filter(|text| chance.is_none() && fits(text));
    let mut fixed = Rng::with_seed(0);
    let rng = chance.unwrap_or(&mut fixed);
    plainest.or_else(|| (0..2000).map(|_| matches.pick(Some(rng))).find(fits))
}
