//! Reads constraints.txt, whose first lines give its format. The conformance checks use this file too.

pub struct Case {
    pub line: usize,
    pub verdict: &'static str,
    pub words: &'static str,
    pub body: String,
}

pub fn cases() -> Vec<Case> {
    let (mut definitions, mut cases) = (Vec::<(String, String)>::new(), Vec::new());
    for (text, line) in include_str!("constraints.txt").lines().zip(1..) {
        let expanded =
            |text: &str| definitions.iter().fold(text.to_owned(), |text, (name, value)| text.replace(name, value));
        match (text.splitn(3, '|').map(str::trim).collect::<Vec<_>>().as_slice(), text.split_once(" = ")) {
            _ if text.is_empty() || text.starts_with('#') => {}
            (&[verdict, words, body], _) => cases.push(Case { line, verdict, words, body: expanded(body) }),
            (_, Some((name, value))) => definitions.push((format!("{{{name}}}"), expanded(value))),
            _ => panic!("line {line} is neither a case nor a definition"),
        }
    }
    assert!(cases.len() > 100);
    cases
}
