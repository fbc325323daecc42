//! Checks that a session may send a command, and hands it to its object.

use eppgen::epp::{self, ResultCode, TransferOp, Verb};
use eppgen::eppcom::ClId;
use eppgen::jiff::Timestamp;
use eppgen::{AnyElement, Element, contact, domain, e164, fee, host, rgp, rgp_draft, sec_dns};

use super::plan::Plan;
use super::reply::{Answer, Outcome, Refusal};
use super::{Registry, Session};

/// A command on an object, with who sent it and when.
#[derive(Clone)]
pub(super) struct Order {
    pub(super) client: ClId,
    pub(super) now: Timestamp,
    /// Earlier than `now` if it has waited for review.
    pub(super) received: Timestamp,
    pub(super) ids: epp::TrId,
    pub(super) object: AnyElement,
    pub(super) extensions: Vec<AnyElement>,
    /// Whether it has any extension, be it only one that has no effect here.
    pub(super) is_extended: bool,
}

impl Order {
    pub(super) fn extension<T: Element>(&self) -> Option<&T> {
        self.extensions.iter().find_map(AnyElement::downcast_ref)
    }
}

/// Calls the method for the type that the order's object has, if it has one of these.
macro_rules! route {
    ($registry:ident, $order:ident: $($type:ty => $method:ident,)+) => {
        None$(.or_else(|| $order.object.downcast_ref::<$type>().map(|command| $registry.$method($order, command))))+
    };
}

impl Registry {
    pub(super) fn dispatch(
        &mut self,
        session: &mut Session,
        command: epp::Command,
        fault: Option<Refusal>,
        ids: &epp::TrId,
        now: Timestamp,
    ) -> Outcome {
        let out_of_turn = |reason| Err(Refusal::new(ResultCode::CommandUseError, reason));
        let (guests, extensions): (Vec<_>, Vec<_>) =
            (command.extension.into_iter().flat_map(|extension| extension.any))
                .partition(|extension| self.settings.guests.contains_key(extension.namespace()));
        if let Some(guest) = guests.iter().find(|guest| session.client.is_some() && !session.uses(guest.namespace())) {
            return Err(self.no_extension(guest.namespace()));
        }
        let unextended = || match extensions.first() {
            Some(extension) => Err(misplaced(extension)),
            None => Ok(()),
        };
        let (client, verb, object, op) = match (session.client.clone(), command.verb) {
            (None, Verb::Login(login)) => return unextended().and_then(|()| self.login(session, login)),
            (None, _) => return out_of_turn("log in first"),
            (Some(_), Verb::Login(_)) => return out_of_turn("this session is already logged in"),
            (Some(_), Verb::Logout(_)) => return unextended().map(|()| Answer::new(ResultCode::EndingSession)),
            (Some(client), Verb::Poll(poll)) => return unextended().and_then(|()| self.queues.poll(&client, &poll)),
            (Some(client), Verb::Check(verb)) => (client, "check", verb.any, None),
            (Some(client), Verb::Info(verb)) => (client, "info", verb.any, None),
            (Some(client), Verb::Create(verb)) => (client, "create", verb.any, None),
            (Some(client), Verb::Update(verb)) => (client, "update", verb.any, None),
            (Some(client), Verb::Renew(verb)) => (client, "renew", verb.any, None),
            (Some(client), Verb::Delete(verb)) => (client, "delete", verb.any, None),
            (Some(client), Verb::Transfer(verb)) => (client, "transfer", verb.any, Some(verb.op)),
        };
        let is_extended = !(extensions.is_empty() && guests.is_empty());
        let order = Order { client, now, received: now, ids: ids.clone(), object, extensions, is_extended };
        self.admit(session, verb, &order)?;
        if let Some(fault) = fault {
            return Err(fault);
        }
        let mut answer = match (op, self.query(&order)) {
            (Some(op), _) => self.transfer(&order, &op)?,
            (None, Some(outcome)) => outcome?,
            (None, None) => {
                let plan = self.plan(&order)?;
                self.carry_out(plan, order)
            }
        };
        answer.extensions.retain(|extension| session.uses(extension.namespace()));
        Ok(answer)
    }

    fn admit(&self, session: &Session, verb: &str, order: &Order) -> Outcome<()> {
        let (namespace, name) = (order.object.namespace(), order.object.name());
        if !session.uses(namespace) || !self.object_services().contains(&namespace) {
            return Err(self.no_object_service(namespace));
        }
        if name != verb {
            let reason = format!("the command is {verb}, but its object's element is {name}");
            return Err(Refusal::new(ResultCode::CommandSyntaxError, reason));
        }
        if order.object.as_tree().is_some() {
            return Err(unimplemented(order));
        }
        for (index, extension) in order.extensions.iter().enumerate() {
            let uri = extension.namespace();
            if !session.uses(uri) {
                return Err(self.no_extension(uri));
            }
            if namespace != domain::NAMESPACE || !extends_domain(extension, verb) {
                return Err(misplaced(extension));
            }
            if order.extensions[..index].iter().any(|earlier| earlier.namespace() == uri) {
                return Err(Refusal::new(ResultCode::CommandSyntaxError, format!("{uri} extends the command twice")));
            }
        }
        Ok(())
    }

    fn query(&self, order: &Order) -> Option<Outcome> {
        route! { self, order:
            domain::Check => check_domains,
            domain::Info => domain_info,
            host::Check => check_hosts,
            host::Info => host_info,
            contact::Check => check_contacts,
            contact::Info => contact_info,
        }
    }

    /// What a create, update, renew or delete would do. It cannot change anything yet, so a command
    /// applies wholly or not at all (RFC 5730 §2.6).
    pub(super) fn plan(&self, order: &Order) -> Outcome<Plan> {
        let plan = route! { self, order:
            domain::Create => create_domain,
            domain::Update => update_domain,
            domain::Renew => renew_domain,
            domain::Delete => delete_domain,
            host::Create => create_host,
            host::Update => update_host,
            host::Delete => delete_host,
            contact::Create => create_contact,
            contact::Update => update_contact,
            contact::Delete => delete_contact,
        };
        plan.unwrap_or_else(|| Err(unimplemented(order)))
    }

    fn transfer(&mut self, order: &Order, op: &TransferOp) -> Outcome {
        if let Some(extension) = order.extensions.first().filter(|_| *op != TransferOp::Request) {
            return Err(misplaced(extension));
        }
        match (order.object.downcast_ref(), order.object.downcast_ref()) {
            (Some(command), _) => self.transfer_domain(order, command, op),
            (_, Some(command)) => self.transfer_contact(order, command, op),
            _ => Err(unimplemented(order)),
        }
    }
}

fn extends_domain(extension: &AnyElement, verb: &str) -> bool {
    let typed = extension.as_tree().is_none();
    let known = match verb {
        "create" => extension.is_named::<sec_dns::Create>() || extension.is_named::<e164::Create>(),
        "update" => {
            extension.is_named::<sec_dns::Update>()
                || extension.is_named::<e164::Update>()
                || extension.is_named::<rgp::Update>()
        }
        "renew" => extension.is_named::<rgp_draft::Renew>(),
        _ => false,
    };
    typed && (known || extension.namespace() == fee::NAMESPACE && extension.name() == verb)
}

fn misplaced(extension: &AnyElement) -> Refusal {
    let reason = format!("{} of {} does not extend this command here", extension.name(), extension.namespace());
    Refusal::new(ResultCode::UnimplementedExtension, reason)
}

fn unimplemented(order: &Order) -> Refusal {
    let reason = format!("{} has no {} command", order.object.namespace(), order.object.name());
    Refusal::new(ResultCode::UnimplementedCommand, reason)
}
