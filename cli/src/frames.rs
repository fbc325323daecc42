//! Reads frames from files or standard input, with the flags that say how.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use eppgen::{Catalog, Limits};

use crate::outcome::Failure;

const DEFAULT: Limits = Limits::new();

#[derive(clap::Args)]
pub struct CatalogArgs {
    /// Use the 2003 draft of RGP in place of RFC 3915
    #[arg(long)]
    rgp_draft: bool,
}

impl CatalogArgs {
    pub fn catalog(&self) -> &'static Catalog {
        if self.rgp_draft { eppgen::rgp_draft::catalog() } else { eppgen::catalog() }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitArgs {
    /// The size of a frame
    #[arg(long, value_name = "BYTES", default_value_t = DEFAULT.frame_bytes)]
    max_frame: usize,
    /// How deep elements nest
    #[arg(long, value_name = "N", default_value_t = DEFAULT.depth)]
    max_depth: usize,
    /// Attributes on one element
    #[arg(long, value_name = "N", default_value_t = DEFAULT.attributes)]
    max_attributes: usize,
    /// Namespace declarations on one element
    #[arg(long, value_name = "N", default_value_t = DEFAULT.namespaces)]
    max_namespaces: usize,
    /// Deviations listed for one frame
    #[arg(long, value_name = "N", default_value_t = DEFAULT.deviations)]
    max_deviations: usize,
}

impl LimitArgs {
    pub fn limits(&self) -> Limits {
        DEFAULT
            .with_frame_bytes(self.max_frame)
            .with_depth(self.max_depth)
            .with_attributes(self.max_attributes)
            .with_namespaces(self.max_namespaces)
            .with_deviations(self.max_deviations)
    }
}

/// How a message names a frame.
pub fn name(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".into() } else { path.display().to_string() }
}

/// A frame's bytes; `-` is standard input. Of one that is too large, only enough for the decoder to say so.
pub fn read(path: &Path, limits: &Limits) -> Result<Vec<u8>, Failure> {
    let (mut bytes, enough) = (Vec::new(), (limits.frame_bytes as u64).saturating_add(1));
    let read = match path.to_str() {
        Some("-") => io::stdin().take(enough).read_to_end(&mut bytes),
        _ => File::open(path).and_then(|file| file.take(enough).read_to_end(&mut bytes)),
    };
    read.map(|_| bytes).map_err(|error| Failure::Misuse(format!("error: cannot read {}: {error}", name(path))))
}
