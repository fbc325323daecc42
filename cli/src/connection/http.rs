//! The flags for a registry that speaks EPP over HTTPS.

use std::path::Path;

use eppgen::client::Builder;

use super::{misuse, read};
use crate::outcome::Failure;

#[derive(clap::Args)]
#[command(next_help_heading = "HTTPS")]
pub struct HttpArgs {
    /// Ask for the greeting with a GET, in place of a POSTed <hello>
    #[arg(long)]
    greeting_by_get: bool,
    /// The type of the frames, such as application/epp+xml [default: text/xml]
    #[arg(long, value_name = "TYPE")]
    media_type: Option<String>,
    /// Send this header with every request, or with @FILE each line of a file; may be repeated
    #[arg(long, value_name = "NAME: VALUE")]
    header: Vec<String>,
}

impl HttpArgs {
    pub fn apply(&self, mut builder: Builder) -> Result<Builder, Failure> {
        for given in &self.header {
            let lines = match given.strip_prefix('@') {
                Some(path) => crate::text::decode(&read(Path::new(path))?)
                    .map_err(|problem| misuse(format_args!("{path}: {problem}")))?
                    .into_owned(),
                None => given.clone(),
            };
            for line in lines.lines().filter(|line| !line.trim().is_empty()) {
                // The line is not quoted, since it may be a secret.
                let (name, value) = line.split_once(':').ok_or_else(|| misuse("--header wants NAME: VALUE"))?;
                builder = builder.http_header(name.trim(), value.trim());
            }
        }
        builder = self.media_type.iter().fold(builder, Builder::http_media_type);
        Ok(if self.greeting_by_get { builder.http_greeting_by_get() } else { builder })
    }
}
