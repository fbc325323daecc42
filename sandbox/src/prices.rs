//! The price list.

use std::collections::BTreeMap;

use eppgen::fee::Currency;
use eppgen::xsd::Decimal;

use crate::Error;

/// Keeps every product of a price and a period exact.
const HIGHEST: i64 = 1_000_000_000_000;

/// What the registry charges (RFC 8748). Months cost their share of a year.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Prices {
    pub(crate) currency: Currency,
    pub(crate) create: Decimal,
    pub(crate) renew: Decimal,
    pub(crate) transfer: Decimal,
    pub(crate) restore: Decimal,
    /// The price of a year, by name in lower case.
    pub(crate) premiums: BTreeMap<String, Decimal>,
}

impl Prices {
    /// USD 10.00 a year to create, renew or transfer, and USD 40.00 to restore.
    pub fn new() -> Self {
        let year = Decimal::new(1000, 2);
        let currency = Currency::new_unchecked("USD");
        Self {
            currency,
            create: year,
            renew: year,
            transfer: year,
            restore: Decimal::new(4000, 2),
            premiums: BTreeMap::new(),
        }
    }

    /// Sets the currency.
    #[must_use]
    pub fn with_currency(self, currency: Currency) -> Self {
        Self { currency, ..self }
    }

    /// Sets the price of a year in a create.
    #[must_use]
    pub fn with_create(self, create: Decimal) -> Self {
        Self { create, ..self }
    }

    /// Sets the price of a year in a renewal.
    #[must_use]
    pub fn with_renew(self, renew: Decimal) -> Self {
        Self { renew, ..self }
    }

    /// Sets the price of a year in a transfer.
    #[must_use]
    pub fn with_transfer(self, transfer: Decimal) -> Self {
        Self { transfer, ..self }
    }

    /// Sets the price of a restore request.
    #[must_use]
    pub fn with_restore(self, restore: Decimal) -> Self {
        Self { restore, ..self }
    }

    /// Makes a name premium: a year of it costs this much to create, renew or transfer, and each of those commands
    /// must agree to the price (RFC 8748 §4).
    #[must_use]
    pub fn with_premium(mut self, name: &str, yearly: Decimal) -> Self {
        self.premiums.insert(name.to_ascii_lowercase(), yearly);
        self
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        for name in self.premiums.keys() {
            eppgen::rules::check_name(name).map_err(|problem| Error::Setting(format!("the premium name {problem}")))?;
        }
        let allowed = Decimal::ZERO..=Decimal::from(HIGHEST);
        match [self.create, self.renew, self.transfer, self.restore]
            .iter()
            .chain(self.premiums.values())
            .find(|price| !allowed.contains(price))
        {
            Some(price) => Err(Error::Setting(format!("the price {price} is not between 0 and {HIGHEST}"))),
            None => Ok(()),
        }
    }
}

impl Default for Prices {
    fn default() -> Self {
        Self::new()
    }
}
