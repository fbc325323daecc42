//! The names to check, from the arguments and from standard input.

use std::io::{self, IsTerminal, Read};
use std::path::Path;

use eppgen::ValueError;
use eppgen::eppcom::Label;

use crate::outcome::{Failure, complain};

pub struct Name {
    /// As the user wrote it, which is how it is printed.
    pub given: String,
    /// As the registry is asked.
    pub label: Result<Label, ValueError>,
}

impl Name {
    fn new(given: &str) -> Self {
        let name = given.strip_suffix('.').unwrap_or(given);
        Self { given: given.into(), label: if name.is_ascii() { name.parse() } else { Label::from_unicode(name) } }
    }
}

pub fn gather(arguments: &[String]) -> Result<Vec<Name>, Failure> {
    let mut names = Vec::new();
    for argument in arguments {
        if Path::new(argument).is_file() {
            complain(format_args!(
                "warning: {argument} is checked as a name; for the names in that file, write < {argument}"
            ));
        }
        if argument == "-" { names.extend(from_input()?) } else { names.push(Name::new(argument)) }
    }
    if arguments.is_empty() && !io::stdin().is_terminal() {
        names = from_input()?;
    }
    if names.is_empty() {
        return Err(Failure::Misuse("error: there are no names; give them as arguments or on standard input".into()));
    }
    Ok(names)
}

/// White space parts the names, and `#` begins a comment.
fn from_input() -> Result<Vec<Name>, Failure> {
    let unreadable = |problem| Failure::Misuse(format!("error: cannot read the names from standard input: {problem}"));
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes).map_err(|error| unreadable(error.to_string()))?;
    let text = crate::text::decode(&bytes).map_err(unreadable)?;
    let lines = text.lines().filter_map(|line| line.split('#').next());
    Ok(lines.flat_map(str::split_whitespace).map(Name::new).collect())
}
