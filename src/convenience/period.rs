//! Registration periods (RFC 5731 §2.5).

use crate::ValueError;
use crate::domain::{PLimit, PUnit, Period};

impl Period {
    /// A period of 1 to 99 years.
    pub fn years(years: u16) -> Result<Self, ValueError> {
        Ok(Self::new(PLimit::new(years)?, PUnit::Y))
    }

    /// A period of 1 to 99 months.
    pub fn months(months: u16) -> Result<Self, ValueError> {
        Ok(Self::new(PLimit::new(months)?, PUnit::M))
    }
}
