//! Short ways to the generated values that every program needs.

mod address;
mod auth_info;
mod period;
mod phone;
mod result_code;
#[cfg(feature = "ttl")]
mod ttl;
