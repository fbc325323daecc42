//! The built-in types, and the patterns of the standard schemas.

use eppgen::eppcom::Roid;
use eppgen::jiff::{Span, Timestamp, ToSpan};
use eppgen::xsd::{Base64Binary, DateTime, Duration, HexBinary};

#[test]
fn a_roid_has_xsds_word_characters_and_not_rusts() {
    for (roid, is_valid) in
        [("A+B-REP", true), ("é_1-Ω", true), ("A-B_C", false), ("A.B-REP", false), ("A-123456789", false)]
    {
        assert_eq!(roid.parse::<Roid>().is_ok(), is_valid, "{roid}");
    }
}

#[test]
fn a_date_and_time_keeps_its_offset_and_its_digits() {
    for text in [
        "2030-04-03T22:00:00.0Z",
        "2030-04-03T22:00:00.123456789012-05:30",
        "2030-04-03T22:00:00",
        "-0001-01-01T00:00:00Z",
    ] {
        assert_eq!(text.parse::<DateTime>().unwrap().to_string(), text);
    }
    let parse = |text: &str| text.parse::<DateTime>().unwrap();
    assert_eq!(parse("2030-12-31T24:00:00Z"), parse("2031-01-01T00:00:00.000Z"));
    assert_eq!(parse("2030-01-01T00:30:00+02:00").to_utc().to_string(), "2029-12-31T22:30:00Z");
    assert!(parse("2030-01-01T00:30:00+02:00") < parse("2030-01-01T00:00:00Z"));
    assert_eq!(parse("9999-12-31T23:59:59Z").timestamp(), Timestamp::MAX);
    assert_eq!(DateTime::from(Timestamp::UNIX_EPOCH).to_string(), "1970-01-01T00:00:00Z");
}

#[test]
fn a_duration_converts_to_and_from_a_span() {
    let duration: Duration = "-P1Y2DT3.5S".parse().unwrap();
    assert_eq!(Span::try_from(duration).unwrap(), (-1).year().days(2).seconds(3).nanoseconds(500_000_000).fieldwise());
    assert_eq!(Duration::from(2.weeks().milliseconds(1500)).to_string(), "P14DT1.5S");
    assert_eq!(Duration::from(Span::new()).to_string(), "PT0S");
    assert_eq!("P1Y".parse::<Duration>(), "P12M".parse());
}

#[test]
fn binary_values_are_bytes() {
    assert_eq!("00fF".parse::<HexBinary>().unwrap().as_bytes(), [0, 255]);
    assert_eq!(Base64Binary::from(b"foob".to_vec()).to_string(), "Zm9vYg==");
}

#[test]
fn every_small_number_is_written_as_itself() {
    for number in 0..=300 {
        let naptr = eppgen::e164::Naptr::new(number, 0, "E2U+sip".parse().unwrap());
        assert!(naptr.to_xml().unwrap().contains(&format!("<e164:order>{number}</e164:order>")));
    }
}
