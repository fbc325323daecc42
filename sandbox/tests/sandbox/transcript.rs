//! Saves frames for xmllint, in the folder that `EPPGEN_FRAMES` names, if it is set.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs};

/// Which schemas the frames are held against.
#[derive(Clone, Copy)]
pub enum Dialect {
    Rfc,
    RgpDraft,
}

pub fn save(dialect: Dialect, sender: &str, frame: &[u8]) {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let Some(folder) = env::var_os("EPPGEN_FRAMES") else { return };
    let folder = Path::new(&folder).join(match dialect {
        Dialect::Rfc => "rfc",
        Dialect::RgpDraft => "rgp-draft",
    });
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join(format!("{:05}-{sender}.xml", COUNT.fetch_add(1, Ordering::Relaxed))), frame).unwrap();
}
