//! Handlers. The sandbox knows neither organizations nor allocation tokens, so they stand for a registry's own schemas.

use std::sync::{Arc, Mutex};

use eppgen::allocation_token::{self, AllocationToken};
use eppgen::epp::{ResultCode, TransferOp};
use eppgen::rules::StandardObject;
use eppgen::{Tree, domain, fee, host, org};
use eppgen_sandbox::{Handlers, Refusal, Sandbox, Settings};

use crate::peer::*;

const ORG: &str = "epp:org-1.0";
const TOKEN: &str = "allocationToken-1.0";
const ROLE: &str = "<id>acme</id><role><type>reseller</type></role>";

fn log_in(sandbox: &Sandbox, objects: &[&str], extensions: &[&str]) -> Peer {
    let mut peer = Peer::connect(sandbox);
    peer.send(&login("ClientX", "foo-BAR2", objects, extensions)).is(1000);
    peer
}

fn with_tokens(handlers: Handlers) -> Settings {
    settings().with_extension(allocation_token::NAMESPACE, eppgen::catalog()).with_handlers(handlers)
}

fn create_org() -> Handlers {
    Handlers::new().answer(|create: &org::Create, call| Ok(org::CreData::new(create.id.clone(), call.now().into())))
}

#[test]
fn any_object_is_answered_under_the_rules_of_a_session() {
    let deleted = Arc::new(Mutex::new(Vec::new()));
    let seen = Arc::clone(&deleted);
    let handlers = create_org().answer(move |delete: &org::Delete, call| {
        seen.lock().unwrap().push(format!("{} by {}", delete.id, call.client_id()));
        call.set_pending();
        call.queue_message("It will take a day.", None);
        Ok(())
    });
    let sandbox = Sandbox::start_with(settings().with_handlers(handlers)).unwrap();
    let delete = command("epp:org", "delete", "<id>acme</id>");
    Peer::connect(&sandbox).send(&delete).is(2002);
    log_in(&sandbox, &OBJECTS, &[]).send(&delete).is(2307).because("not named at login");

    let mut x = log_in(&sandbox, &[ORG], &[]);
    x.send(&command("epp:org", "create", ROLE)).is(1000).has("id", ["acme"]).has("crDate", ["2030-01-10T12:00:00Z"]);
    x.send(&command("epp:org", "info", "<id>acme</id>")).is(2101);
    for invalid in [delete.replace("acme", "a"), delete.replace("</id>", "</id><more/>")] {
        x.send_raw(frame(&invalid)).is(2001).has("clTRID", ["TEST-1"]);
    }
    x.send(&format!("{delete}<extension>{}</extension>", element(TOKEN, "allocationToken", "a"))).is(2103);
    x.send(&delete).is(1001).lacks("resData");
    assert!(x.take_message().xml.contains("a day"));
    sandbox.forget_sessions("ClientX").unwrap();
    x.send(&delete).is(2002);
    assert_eq!(*deleted.lock().unwrap(), ["acme by ClientX"]);
}

#[test]
fn a_standard_command_is_refused_or_its_reply_added_to() {
    let handlers = Handlers::new()
        .before(|_: &domain::Create, call| match call.extension::<AllocationToken>() {
            Some(_) => Ok(()),
            None => Err(Refusal::new(ResultCode::AuthorizationError, "a create needs a token")),
        })
        .after(|_: &domain::Info, call| {
            let roid = call.data::<domain::InfData>().unwrap().roid;
            call.add_extension(roid.as_str().parse::<AllocationToken>()?);
            Ok(())
        })
        .answer(|_: &domain::Transfer, call| match call.transfer_op() {
            Some(TransferOp::Request) => Ok(None),
            _ => Err(Refusal::new(ResultCode::UnimplementedOption, "a transfer is made at once")),
        });
    let sandbox = Sandbox::start_with(with_tokens(handlers)).unwrap();
    let mut x = log_in(&sandbox, &OBJECTS, &[TOKEN, "rgp-1.0"]);
    x.domain("create", "one.example", AUTH).is(2201).because("needs a token");
    x.domain("info", "one.example", "").is(2303);
    x.extended("create", "one.example", AUTH, &element(TOKEN, "allocationToken", "abc")).is(1000);
    x.info("one.example").has("allocationToken", ["1-SANDBOX"]).has("rgpStatus@s", ["addPeriod"]);
    log_in(&sandbox, &OBJECTS, &[]).info("one.example").lacks("extension");
    x.transfer("request", "one.example", AUTH).is(1000).lacks("resData");
    x.transfer("query", "one.example", "").is(2102);
}

#[test]
fn a_handler_can_see_every_command_but_login_and_logout() {
    let handlers = Handlers::new().before_each(|call| {
        let token = call.extension::<AllocationToken>();
        call.add_extension(token.ok_or(Refusal::new(ResultCode::RequiredParameterMissing, "no token"))?);
        Ok(())
    });
    let sandbox = Sandbox::start_with(with_tokens(handlers)).unwrap();
    let mut x = log_in(&sandbox, &OBJECTS, &[TOKEN]);
    for (command, code) in
        [(command("host", "check", "<name>a.example.net</name>"), 1000), (r#"<poll op="req"/>"#.into(), 1300)]
    {
        x.send(&command).is(2003);
        let extended = format!("{command}<extension>{}</extension>", element(TOKEN, "allocationToken", "abc"));
        x.send(&extended).is(code).has("allocationToken", ["abc"]);
    }
    x.send("<logout/>").is(1500);
}

/// RFC 5730 §2.7.1.
#[test]
fn a_top_level_extension_is_answered() {
    let handlers = Handlers::new().answer_extension(|token: &AllocationToken, call| match token.to_xml()? {
        xml if xml.contains("tree") => Ok(Some(Tree::new(org::NAMESPACE, "creData").into())),
        _ => Ok(Some(org::CreData::new("acme".parse()?, call.now().into()).into())),
    });
    let sandbox = Sandbox::start_with(settings().with_handlers(handlers)).unwrap();
    let top_level =
        |tag, content| HELLO.replace("<hello/>", &format!("<extension>{}</extension>", element(TOKEN, tag, content)));
    Peer::connect(&sandbox).send_raw(top_level("allocationToken", "abc")).is(2002);
    log_in(&sandbox, &OBJECTS, &[]).send_raw(top_level("allocationToken", "abc")).is(2103);
    let mut x = log_in(&sandbox, &OBJECTS, &[TOKEN]);
    x.send_raw(top_level("allocationToken", "abc")).is(1000).has("id", ["acme"]);
    x.send_raw(top_level("allocationToken", "<more/>")).is(2001);
    x.send_raw(top_level("allocationToken", "tree")).is(2400).because("creData");
    x.send_raw(top_level("other", "<list><clTRID>TEST-2</clTRID></list>")).is(2103).has("clTRID", ["TEST-2"]);
}

#[test]
fn a_handlers_mistake_is_a_2400_that_says_what_it_was() {
    let handlers = Handlers::new()
        .answer(|_: &host::Check, _| Ok(host::ChkData::new([])))
        .before(|_: &host::Info, _| panic!("the handler's own words"))
        .before(|_: &host::Delete, _| Err(Refusal::new(ResultCode::Success, "")))
        .before(|_: &domain::Info, _| Ok("euro".parse::<fee::Currency>().map(drop)?))
        .after(|_: &host::Create, call| {
            call.add_extension("abc".parse::<AllocationToken>()?);
            Ok(())
        });
    let (_sandbox, mut x, _) = start_with(settings().with_handlers(handlers));
    for (verb, words) in [("check", "chkData"), ("info", "own words"), ("delete", "1000"), ("create", "with_extension")]
    {
        x.host(verb, "a.example.net", "").is(2400).because(words);
    }
    x.domain("info", "one.example", "").is(2400).because("euro");
    x.poll().is(1300);
}

#[test]
fn an_object_that_is_like_a_standard_one_is_held_to_the_rules_that_fit() {
    let like = || settings().with_object_like(org::NAMESPACE, StandardObject::Contact);
    for (settings, codes) in
        [(settings(), [1000, 1000]), (like(), [2005, 1000]), (like().with_strict_rules(), [2005, 2004])]
    {
        let sandbox = Sandbox::start_with(settings.with_handlers(create_org())).unwrap();
        let mut x = log_in(&sandbox, &[ORG], &[]);
        for (postal, code) in [postal("int", "Køln"), postal("int", "A").replace("NO", "XX")].into_iter().zip(codes) {
            x.send(&command("epp:org", "create", &format!("{ROLE}{postal}"))).is(code);
        }
    }
}

/// A registry that wants an extension on every command wants it on these too.
#[test]
fn what_follows_a_top_level_command_extends_it() {
    let handlers = Handlers::new().answer_extension(|_: &org::Delete, call| {
        call.add_extension(call.extension::<AllocationToken>().unwrap());
        Ok(None)
    });
    let sandbox = Sandbox::start_with(with_tokens(handlers)).unwrap();
    let mut x = log_in(&sandbox, &OBJECTS, &[ORG, TOKEN]);
    let mut send = |schema, content| {
        let elements = element(ORG, "delete", "<id>acme</id>") + &element(schema, "allocationToken", content);
        x.send_raw(HELLO.replace("<hello/>", &format!("<extension>{elements}</extension>")))
    };
    send(TOKEN, "abc").is(1000).has("allocationToken", ["abc"]);
    send(TOKEN, "").is(2001);
    send("unknown-1.0", "abc").is(2103);
}
