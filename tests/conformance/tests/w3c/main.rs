//! The W3C suite's verdicts, from eppgen and from libxml2.

#![allow(clippy::disallowed_names, reason = "the suite's schemas have elements named foo")]

mod cases;
#[path = "../../../../generator/tests/schemas/table.rs"]
mod table;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use eppgen::{Catalog, Mode};
use eppgen_conformance::{assert_none, behave_alike, corpus, load};

use self::cases::Case;

include!(concat!(env!("OUT_DIR"), "/w3c.rs"));

/// Whether the schema is taken, and then each instance.
type Verdicts = (bool, Vec<bool>);

fn libxml2(schema: &Path, instances: &[&PathBuf]) -> Verdicts {
    // It compiles a schema only if there is something to validate, and some schemas keep it busy for ever.
    let mut command = Command::new("timeout");
    command.args(["10", "xmllint", "--noout", "--nonet", "--schema"]).arg(schema).args(instances).arg(schema);
    let output = command.output().expect("timeout, from coreutils, must be installed");
    assert_ne!(output.status.code(), Some(127), "xmllint, from libxml2, must be installed");
    let report = String::from_utf8_lossy(&output.stderr);
    let validates = |instance: &&PathBuf| report.contains(&format!("{} validates", instance.display()));
    (
        !report.contains("failed to compile") && output.status.code() != Some(124),
        instances.iter().map(validates).collect(),
    )
}

/// Whether the frame is valid. An error is a valid one that does not come back equal.
fn decode(catalog: &Catalog, frame: &[u8]) -> Result<bool, String> {
    let Ok(decoded) = catalog.decode(frame, Mode::Strict) else { return Ok(false) };
    let written = decoded.value.to_xml().map_err(|error| format!("is not written: {error}"))?;
    let again = catalog.decode(written.as_bytes(), Mode::Strict);
    if again.as_ref() == Ok(&decoded) { Ok(true) } else { Err(format!("is not read back equal from {written}")) }
}

/// The verdicts of eppgen, of eppgen with `strict_xsd`, and of libxml2.
fn judge(case: &Case, failures: &mut Vec<String>) -> [Verdicts; 3] {
    let paths: Vec<&PathBuf> = case.instances.iter().map(|(path, _)| path).collect();
    let tables = case.config().tables().ok();
    let catalog = tables.as_ref().map(|tables| eppgen::__load::catalog(tables, eppgen::__load::without_features));
    let verdict = |path: &&PathBuf| {
        let verdict = decode(catalog?, &fs::read(path).unwrap());
        Some(verdict.map_err(|problem| failures.push(format!("{} {problem}", path.display()))).unwrap_or(true))
    };
    let instances: Vec<bool> = paths.iter().filter_map(verdict).collect();
    let is_sound =
        tables.is_some_and(|tables| tables.warnings.is_empty() || case.config().strict_xsd().tables().is_ok());
    let strict = (is_sound, if is_sound { instances.clone() } else { Vec::new() });
    [(catalog.is_some(), instances), strict, libxml2(&case.schemas[0], &paths)]
}

#[test]
fn the_suite_is_judged_as_well_as_libxml2_judges_it() {
    let cases = cases::read(corpus()).unwrap();
    let judge_all = |cases: &[Case]| {
        let mut failures = Vec::new();
        (cases.iter().map(|case| judge(case, &mut failures)).collect::<Vec<_>>(), failures)
    };
    let (first, second) = cases.split_at(cases.len() / 2);
    let halves = std::thread::scope(|scope| {
        [first, second].map(|half| scope.spawn(|| judge_all(half))).map(|half| half.join().unwrap())
    });

    // For instances, valid schemas and invalid ones: how many each judge gets right, and how many there are.
    let mut rows = [([0; 3], 0); 3];
    for (case, verdicts) in cases.iter().zip(halves.iter().flat_map(|(verdicts, _)| verdicts)) {
        let mut count = |row: usize, path: &Path, is_right: [bool; 3]| {
            (0..3).for_each(|judge| rows[row].0[judge] += usize::from(is_right[judge]));
            rows[row].1 += 1;
            if !is_right[0] && is_right[2] {
                println!("only libxml2 is right about {}", path.display());
            }
        };
        count(
            if case.is_valid { 1 } else { 2 },
            &case.schemas[0],
            verdicts.each_ref().map(|(takes, _)| *takes == case.is_valid),
        );
        for (index, (path, is_valid)) in case.instances.iter().enumerate() {
            count(
                0,
                path,
                verdicts.each_ref().map(|(takes, instances)| *takes && instances.get(index) == Some(is_valid)),
            );
        }
    }
    println!("{:36}{:>16}{:>16}{:>16}", "W3C XML Schema test suite", "eppgen", "strict_xsd", "libxml2");
    let titles = ["instances with the suite's verdict", "valid schemas taken", "invalid schemas refused"];
    for (title, (right, all)) in titles.iter().zip(rows) {
        let cells = right.map(|count| format!("{count:>8} ({:4.1}%)", 100.0 * count as f64 / all as f64));
        println!("{title:36}{} of {all}", cells.concat());
    }
    assert_none(&halves.into_iter().flat_map(|(_, failures)| failures).collect::<Vec<_>>());
    let [instances, valid, invalid] = rows.map(|(right, _)| right);
    assert!(rows.iter().all(|&(_, all)| all > 0) && instances[0] >= instances[2] && valid[0] >= valid[2]);
    assert!(invalid[0] * 100 >= invalid[2] * 95 && invalid[1] > invalid[2]);
}

#[test]
fn compiled_code_does_what_the_run_time_tables_do() {
    let (cases, mut failures) = (cases::read(corpus()).unwrap(), Vec::new());
    assert!(!COMPILED.is_empty());
    for &(index, compiled) in COMPILED {
        let loaded = load(&cases[index].config());
        for (path, _) in &cases[index].instances {
            let frame = fs::read(path).unwrap();
            let outcome = behave_alike(compiled(), loaded, &frame).and(decode(compiled(), &frame));
            failures.extend(outcome.err().map(|problem| format!("{}: {problem}", path.display())));
        }
    }
    assert_none(&failures);
}

/// A schema that libxml2 takes must go on generating.
#[test]
fn libxml2_refuses_whatever_the_table_of_constraints_calls_an_error() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("t.xsd");
    let root = r#"<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" xmlns:other="urn:other" targetNamespace="urn:t" elementFormDefault="qualified">"#;
    let is_taken = |case: &table::Case| {
        fs::write(&path, format!("{root}{}</schema>", case.body)).unwrap();
        libxml2(&path, &[]).0
    };
    let taken = table::cases().into_iter().filter(|case| case.verdict == "error").filter(is_taken);
    assert_none(&taken.map(|case| format!("line {}: {}", case.line, case.words)).collect::<Vec<_>>());
}
