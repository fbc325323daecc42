//! Decodes ever larger frames, and prints time and memory for each element: level figures mean linear cost.

use std::hint::black_box;

use eppgen::{Mode, Rule, domain, epp};
use eppgen_benches::race;

fn reply(payload: &str) -> String {
    let result = r#"<result code="1000"><msg>Done</msg></result>"#;
    format!(
        r#"<epp xmlns="{}"><response>{result}<resData>{payload}</resData><trID><svTRID>S-1</svTRID></trID></response></epp>"#,
        epp::NAMESPACE
    )
}

fn check(names: usize, namespace: &str, stray: &str) -> String {
    let answers: String = (0..names)
        .map(|number| format!(r#"<cd>{stray}<name avail="0">n{number}.example</name><reason>Taken</reason></cd>"#))
        .collect();
    reply(&format!(r#"<chkData xmlns="{namespace}">{answers}</chkData>"#))
}

/// The frames that take longest to refuse: as large as may be, and past a limit only at their end.
fn refusals() {
    let filled =
        |filler: &str, end: String| format!("<a>{}{end}", filler.repeat(((16 << 20) - 3 - end.len()) / filler.len()));
    let many =
        |stem: &str| format!("<a{}/>", (0..257).map(|number| format!(" {stem}{number}='u'")).collect::<String>());
    println!("\n{:<26} {:>12}", "16 MiB, then", "ms");
    for (fault, frame) in [
        ("too deep", filled("<a/>", "<a>".repeat(128))),
        ("too many attributes", filled("<a b=''/>", many("b"))),
        ("too many declarations", filled("<a xmlns=''/>", many("xmlns:b"))),
    ] {
        let start = std::time::Instant::now();
        assert_eq!(eppgen::catalog().decode(frame.as_bytes(), Mode::Lenient).unwrap_err().rule(), Rule::Limit);
        println!("{fault:<26} {:>12}", start.elapsed().as_millis());
    }
}

fn main() {
    const SIZES: [usize; 3] = [500, 5_000, 50_000];
    let kinds = [
        ("typed", domain::NAMESPACE, "", Mode::Strict),
        ("untyped", "urn:example:unknown", "", Mode::Lenient),
        ("a deviation each", domain::NAMESPACE, "<stray/>", Mode::Lenient),
    ];
    println!("{:<18} {:>7} {:>12} {:>20}", "check reply", "names", "ns a name", "peak bytes a name");
    for (kind, namespace, stray, mode) in kinds {
        let frames = SIZES.map(|names| check(names, namespace, stray));
        let mut runs = frames
            .each_ref()
            .map(|frame| move || drop(black_box(eppgen::catalog().decode(frame.as_bytes(), mode).unwrap())));
        let times = race(&mut runs.each_mut().map(|run| run as &mut dyn FnMut()), 11);
        for ((names, run), (seconds, _)) in SIZES.into_iter().zip(runs).zip(times) {
            let bytes = allocation_counter::measure(run).bytes_max / names as u64;
            println!("{kind:<18} {names:>7} {:>12.0} {bytes:>20}", seconds * 1e9 / names as f64);
        }
    }
    refusals();
}
