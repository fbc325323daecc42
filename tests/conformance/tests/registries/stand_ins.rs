//! Sandboxes that act like the two registries, as far as the program needs.

use std::collections::BTreeSet;
use std::error::Error;
use std::sync::{Arc, Mutex};

use eppgen::domain;
use eppgen::epp::ResultCode;
use eppgen_sandbox::{Handlers, Refusal, Sandbox, Settings};

use crate::com::lowbalance_poll::{self, Threshold, ThresholdValue};
use crate::com::namestore_ext::{self, NamestoreExt};
use crate::cz::{domain_1_4 as cz_domain, fred, nsset};

fn start(settings: Settings) -> Result<Sandbox, Box<dyn Error>> {
    Ok(Sandbox::start_with(settings.with_plain_tcp().with_clock_at("2030-01-10T12:00:00Z".parse()?))?)
}

/// Wants the namestore extension on every command and echoes it, and warns when the credit falls below 75.
pub fn com() -> Result<Sandbox, Box<dyn Error>> {
    let mut credit = 100;
    let handlers = Handlers::new()
        .before_each(|call| {
            let missing = Refusal::new(ResultCode::RequiredParameterMissing, "every command needs namestoreExt");
            call.add_extension(call.extension::<NamestoreExt>().ok_or(missing)?);
            Ok(())
        })
        .after(move |create: &domain::Create, call| {
            credit -= 10 * create.period.as_ref().map_or(1, |period| period.value.get());
            if credit < 75 {
                let threshold = Threshold::new(ThresholdValue::Fixed).with_value("75".parse()?);
                let (name, left) = (call.client_id().as_str().parse()?, credit.to_string().parse()?);
                let data = lowbalance_poll::PollData::new(name, "100".parse()?, threshold, left);
                call.queue_message("Low balance", Some(data.into()));
            }
            Ok(())
        });
    let settings = Settings::new().with_zones(["com", "net"]).with_handlers(handlers);
    let added = [namestore_ext::NAMESPACE, lowbalance_poll::NAMESPACE];
    start(added.into_iter().fold(settings, |settings, uri| settings.with_extension(uri, crate::com::catalog())))
}

struct Cz {
    nssets: BTreeSet<String>,
    credit: u16,
}

/// Has nssets, domains that must name one that exists, and a credit that each year of a domain takes 150 from.
pub fn cz() -> Result<Sandbox, Box<dyn Error>> {
    let state = Arc::new(Mutex::new(Cz { nssets: BTreeSet::new(), credit: 1000 }));
    let (for_nssets, for_domains) = (Arc::clone(&state), Arc::clone(&state));
    let handlers = Handlers::new()
        .answer(move |create: &nsset::Create, call| {
            for_nssets.lock().unwrap().nssets.insert(create.id.to_string());
            Ok(nsset::CreData::new(create.id.as_str().parse()?, call.now().into()))
        })
        .answer(move |create: &cz_domain::Create, call| {
            let mut cz = for_domains.lock().unwrap();
            if let Some(id) = create.nsset.as_ref().filter(|id| !cz.nssets.contains(id.as_str())) {
                return Err(Refusal::new(ResultCode::ObjectDoesNotExist, format!("there is no nsset {id}")));
            }
            cz.credit -= 150 * create.period.as_ref().map_or(1, |period| period.value.get());
            Ok(cz_domain::CreData::new(create.name.clone(), call.now().into()))
        })
        .answer_extension(move |command: &fred::Extcommand, _| {
            let fred::ExtcommandChoice::CreditInfo(_) = command.choice else {
                return Err(Refusal::new(ResultCode::UnimplementedCommand, "there is only creditInfo"));
            };
            let credit = fred::Credit::new("cz".parse()?, state.lock().unwrap().credit.to_string().parse()?);
            Ok(Some(fred::ResCreditInfo::new().with_zone_credit([credit]).into()))
        });
    start(Settings::new().with_handlers(handlers))
}
