//! What holds for any input, tried on seeded random ones.

use eppgen::epp::{Epp, TrIdString};
use eppgen::{EncodeOptions, Mode, Tree, domain, e164, rgp};
use fastrand::Rng;

use crate::frames::*;

const PIECES: [&str; 24] = [
    "a", "Z9", ".", "-", " ", "  ", "\t", "\n", "\r", "\r\n", "&", "&amp;", "<", ">", "]]>", "\"", "'", "\\1", "é",
    "𝄞", "\u{85}", "\u{FEFF}", "\0", "\u{FFFF}",
];

fn text(rng: &mut Rng) -> String {
    (0..rng.usize(0..6)).map(|_| if rng.bool() { "example" } else { PIECES[rng.usize(..PIECES.len())] }).collect()
}

#[test]
fn any_text_that_a_type_accepts_comes_back_the_same() {
    let (mut rng, mut accepted) = (Rng::with_seed(5730), [0; 4]);
    let time = "2030-01-01T00:00:00Z".parse().unwrap();
    for _ in 0..3000 {
        let text = text(&mut rng);
        let mut request = domain::Update::restore_request("one.example".parse().unwrap());
        if let Ok(password) = domain::AuthInfoChg::password(&text) {
            assert_eq!(password.as_password(), Some(&*text));
            request = domain::Update::new("one.example".parse().unwrap())
                .with_chg(domain::Chg::new().with_auth_info(password))
                .into();
            accepted[0] += 1;
        }
        if let Ok(regex) = text.parse::<e164::Regex>() {
            assert_eq!(regex, *text);
            let naptr = e164::Naptr::new(1, 2, "E2U+sip".parse().unwrap()).with_regex(regex);
            request = request.extend(e164::Update::new().with_add(e164::AddRem::new([naptr])));
            accepted[1] += 1;
        }
        if let Ok(id) = text.parse::<TrIdString>() {
            request = request.with_cl_trid(id);
            accepted[2] += 1;
        }
        let tree = Tree::new("urn:example:t", "t").with_attribute("", "a", &text).with_text(&text);
        let (before, after) = (eppgen::Mixed::from(&*text).with_element(tree), rgp::ReportData::new(&*text));
        let report = rgp::Report::new(rgp::ReportData::new(before), after, time, time, (*text).into(), ["true".into()]);
        let request = request.extend(rgp::Update::new(rgp::Restore::new(rgp::RestoreOp::Report).with_report(report)));
        let can_be_carried = !text.contains(['\0', '\u{FFFF}']);
        for options in [EncodeOptions::new(Mode::Strict), EncodeOptions::new(Mode::Strict).with_indent()] {
            let written = request.to_xml_with(&options);
            assert_eq!(written.is_ok(), can_be_carried, "{text:?}");
            written.into_iter().for_each(|xml| assert_eq!(&Epp::from_xml(&xml).unwrap(), request.frame(), "{text:?}"));
        }
        accepted[3] += usize::from(can_be_carried);
    }
    assert!(accepted.iter().all(|&count| count > 1000), "{accepted:?}");
}

/// The frame with one piece of its markup or text dropped, doubled, moved or replaced.
fn edited(frame: &str, rng: &mut Rng) -> String {
    let tags: Vec<usize> = frame.match_indices('<').map(|(at, _)| at).skip(2).collect();
    let start = tags[rng.usize(..tags.len())];
    let name = frame[start + 1..].split([' ', '>', '/']).next().unwrap();
    let tag_end = start + frame[start..].find('>').unwrap() + 1;
    let end = frame[start..].find(&format!("</{name}>")).map_or(tag_end, |at| start + at + name.len() + 3);
    let (before, piece, after) = (&frame[..start], &frame[start..end], &frame[end..]);
    match rng.u8(..6) {
        0 => format!("{before}{after}"),
        1 => format!("{before}{piece}{piece}{after}"),
        2 => {
            let at = after.match_indices('<').nth(rng.usize(..6)).map_or(0, |(at, _)| at);
            format!("{before}{}{piece}{}", &after[..at], &after[at..])
        }
        3 => format!("{}{}{}", &frame[..tag_end], text(rng), &frame[tag_end..]),
        4 => format!("{before}<stray/>{piece}{after}"),
        _ => format!("{before}{}{after}", piece.replacen('"', &format!("\"{}", text(rng)), 1)),
    }
}

#[test]
fn the_modes_agree_and_what_is_written_is_read() {
    let names = [
        "no-prefixes",
        "date-with-offset",
        "split-password",
        "markup-in-message",
        "unhandled-namespace",
        "unknown-status",
    ];
    let frames = names.map(|name| String::from_utf8(quirk(name)).unwrap());
    let (mut rng, mut valid, mut repaired) = (Rng::with_seed(5731), 0, 0);
    for round in 0..6000 {
        let frame = (0..=round % 2).fold(frames[rng.usize(..frames.len())].clone(), |frame, _| {
            if frame.matches('<').count() > 3 && frame.ends_with(">\n") { edited(&frame, &mut rng) } else { frame }
        });
        let (strictly, leniently) = (strict(&frame), eppgen::catalog().decode(frame.as_bytes(), Mode::Lenient));
        match (strictly, leniently) {
            (Ok(value), Ok(decoded)) => {
                assert_eq!((&decoded.value, &decoded.deviations[..]), (&value, &[][..]), "{frame}");
                assert_eq!(strict(value.to_xml().unwrap()), Ok(value), "{frame}");
                valid += 1;
            }
            (Err(_), Ok(decoded)) => {
                assert!(!decoded.deviations.is_empty(), "{frame}");
                // An element of an unknown namespace is written as it is, for a catalog that knows it.
                let again = decoded.value.to_xml().map(strict);
                assert!(
                    !matches!(&again, Ok(Err(error)) if !matches!(error.rule(), eppgen::Rule::UnknownElement | eppgen::Rule::UnknownNamespace)),
                    "{again:?} {frame}"
                );
                repaired += 1;
            }
            (Err(_), Err(error)) => assert_eq!(error.rule(), eppgen::Rule::WellFormed, "{frame}"),
            (Ok(_), Err(error)) => panic!("{error}: {frame}"),
        }
    }
    assert!(valid > 300 && repaired > 2000, "{valid} {repaired}");
}
