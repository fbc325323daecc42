//! For the build script: generates code for a sample of the W3C suite's schemas.

#[allow(dead_code, reason = "the verdicts are for the test")]
#[path = "cases.rs"]
mod cases;

use std::error::Error;
use std::fmt::Write;
use std::fs;
use std::path::Path;

const SEED: usize = 18;
const SIZE: usize = 24;

/// Writes a module for each schema of the sample, and w3c.rs, which lists them.
pub fn generate(corpus: &Path, out: &Path) -> Result<(), Box<dyn Error>> {
    let cases = cases::read(corpus).map_err(|error| format!("the folder w3c, beside the corpus: {error}"))?;
    let mut indexes: Vec<usize> = (0..cases.len()).filter(|&index| !cases[index].instances.is_empty()).collect();
    // Multiplying by a constant near 2⁶⁴ over the golden ratio spreads neighbours evenly.
    indexes.sort_by_key(|&index| ((index + SEED) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    let outputs = indexes.into_iter().filter_map(|index| Some((index, cases[index].config().build().ok()?)));
    let (mut modules, mut table) = (String::new(), String::new());
    for (index, output) in outputs.take(SIZE) {
        output.write_to(out.join(format!("w3c_{index}")))?;
        writeln!(modules, "mod w3c_{index} {{ include!(\"w3c_{index}/mod.rs\"); }}")?;
        writeln!(table, "({index}, w3c_{index}::catalog),")?;
    }
    let list = format!("type Compiled = (usize, fn() -> &'static Catalog);\nconst COMPILED: &[Compiled] = &[{table}];");
    Ok(fs::write(out.join("w3c.rs"), modules + &list)?)
}
