//! How a setting names a schema, a component or a member.

/// `schema:name/member` or `{namespace}name/member`, taken apart.
pub(crate) struct Target<'a> {
    pub schema: &'a str,
    /// Empty if the text has only the schema.
    pub name: &'a str,
    pub member: Option<&'a str>,
}

impl<'a> Target<'a> {
    pub fn parse(text: &'a str) -> Self {
        let braced = text.strip_prefix('{').and_then(|rest| rest.split_once('}'));
        let (schema, rest) = braced.or(text.split_once(':')).unwrap_or((text, ""));
        let (name, member) = rest.split_once('/').map_or((rest, None), |(name, member)| (name, Some(member)));
        Self { schema, name, member }
    }
}
