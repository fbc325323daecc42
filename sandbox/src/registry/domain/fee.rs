//! Quotes, verifies and reports fees from the price list (RFC 8748).

use eppgen::domain::Period;
use eppgen::epp::ResultCode;
use eppgen::eppcom::Label;
use eppgen::fee::{self, Fee};
use eppgen::jiff::Span;
use eppgen::xsd::{Decimal, Token};
use eppgen::{AnyElement, Tree};

use super::fee_drafts::{in_version, stated};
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
    fn premium(&self, name: &Label) -> Option<Decimal> {
        self.settings.prices.premiums.get(name.as_str()).copied()
    }

    pub(super) fn is_premium(&self, name: &Label) -> bool {
        self.premium(name).is_some()
    }

    fn price(&self, name: &Label, what: Billable, months: u16) -> Decimal {
        let prices = &self.settings.prices;
        let share = |standard: Decimal| {
            let yearly = self.premium(name).unwrap_or(standard);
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

    fn fee(&self, name: &Label, what: Billable, months: u16) -> Fee {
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
        let fee = Fee::new(fee::NonNegativeDecimal::new_unchecked(self.price(name, what, months)));
        Fee { refundable: Some(grace.is_some()), grace_period: grace.map(Into::into), ..fee }
    }

    /// Verifies the fee that the client gave, if any, and makes the element that reports the real one.
    pub(super) fn charge(
        &self,
        order: &Order,
        name: &Label,
        what: Billable,
        months: u16,
    ) -> Outcome<Option<AnyElement>> {
        let price = self.price(name, what, months);
        if self.is_premium(name)
            && !matches!(what, Billable::Restore | Billable::RestoreByRenew)
            && stated(order)?.is_none()
        {
            let currency = &self.settings.prices.currency;
            return Err(Refusal::missing(format!(
                "{name} is premium; agree to its fee of {price} {currency} (RFC 8748 §4)"
            )));
        }
        self.require_fee(order, price)?;
        let (currency, fee) = (Some(self.settings.prices.currency.clone()), vec![self.fee(name, what, months)]);
        let report = match what {
            Billable::Create => fee::CreData { currency, fee, ..fee::CreData::new() }.into(),
            Billable::Renew | Billable::RestoreByRenew => fee::RenData { currency, fee, ..fee::RenData::new() }.into(),
            Billable::Transfer => fee::TrnData { currency, fee, ..fee::TrnData::new() }.into(),
            Billable::Restore => fee::UpdData { currency, fee, ..fee::UpdData::new() }.into(),
        };
        in_version(report, order)
    }

    /// RFC 8748 §4: a fee that is given must be in the right currency, and enough.
    pub(super) fn require_fee(&self, order: &Order, price: Decimal) -> Outcome<()> {
        let Some(given) = stated(order)? else { return Ok(()) };
        self.require_currency(&given)?;
        let mut total = Decimal::ZERO;
        for amount in given.children("fee").chain(given.children("credit")) {
            total = total.saturating_add(amount.text().parse()?);
        }
        if total < price {
            let reason =
                format!("the fee is {price} {}, but the command offers {total}", self.settings.prices.currency);
            return Err(out_of_range(reason).about(given.namespace(), "fee", total));
        }
        Ok(())
    }

    /// Whether the `<currency>` in `parent`, if it has one, is the registry's.
    pub(super) fn require_currency(&self, parent: &Tree) -> Outcome<()> {
        let own = &self.settings.prices.currency;
        match parent.child("currency").map(Tree::text).filter(|given| given != own.as_str()) {
            Some(given) => Err(out_of_range(format!("fees are in {own}")).about(parent.namespace(), "currency", given)),
            None => Ok(()),
        }
    }

    /// The credits for deleting a domain in its grace periods (RFC 3915 §3.1).
    pub(super) fn refund(&self, domain: &Domain, order: &Order) -> Outcome<Option<AnyElement>> {
        let credits = domain.graces_at(order.received).filter_map(|grace| {
            let paid_for = match grace.timer {
                Timer::AddPeriod => Billable::Create,
                Timer::TransferPeriod => Billable::Transfer,
                _ => Billable::Renew,
            };
            let amount = fee::NegativeDecimal::new(-self.price(&domain.name, paid_for, grace.months)).ok()?;
            Some(fee::Credit { description: Some(grace.status().to_string()), ..fee::Credit::new(amount) })
        });
        let (currency, credit) = (Some(self.settings.prices.currency.clone()), credits.collect::<Vec<_>>());
        if credit.is_empty() {
            return Ok(None);
        }
        in_version(fee::DelData { currency, credit, ..fee::DelData::new() }.into(), order)
    }

    /// The prices that a check asks for, if it does.
    pub(super) fn prices_for(&self, order: &Order, names: &[Label]) -> Outcome<Option<AnyElement>> {
        let Some((asked, version)) = stated(order)?.zip(order.fee_version) else { return Ok(None) };
        self.require_currency(&asked)?;
        let Some(check) = order.extension::<fee::Check>() else {
            return self.prices_in_draft(version, &asked, names);
        };
        require_few(names.len().saturating_mul(check.command.len()))?;
        let answers = names.iter().map(|name| self.prices_of(name, &check.command)).collect::<Outcome<Vec<_>>>()?;
        Ok(Some(fee::ChkData::new(self.settings.prices.currency.clone(), answers).into()))
    }

    pub(super) fn prices_of(&self, asked: &Label, commands: &[fee::Command]) -> Outcome<fee::ObjectCd> {
        let registrable = self.registrable(asked);
        let name = registrable.as_ref().unwrap_or(asked);
        let quotes = commands.iter().map(|command| self.quote(name, command)).collect::<Outcome<Vec<_>>>()?;
        let has_custom = commands.iter().any(|command| command.name.as_str() == "custom");
        let answer = fee::ObjectCd::new(fee::ObjectIdentifier::new(asked.clone()));
        Ok(match &registrable {
            Ok(_) if has_custom => answer.with_avail(false).with_reason(reason("There are no custom commands")),
            Ok(name) => answer
                .with_class(Token::new_unchecked(if self.is_premium(name) { "premium" } else { "standard" }))
                .with_avail(quotes.iter().all(|quote| quote.reason.is_none()))
                .with_command(quotes),
            Err(why) => answer.with_avail(false).with_reason(reason(why)),
        })
    }

    fn quote(&self, domain: &Label, command: &fee::Command) -> Outcome<fee::CommandData> {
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
            "restore" => return Ok(fee::CommandData { fee: vec![self.fee(domain, Billable::Restore, 0)], ..quote }),
            _ => return Ok(quote),
        };
        if months > period::MAX_YEARS * period::YEAR {
            return Ok(quote.with_reason(reason(&format!("The longest period is {} years", period::MAX_YEARS))));
        }
        Ok(fee::CommandData { fee: vec![self.fee(domain, billable, months)], ..quote }
            .with_standard(!self.is_premium(domain)))
    }
}

pub(super) fn require_few(quotes: usize) -> Outcome<()> {
    if quotes > MAX_QUOTES {
        Err(Refusal::policy(format!("a check can ask for at most {MAX_QUOTES} fees")))
    } else {
        Ok(())
    }
}

fn reason(text: &str) -> fee::Reason {
    fee::Reason::new(Token::new_unchecked(text))
}

pub(super) fn out_of_range(reason: String) -> Refusal {
    Refusal::new(ResultCode::ParameterValueRangeError, reason)
}
