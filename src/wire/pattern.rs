//! Runs the automaton that the generator built for a `pattern` facet.

#![allow(missing_docs, reason = "hidden, for generated code")]

/// A deterministic automaton over a pattern's own classes of characters.
///
/// State 0 is the start. A state's row in `next` has one entry for each class.
pub struct Pattern {
    /// The pattern as the schema spells it.
    pub source: &'static str,
    /// The class of each ASCII character, as a byte string.
    pub ascii: &'static [u8; 128],
    /// Where each run of non-ASCII characters of one class begins, in order.
    pub starts: &'static [u32],
    /// The class of each run.
    pub runs: &'static [u8],
    pub classes: usize,
    /// The next state, or the number of states if no match is possible any more.
    pub next: &'static [u16],
    /// The states in which the text may end, in order.
    pub accepting: &'static [u16],
}

impl Pattern {
    pub(crate) fn matches(&self, text: &str) -> bool {
        let mut state = 0;
        for c in text.chars() {
            let class = match self.ascii.get(c as usize) {
                Some(&class) => class,
                None => self.runs[self.starts.partition_point(|&start| start <= u32::from(c)) - 1],
            };
            match self.next.get(usize::from(state) * self.classes + usize::from(class)) {
                Some(&next) => state = next,
                None => return false,
            }
        }
        self.accepting.binary_search(&state).is_ok()
    }
}
