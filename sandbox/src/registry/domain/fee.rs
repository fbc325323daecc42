//! Quotes, verifies and reports fees from the price list (RFC 8748).

use eppgen::AnyElement;
use eppgen::domain::Period;
use eppgen::epp::ResultCode;
use eppgen::eppcom::Label;
use eppgen::fee::{self, Currency, Fee};
use eppgen::jiff::{Span, Timestamp};
use eppgen::xsd::{Decimal, Token};

use super::{Domain, period};
use crate::Timer;
use crate::registry::Registry;
use crate::registry::dispatch::Order;
use crate::registry::reply::{Outcome, Refusal};

/// The reply to a fee check has a price for every name and command, so it grows as their product.
const MAX_QUOTES: usize = 10_000;

#[derive(Clone, Copy)]
pub(super) enum Billable {
    Create,
    Renew,
    Transfer,
    Restore,
    RestoreByRenew,
}

impl Registry {
    fn price(&self, what: Billable, months: u16) -> Decimal {
        let prices = &self.settings.prices;
        let share = |yearly: Decimal| {
            let mut price = yearly * Decimal::from(months) / Decimal::from(period::YEAR);
            price.rescale(yearly.scale().max(2));
            price
        };
        match what {
            Billable::Create => share(prices.create),
            Billable::Renew => share(prices.renew),
            Billable::Transfer => share(prices.transfer),
            Billable::Restore => prices.restore,
            Billable::RestoreByRenew => prices.restore + share(prices.renew),
        }
    }

    fn fee(&self, what: Billable, months: u16) -> Fee {
        let grace = match what {
            Billable::Create => Some(Timer::AddPeriod),
            Billable::Renew => Some(Timer::RenewPeriod),
            Billable::Transfer => Some(Timer::TransferPeriod),
            Billable::Restore | Billable::RestoreByRenew => None,
        };
        let grace = grace.and_then(|timer| {
            let (length, day) = (self.settings.timer(timer).as_secs(), crate::DAY.as_secs());
            Span::new().try_days(i64::try_from(length / day).ok()?).ok()?.try_seconds((length % day) as i64).ok()
        });
        let fee = Fee::new(fee::NonNegativeDecimal::new_unchecked(self.price(what, months)));
        Fee { refundable: Some(grace.is_some()), grace_period: grace.map(Into::into), ..fee }
    }

    /// Verifies the fee that the client gave, if any, and makes the element that reports the real one.
    pub(super) fn charge(&self, order: &Order, what: Billable, months: u16) -> Outcome<Option<AnyElement>> {
        self.require_fee(order, self.price(what, months))?;
        let (currency, fee) = (Some(self.settings.prices.currency.clone()), vec![self.fee(what, months)]);
        Ok(Some(match what {
            Billable::Create => fee::CreData { currency, fee, ..fee::CreData::new() }.into(),
            Billable::Renew | Billable::RestoreByRenew => fee::RenData { currency, fee, ..fee::RenData::new() }.into(),
            Billable::Transfer => fee::TrnData { currency, fee, ..fee::TrnData::new() }.into(),
            Billable::Restore => fee::UpdData { currency, fee, ..fee::UpdData::new() }.into(),
        }))
    }

    /// RFC 8748 §4: a fee that is given must be in the right currency, and enough.
    pub(super) fn require_fee(&self, order: &Order, price: Decimal) -> Outcome<()> {
        macro_rules! given {
            ($($type:ty),+) => {
                None$(.or(order.extension().map(|given: &$type| (&given.currency, &given.fee, &given.credit))))+
            };
        }
        let Some((currency, fees, credits)) = given!(fee::Create, fee::Renew, fee::Transfer, fee::Update) else {
            return Ok(());
        };
        self.require_currency(currency.as_ref())?;
        let amounts = fees.iter().map(|fee| fee.value.get()).chain(credits.iter().map(|credit| credit.value.get()));
        let total = amounts.fold(Decimal::ZERO, Decimal::saturating_add);
        if total < price {
            let reason =
                format!("the fee is {price} {}, but the command offers {total}", self.settings.prices.currency);
            return Err(out_of_range(reason).about(fee::NAMESPACE, "fee", total));
        }
        Ok(())
    }

    fn require_currency(&self, given: Option<&Currency>) -> Outcome<()> {
        let own = &self.settings.prices.currency;
        match given.filter(|given| *given != own) {
            Some(given) => Err(out_of_range(format!("fees are in {own}")).about(fee::NAMESPACE, "currency", given)),
            None => Ok(()),
        }
    }

    /// The credits for deleting a domain in its grace periods (RFC 3915 §3.1).
    pub(super) fn refund(&self, domain: &Domain, now: Timestamp) -> Option<fee::DelData> {
        let credits = domain.graces_at(now).filter_map(|grace| {
            let paid_for = match grace.timer {
                Timer::AddPeriod => Billable::Create,
                Timer::TransferPeriod => Billable::Transfer,
                _ => Billable::Renew,
            };
            let amount = fee::NegativeDecimal::new(-self.price(paid_for, grace.months)).ok()?;
            Some(fee::Credit { description: Some(grace.status().to_string()), ..fee::Credit::new(amount) })
        });
        let (currency, credit) = (Some(self.settings.prices.currency.clone()), credits.collect::<Vec<_>>());
        (!credit.is_empty()).then(|| fee::DelData { currency, credit, ..fee::DelData::new() })
    }

    pub(super) fn price_check(&self, check: &fee::Check, names: &[Label]) -> Outcome<fee::ChkData> {
        self.require_currency(check.currency.as_ref())?;
        if names.len().saturating_mul(check.command.len()) > MAX_QUOTES {
            return Err(Refusal::policy(format!("a check can ask for at most {MAX_QUOTES} fees")));
        }
        let quotes = check.command.iter().map(|command| self.quote(command)).collect::<Outcome<Vec<_>>>()?;
        let has_custom = check.command.iter().any(|command| command.name.as_str() == "custom");
        let answers = names.iter().map(|name| {
            let answer = fee::ObjectCd::new(fee::ObjectIdentifier::new(name.clone()));
            match self.registrable(name) {
                Ok(_) if has_custom => answer.with_avail(false).with_reason(reason("There are no custom commands")),
                Ok(_) => fee::ObjectCd { command: quotes.clone(), ..answer }
                    .with_class(Token::new_unchecked("standard"))
                    .with_avail(quotes.iter().all(|quote| quote.reason.is_none())),
                Err(why) => answer.with_avail(false).with_reason(reason(why)),
            }
        });
        Ok(fee::ChkData::new(self.settings.prices.currency.clone(), answers))
    }

    fn quote(&self, command: &fee::Command) -> Outcome<fee::CommandData> {
        let name = command.name.as_str();
        match (&command.phase, &command.subphase) {
            (None, Some(_)) => return Err(Refusal::missing("a subphase needs its phase (RFC 8748 §3.8)")),
            (Some(_), _) => return Err(out_of_range("this registry has no launch phases".into())),
            _ if name == "custom" && command.custom_name.is_none() => {
                return Err(Refusal::missing("a custom command needs customName (RFC 8748 §3.1)"));
            }
            _ => {}
        }
        let months = period::months(command.period.as_ref());
        let mut quote = fee::CommandData::new(command.name.clone());
        quote.period = command.period.clone().or(Period::years(1).ok()).filter(|_| name != "restore");
        let billable = match name {
            "create" => Billable::Create,
            "renew" => Billable::Renew,
            "transfer" => Billable::Transfer,
            "restore" => return Ok(fee::CommandData { fee: vec![self.fee(Billable::Restore, 0)], ..quote }),
            _ => return Ok(quote),
        };
        if months > period::MAX_YEARS * period::YEAR {
            return Ok(quote.with_reason(reason(&format!("The longest period is {} years", period::MAX_YEARS))));
        }
        Ok(fee::CommandData { fee: vec![self.fee(billable, months)], ..quote }.with_standard(true))
    }
}

fn reason(text: &str) -> fee::Reason {
    fee::Reason::new(Token::new_unchecked(text))
}

fn out_of_range(reason: String) -> Refusal {
    Refusal::new(ResultCode::ParameterValueRangeError, reason)
}
