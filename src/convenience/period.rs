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

    /// The length in months. `None` only for a unit that the schema does not list.
    pub fn in_months(&self) -> Option<u32> {
        match self.unit {
            PUnit::Y => Some(u32::from(self.value.get()) * 12),
            PUnit::M => Some(self.value.get().into()),
            PUnit::Unlisted(_) => None,
        }
    }
}
