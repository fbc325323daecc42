//! XSD's constraints on schemas, from the table in constraints.txt.

use crate::folder::*;
use crate::table;

#[test]
fn each_constraint_gives_its_error_or_warning() {
    let mut wrong = Vec::new();
    for table::Case { line, verdict, words, body } in table::cases() {
        let outcome = Folder::of(&body).config().build().map(|output| output.warnings().collect::<Vec<_>>().join("\n"));
        let is_right = match (verdict, &outcome) {
            ("error", Err(error)) => error.to_string().contains(words),
            ("fault", Ok(warnings)) => warnings.contains(words),
            ("valid", Ok(warnings)) => warnings.is_empty(),
            _ => false,
        };
        if !is_right {
            wrong.push(format!("line {line}: wanted {verdict} {words:?}, found {outcome:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
