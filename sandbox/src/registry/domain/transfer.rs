//! What a transfer means for a domain (RFC 5731 §3.2.4).

use eppgen::domain;
use eppgen::epp::{ResultCode, TransferOp};
use eppgen::eppcom::{ClId, Label};
use eppgen::jiff::Timestamp;

use super::fee::Billable;
use super::period;
use crate::Timer;
use crate::registry::Registry;
use crate::registry::dispatch::Order;
use crate::registry::record::Key;
use crate::registry::reply::Outcome;

impl Registry {
    pub(in crate::registry) fn transfer_domain(
        &mut self,
        order: &Order,
        command: &domain::Transfer,
        op: &TransferOp,
    ) -> Outcome {
        let ((key, domain), given) = (self.domain(&command.name)?, command.auth_info.as_ref().map(Into::into));
        if *op != TransferOp::Request {
            return self.follow_transfer(&key, order, op, given);
        }
        self.require_transferable(&key, order, given)?;
        // Its hosts become pendingTransfer, which goes with no other pending status (RFC 5732 §2.3).
        let waiting = self.subordinates(&domain.name).cloned().map(Key::Host).find(|host| self.pending(host).is_some());
        if let Some(host) = waiting {
            let predicate = format!("cannot be transferred while {host} waits for review");
            return Err(key.refuse(ResultCode::AssociationProhibitsOperation, predicate));
        }
        let months = period::months(command.period.as_ref());
        let months = match period::require_room(domain.expires, months, order.now) {
            Ok(()) => months,
            // The default year is left out where there is no room for it.
            Err(_) if command.period.is_none() => 0,
            Err(refusal) => return Err(refusal),
        };
        let fee = self.charge(order, &domain.name, Billable::Transfer, months)?;
        Ok(self.begin_transfer(&key, order, months).extended(fee))
    }

    /// Moves what goes with the domain to its new sponsor. Gives the expiry date, if that changes.
    pub(in crate::registry) fn hand_over(
        &mut self,
        name: &Label,
        gaining: &ClId,
        months: u16,
        now: Timestamp,
    ) -> Option<Timestamp> {
        for key in self.subordinates(name).cloned().collect::<Vec<_>>() {
            if let Some(host) = self.hosts.get_mut(&key) {
                host.record.pass_to(gaining, now);
            }
        }
        let mut domain = self.take_domain(name)?;
        domain.servers.iter().for_each(|server| self.copy_external_host(&server.host_name, gaining, now));
        let extended = domain.extended_by(months);
        domain.record.pass_to(gaining, now);
        domain.restored = false;
        domain.graces.clear();
        self.prolong(&mut domain, Timer::TransferPeriod, months, now);
        self.put_domain(domain);
        extended
    }
}
