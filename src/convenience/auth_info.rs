//! Authorization information that is a password, as nearly all is.

use crate::{ValueError, contact, domain};

macro_rules! password {
    ($($name:ty),+) => {$(
        impl $name {
            /// A password. It cannot hold tabs or line breaks.
            pub fn password(password: &str) -> Result<Self, ValueError> {
                password.parse().map(Self::Pw)
            }

            /// The password, if this is one.
            pub fn as_password(&self) -> Option<&str> {
                if let Self::Pw(password) = self { Some(password.value.as_str()) } else { None }
            }
        }
    )+};
}

password!(domain::AuthInfo, domain::AuthInfoChg, contact::AuthInfo);
