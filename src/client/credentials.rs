//! Which password the next login uses.

use super::error::{Error, ErrorKind};

pub(super) struct Credentials {
    pub client_id: String,
    /// The first is the one to try, and a refusal stands for none being left. There are two after a
    /// change whose outcome is unknown.
    passwords: Result<Vec<String>, Error>,
}

/// Whether a login's code is about who the client is (RFC 5730 §3).
fn is_refusal(error: &Error) -> bool {
    matches!(error.code().and_then(|code| code.number()), Some(2200..2300 | 2501))
}

impl Credentials {
    pub fn new(client_id: String, password: String) -> Self {
        Self { client_id, passwords: Ok(vec![password]) }
    }

    pub fn password(&self) -> Result<&str, Error> {
        let passwords = self.passwords.as_ref().map_err(Error::clone)?;
        Ok(passwords.first().map_or("", String::as_str))
    }

    pub fn replace(&mut self, password: String) {
        self.passwords = Ok(vec![password]);
    }

    /// Takes note that a login succeeded.
    pub fn accepted(&mut self, new_password: Option<&str>) {
        match (new_password, &mut self.passwords) {
            (Some(new), _) => self.replace(new.to_owned()),
            (None, Ok(passwords)) => passwords.truncate(1),
            (None, Err(_)) => {}
        }
    }

    /// Takes note that a login failed, and gives the error to report.
    pub fn failed(&mut self, new_password: Option<&str>, error: Error) -> Error {
        let Ok(passwords) = &mut self.passwords else { return error };
        match new_password {
            Some(new) if error.kind() == ErrorKind::OutcomeUnknown => {
                passwords.insert(0, new.to_owned());
                error.with_advice("either password may now be the valid one")
            }
            _ if !is_refusal(&error) => error,
            // It may be the new password that the registry dislikes (RFC 8807 §4.1).
            Some(_) => error.with_password_refused(),
            None if passwords.len() > 1 => {
                passwords.remove(0);
                error
            }
            None => {
                let error = error.with_password_refused();
                self.passwords = Err(error.clone().with_advice("the password is not tried again").into_not_sent());
                error
            }
        }
    }

    pub fn untried(&self) -> usize {
        self.passwords.as_ref().map_or(0, Vec::len)
    }
}
