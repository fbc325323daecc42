//! Holds the automata to a matcher that is too plain to be wrong.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::Pattern;

/// An atom's spelling, and the characters of [`ALPHABET`] that XSD says it matches.
const ATOMS: [(&str, &str); 14] = [
    ("a", "a"),
    ("^", "^"),
    (r"\-", "-"),
    (".", "aB7_-+^é٣ "),
    (r"\w", "aB7+^é٣"),
    (r"\W", "_- \n"),
    (r"\d", "7٣"),
    (r"\s", " \n"),
    (r"\i", "aB_é٣"),
    (r"\c", "aB7_-é٣"),
    (r"\p{Lu}", "B"),
    (r"\P{IsBasicLatin}", "é٣"),
    (r"[^a-z\d-]", "B_+^é \n"),
    (r"[\w-[a-z-[a]]]", "aB7+^é٣"),
];

const ALPHABET: &str = "aB7_-+^é٣ \n";

enum Plain {
    Atom(&'static str),
    Both(Box<Plain>, Box<Plain>),
    Either(Box<Plain>, Box<Plain>),
    Repeat(Box<Plain>, usize, usize),
}

fn random(rng: &mut Rng, depth: u32) -> (String, Plain) {
    if depth == 0 {
        let (source, members) = ATOMS[rng.usize(..ATOMS.len())];
        return (source.into(), Plain::Atom(members));
    }
    let ((one, first), (other, second)) = (random(rng, depth - 1), random(rng, depth / 2));
    let counts = [("?", 0, 1), ("*", 0, 9), ("+", 1, 9), ("{2}", 2, 2), ("{0,2}", 0, 2), ("{2,}", 2, 9)];
    match (rng.u8(..3), counts[rng.usize(..counts.len())]) {
        (0, _) => (format!("{one}{other}"), Plain::Both(first.into(), second.into())),
        (1, _) => (format!("({one}|{other})"), Plain::Either(first.into(), second.into())),
        (_, (count, min, max)) => (format!("({one}){count}"), Plain::Repeat(first.into(), min, max)),
    }
}

/// Where in `text` a match can end that begins at one of `starts`.
fn ends(plain: &Plain, text: &[char], starts: &BTreeSet<usize>) -> BTreeSet<usize> {
    match plain {
        Plain::Atom(members) => {
            starts.iter().filter(|&&at| text.get(at).is_some_and(|&c| members.contains(c))).map(|at| at + 1).collect()
        }
        Plain::Both(first, second) => ends(second, text, &ends(first, text, starts)),
        Plain::Either(first, second) => &ends(first, text, starts) | &ends(second, text, starts),
        Plain::Repeat(inner, min, max) => std::iter::successors(Some(starts.clone()), |at| Some(ends(inner, text, at)))
            .take(max + 1)
            .skip(*min)
            .flatten()
            .collect(),
    }
}

#[test]
fn the_automaton_agrees_with_a_plain_reference() {
    let (mut rng, mut matched) = (Rng::with_seed(5732), 0);
    let alphabet: Vec<char> = ALPHABET.chars().collect();
    for round in 0..300 {
        let (source, plain) = random(&mut rng, round % 4);
        let pattern = Pattern::compile(&source).unwrap();
        for _ in 0..100 {
            let text: Vec<char> = (0..rng.usize(..5)).map(|_| alphabet[rng.usize(..alphabet.len())]).collect();
            let expected = ends(&plain, &text, &BTreeSet::from([0])).contains(&text.len());
            assert_eq!(pattern.matches(&String::from_iter(&text)), expected, "{source} on {text:?}");
            matched += usize::from(expected);
        }
    }
    assert!(matched > 2000, "{matched}");
}

#[test]
fn long_counts_compile() {
    let pattern = Pattern::compile(r"\w{1,200}").unwrap();
    assert!(pattern.matches(&"é".repeat(200)) && !pattern.matches(&"é".repeat(201)));
}

#[test]
fn a_pattern_too_ambiguous_for_a_table_still_matches_exactly() {
    let pattern = Pattern::compile(".{1,64}@.{1,255}").unwrap();
    assert!(pattern.nondeterministic.is_some());
    for (before, after, expected) in [(1, 1, true), (64, 255, true), (65, 1, false), (1, 256, false), (0, 1, false)] {
        assert_eq!(pattern.matches(&format!("{}@{}", "é".repeat(before), "b".repeat(after))), expected);
    }
    assert!(pattern.matches(&"@".repeat(320)) && !pattern.matches(&"@".repeat(321)));
}

#[test]
fn what_is_not_xsds_dialect_is_refused() {
    for source in [
        "(",
        "a)",
        "[a",
        "[]",
        "[z-a]",
        "a{2,1}",
        "a{",
        "a**",
        "a+?",
        "(?i)a",
        r"\b",
        r"\1",
        r"\p{Nope}",
        r"\p{IsNope}",
        "\\",
        "(a{999}){999}",
    ] {
        assert!(Pattern::compile(source).is_err(), "{source}");
    }
}
