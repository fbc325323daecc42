//! Speaks the drafts of the fee extension, by putting RFC 8748's questions and answers in their shapes.

use eppgen::domain::{self, Period};
use eppgen::eppcom::Label;
use eppgen::everyday::FeeVersion;
use eppgen::xsd::Token;
use eppgen::{AnyElement, Mode, Tree, fee, fee_drafts};

use super::fee::{out_of_range, require_few};
use crate::registry::Registry;
use crate::registry::dispatch::{Order, is_fee};
use crate::registry::reply::Outcome;

/// The command's fee extension, in whichever version it is.
pub(super) fn stated(order: &Order) -> Outcome<Option<Tree>> {
    Ok(order.extensions.iter().find(|extension| is_fee(extension)).map(AnyElement::to_tree).transpose()?)
}

/// A report of fees or credits, which has one shape in every version.
pub(super) fn in_version(report: AnyElement, order: &Order) -> Outcome<Option<AnyElement>> {
    match order.fee_version {
        None => Ok(None),
        Some(FeeVersion::V1_0) => Ok(Some(report)),
        Some(draft) => typed(moved(&report.to_tree()?, draft)).map(Some),
    }
}

fn element(version: FeeVersion, name: &str) -> Tree {
    Tree::new(version.namespace(), &format!("fee:{name}"))
}

/// The same element in another version's namespace.
fn moved(tree: &Tree, version: FeeVersion) -> Tree {
    let attributes = tree.attributes().iter();
    let copy =
        attributes.fold(element(version, tree.name()), |copy, own| copy.with_attribute("", own.name(), own.value()));
    let children = tree.elements().filter_map(AnyElement::as_tree).map(|child| moved(child, version));
    children.fold(copy.with_text(tree.text()), Tree::with_child)
}

/// Holds a reply to its draft's schema.
fn typed(tree: Tree) -> Outcome<AnyElement> {
    Ok(fee_drafts::catalog().decode_element(&tree.into(), Mode::Strict)?.value)
}

/// A draft's `<command>`, with the period in it or beside it.
fn command(element: &Tree, parent: &Tree) -> Outcome<fee::Command> {
    let name = element.attribute("name").map_or_else(|| element.text(), String::from);
    let name = name.parse().map_err(|_| out_of_range(format!("there is no command {name:?} to price")))?;
    let token = |name| element.attribute(name).map(Token::new_unchecked);
    let period = element.child("period").or(parent.child("period")).map(|period| -> Outcome<Period> {
        Ok(Period::new(period.text().parse()?, period.attribute("unit").unwrap_or("").parse()?))
    });
    Ok(fee::Command {
        period: period.transpose()?,
        custom_name: token("customName"),
        phase: token("phase"),
        subphase: token("subphase"),
        ..fee::Command::new(name)
    })
}

fn commands(parent: &Tree) -> Outcome<Vec<fee::Command>> {
    parent.children("command").map(|element| command(element, parent)).collect()
}

/// The answer for one name, from which each draft takes its parts.
struct Parts {
    version: FeeVersion,
    answer: fee::ObjectCd,
    currency: Tree,
}

impl Parts {
    fn text(&self, name: &str, text: impl ToString) -> Tree {
        element(self.version, name).with_text(text.to_string())
    }

    fn cd(&self) -> Tree {
        element(self.version, "cd").with_attribute("", "avail", if self.answer.avail() { "1" } else { "0" })
    }

    fn reason(&self, reason: Option<&fee::Reason>) -> Option<Tree> {
        reason.map(|reason| self.text("reason", &reason.value))
    }

    /// The period, fees, class and reason of one command, in the order that all drafts have.
    fn terms(&self, quote: &fee::CommandData) -> Vec<Tree> {
        let year = || Period::years(1).ok().filter(|_| self.version == FeeVersion::V0_5);
        let period = quote.period.clone().or_else(year);
        let period =
            period.map(|period| self.text("period", period.value).with_attribute("", "unit", period.unit.as_str()));
        let fees = quote.fee.iter().map(|fee| {
            let terms = [
                ("refundable", fee.refundable.map(|is| u8::from(is).to_string())),
                ("grace-period", fee.grace_period.as_ref().map(ToString::to_string)),
            ];
            let terms = terms.into_iter().filter_map(|(name, value)| Some((name, value?)));
            terms.fold(self.text("fee", fee.value), |fee, (name, value)| fee.with_attribute("", name, value))
        });
        // Before 0.11, nothing else tells a free command from one without a price.
        let zero = (quote.fee.is_empty() && self.version < FeeVersion::V0_11).then(|| self.text("fee", "0.00"));
        let class = self.answer.class.iter().map(|class| self.text("class", class));
        period.into_iter().chain(fees).chain(zero).chain(class).chain(self.reason(quote.reason.as_ref())).collect()
    }

    /// Up to 0.9, which have no way to say why there is no price: `parent` with the price in it, if there is one.
    fn flat(&self, parent: Tree) -> Option<Tree> {
        let quote = self.answer.command.first().filter(|_| self.answer.avail())?;
        let parent = parent.with_child(self.currency.clone()).with_child(self.text("command", &quote.name));
        Some(self.terms(quote).into_iter().fold(parent, Tree::with_child))
    }

    fn in_0_11(&self, asked: &Tree) -> Tree {
        let name = Tree::new(domain::NAMESPACE, "domain:name").with_text(self.answer.obj_id.value.as_str());
        let command = self.text("command", asked.child("command").map(Tree::text).unwrap_or_default());
        let head = [element(self.version, "object").with_child(name), command, self.currency.clone()];
        let terms = self.answer.command.iter().flat_map(|quote| self.terms(quote));
        head.into_iter().chain(terms).chain(self.reason(self.answer.reason.as_ref())).fold(self.cd(), Tree::with_child)
    }

    fn in_0_23(&self) -> Tree {
        let commands = self.answer.command.iter().map(|quote| {
            let command = element(self.version, "command").with_attribute("", "name", quote.name.as_str());
            self.terms(quote).into_iter().fold(command, Tree::with_child)
        });
        let cd = self.cd().with_child(self.text("objID", &self.answer.obj_id.value));
        commands.chain(self.reason(self.answer.reason.as_ref())).fold(cd, Tree::with_child)
    }
}

impl Registry {
    fn currency(&self, version: FeeVersion) -> Tree {
        element(version, "currency").with_text(self.settings.prices.currency.as_str())
    }

    /// Answers the commands in `question` for one name.
    fn parts(&self, version: FeeVersion, name: &Label, question: &Tree) -> Outcome<Parts> {
        self.require_currency(question)?;
        Ok(Parts { version, answer: self.prices_of(name, &commands(question)?)?, currency: self.currency(version) })
    }

    /// The `<chkData>` for a draft's `<check>`, unless it would be empty.
    pub(super) fn prices_in_draft(
        &self,
        version: FeeVersion,
        asked: &Tree,
        names: &[Label],
    ) -> Outcome<Option<AnyElement>> {
        let mut answers = Vec::new();
        if version < FeeVersion::V0_11 {
            let (entry, id) = if version == FeeVersion::V0_9 { ("object", "objID") } else { ("domain", "name") };
            require_few(asked.children(entry).count())?;
            for question in asked.children(entry) {
                let name: Label = question.child(id).map(Tree::text).unwrap_or_default().parse()?;
                let parts = self.parts(version, &name, question)?;
                answers.extend(parts.flat(element(version, "cd").with_child(parts.text(id, name))));
            }
        } else {
            require_few(names.len().saturating_mul(asked.children("command").count()))?;
            answers.extend((version == FeeVersion::V0_23).then(|| self.currency(version)));
            for name in names {
                let parts = self.parts(version, name, asked)?;
                answers.push(if version == FeeVersion::V0_11 { parts.in_0_11(asked) } else { parts.in_0_23() });
            }
        }
        (!answers.is_empty())
            .then(|| typed(answers.into_iter().fold(element(version, "chkData"), Tree::with_child)))
            .transpose()
    }

    /// The price that an info asks for, as it can in 0.5 and 0.6.
    pub(super) fn price_in_info(&self, order: &Order, name: &Label) -> Outcome<Option<AnyElement>> {
        let Some((asked, version)) = stated(order)?.zip(order.fee_version) else { return Ok(None) };
        self.parts(version, name, &asked)?.flat(element(version, "infData")).map(typed).transpose()
    }
}
