//! What a command costs in all (RFC 8748 §3.4).

use crate::fee::{CommandData, CreData, Credit, DelData, Fee, RenData, TrnData, UpdData};
use crate::xsd::Decimal;

fn sum(fees: &[Fee], credits: &[Credit]) -> Option<Decimal> {
    let mut amounts = fees.iter().map(|fee| fee.value.get()).chain(credits.iter().map(|credit| credit.value.get()));
    let first = amounts.next()?;
    amounts.try_fold(first, Decimal::checked_add)
}

macro_rules! total {
    ($($name:ty),+) => {$(
        impl $name {
            /// The fees less the credits. `None` if the reply names no amount, which is not the
            /// same as naming zero, or if the sum is beyond a `Decimal`.
            pub fn total(&self) -> Option<Decimal> {
                sum(&self.fee, &self.credit)
            }
        }
    )+};
}

total!(CommandData, CreData, RenData, TrnData, UpdData, DelData);
