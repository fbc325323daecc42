//! JSON as a stored format: each construct's valid frames, and a folder of replies with deviations.
//!
//! Given the folder alone, it prints the JSON of each. Given a file of that too, it says which do not read back.

use std::collections::BTreeMap;
use std::error::Error;
use std::{env, fs};

use eppgen::{Catalog, Mode};
use eppgen_constructs::CONSTRUCTS;
use serde_json::Value;

struct Case {
    catalog: &'static Catalog,
    frame: Vec<u8>,
    mode: Mode,
}

fn cases(replies: &str) -> Result<BTreeMap<String, Case>, Box<dyn Error>> {
    let mut cases = BTreeMap::new();
    for construct in CONSTRUCTS {
        for (line, frame) in (1..).zip(construct.frames()).filter(|(_, frame)| frame.breaks.is_none()) {
            let case = Case { catalog: (construct.catalog)(), frame: frame.xml.into(), mode: Mode::Strict };
            cases.insert(format!("{}:{line}", construct.name), case);
        }
    }
    for entry in fs::read_dir(replies)? {
        let entry = entry?;
        let case = Case { catalog: eppgen::catalog(), frame: fs::read(entry.path())?, mode: Mode::Lenient };
        cases.insert(entry.file_name().display().to_string(), case);
    }
    Ok(cases)
}

fn read_back(case: &Case, stored: &str) -> Result<(), Box<dyn Error>> {
    let mut json = serde_json::Deserializer::from_str(stored);
    let value = match case.mode {
        Mode::Strict => case.catalog.deserialize_element(&mut json)?,
        _ => case.catalog.deserialize_element_lenient(&mut json)?.value,
    };
    if value != case.catalog.decode(&case.frame, case.mode)?.value {
        return Err(format!("its frame has another value than the JSON's, {value:?}").into());
    }
    let written = serde_json::to_value(&value)?;
    if written != serde_json::from_str::<Value>(stored)? {
        return Err(format!("it is written back as {written}").into());
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let cases = cases(&env::args().nth(1).ok_or("give the folder of replies")?)?;
    let Some(file) = env::args().nth(2) else {
        for (name, case) in &cases {
            // A frame that cannot be read at all has no JSON.
            if let Ok(decoded) = case.catalog.decode(&case.frame, case.mode) {
                println!("{name}\t{}", serde_json::to_string(&decoded.value)?);
            }
        }
        return Ok(());
    };
    let stored = fs::read_to_string(file)?;
    for line in stored.lines() {
        let (name, json) = line.split_once('\t').ok_or("a line has no tab")?;
        if let Err(problem) = read_back(&cases[name], json) {
            println!("{name}\t{}", problem.to_string().replace('\n', " "));
        }
    }
    eprintln!("{} documents", stored.lines().count());
    Ok(())
}
