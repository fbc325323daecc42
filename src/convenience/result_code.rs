//! What a result code says by its digits (RFC 5730 §3).

use crate::epp::ResultCode;

impl ResultCode {
    /// The code as a number. `None` only for an unlisted one that is no number at all.
    pub fn number(&self) -> Option<u16> {
        self.as_str().parse().ok()
    }

    /// Whether the command was carried out, or accepted and is pending: 1000 to 1999.
    pub fn is_success(&self) -> bool {
        matches!(self.number(), Some(1000..2000))
    }

    /// Whether the server closes the connection after this reply: 1500, and 2500 to 2599.
    pub fn ends_session(&self) -> bool {
        matches!(self.number(), Some(1500 | 2500..2600))
    }
}
