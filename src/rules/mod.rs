//! What the RFCs ask of a command in prose, and their schemas cannot say.
//!
//! The client checks these before it sends. They go by namespace and name, so they also hold for
//! types that were generated from a registry's altered copy of a standard schema. [`OwnObjects`]
//! extends them to a registry's own domains, hosts and contacts.
//!
//! ```
//! use eppgen::rules::{Check, Rules};
//! use eppgen::{Request, domain};
//!
//! let request = Request::from(domain::Delete::new("one.example.".parse()?));
//! assert_eq!(Rules::all().check(request.frame()).unwrap_err().check(), Check::NameSyntax);
//! assert!(Rules::all().without(Check::NameSyntax).check(request.frame()).is_ok());
//! # Ok::<(), eppgen::Error>(())
//! ```

mod address;
mod country;
mod dnssec;
mod fact;
mod frame;
mod name;
mod own;
mod punycode;
mod status;
mod typed;
mod untyped;
mod violation;

pub use self::name::{check_a_labels, check_name};
pub use self::own::{OwnObjects, StandardObject};
pub use self::status::{Status, forbidden_combination, is_client_status};
pub use self::violation::{Check, Violation};
use crate::epp::Epp;
use crate::{EncodeOptions, Mode};

/// A choice of [`Check`]s.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Rules {
    /// A bit for each check that is left out.
    skipped: u32,
}

impl Rules {
    /// Every check that this version of eppgen has, which is more than [`Rules::default`].
    pub const fn all() -> Self {
        Self { skipped: 0 }
    }

    /// No check.
    pub const fn none() -> Self {
        Self { skipped: u32::MAX }
    }

    /// These and `check`.
    #[must_use]
    pub const fn with(self, check: Check) -> Self {
        Self { skipped: self.skipped & !(1 << check as u32) }
    }

    /// These less `check`.
    #[must_use]
    pub const fn without(self, check: Check) -> Self {
        Self { skipped: self.skipped | 1 << check as u32 }
    }

    /// The checks that are in both.
    #[cfg(feature = "client")]
    pub(crate) const fn and(self, other: Self) -> Self {
        Self { skipped: self.skipped | other.skipped }
    }

    /// Whether `check` is among them.
    pub const fn contains(self, check: Check) -> bool {
        self.skipped & 1 << check as u32 == 0
    }

    /// The first rule that a command breaks. What the schemas ask is not checked here.
    pub fn check(self, frame: &Epp) -> Result<(), Violation> {
        self.check_with(frame, &OwnObjects::new())
    }

    /// [`check`](Self::check), for a registry whose `own` objects are like the standard ones.
    pub fn check_with(self, frame: &Epp, own: &OwnObjects) -> Result<(), Violation> {
        self.check_elements(frame, own)?;
        if !self.contains(Check::Utc) {
            return Ok(());
        }
        let written = frame.to_xml_with(&EncodeOptions::new(Mode::Lenient).with_utc_only());
        written.err().as_ref().and_then(Violation::of_time).map_or(Ok(()), Err)
    }

    /// Only the writer meets every time, so one who is about to write the frame leaves those to it.
    pub(crate) fn check_elements(self, frame: &Epp, own: &OwnObjects) -> Result<(), Violation> {
        if self == Self::none() { Ok(()) } else { frame::check(self, own, frame) }
    }
}

/// The checks from [`NameSyntax`](Check::NameSyntax) to [`Utc`](Check::Utc). No version adds to them, so a command that
/// one version sends, the next sends too.
impl Default for Rules {
    fn default() -> Self {
        Self { skipped: u32::MAX << (Check::Utc as u32 + 1) }
    }
}
