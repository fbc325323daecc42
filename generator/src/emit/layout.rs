//! Prints tokens as source text, with the blank lines that prettyplease leaves out.

use proc_macro2::TokenStream;

use crate::error::Error;

pub(super) fn print(tokens: TokenStream) -> Result<String, Error> {
    let file = syn::parse2(tokens).map_err(|error| {
        Error::new(format_args!("the generated code does not parse, which is a bug in eppgen: {error}"))
    })?;
    let text = prettyplease::unparse(&file);
    let mut out = String::with_capacity(text.len() + text.len() / 16);
    let (mut previous, mut in_impl) = ("", false);
    for line in text.lines() {
        let is_top = !line.starts_with([' ', '}', ')', ']']);
        let is_short = |line: &str| {
            ["use ", "pub use ", "wire::", "impl"].iter().any(|start| line.starts_with(start))
                && line.ends_with([';', '}'])
        };
        let follows_item = previous.ends_with([';', '}']) && !previous.trim_start().starts_with("///");
        let is_member =
            in_impl && ["    ///", "    #[", "    fn ", "    pub fn "].iter().any(|start| line.starts_with(start));
        if follows_item && ((is_top && !(is_short(previous) && is_short(line))) || is_member) {
            out.push('\n');
        }
        if is_top {
            in_impl = line.starts_with("impl");
        }
        // prettyplease gives a long chain's receiver a line of its own.
        let joins = previous.trim_start() == "NS" && out.pop().is_some();
        out.extend([if joins { line.trim_start() } else { line }, "\n"]);
        previous = line;
    }
    Ok(out)
}
