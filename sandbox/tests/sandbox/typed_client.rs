//! A domain's whole life through eppgen's own client, with the frames of both sides saved for xmllint.

use std::error::Error;
use std::net::{Ipv6Addr, SocketAddr, TcpListener, TcpStream};
use std::thread;

use eppgen::eppcom::{Label, TrStatus};
use eppgen::{Client, contact, domain, e164, fee, host, rgp, sec_dns};
use eppgen_sandbox::{DAY, Sandbox};

use crate::peer::{read_frame, settings, write_frame};
use crate::transcript::{Dialect, save};

/// Relays one connection to the sandbox, saving each frame.
fn tap(sandbox: &Sandbox) -> SocketAddr {
    let (listener, mut server) =
        (TcpListener::bind("127.0.0.1:0").unwrap(), TcpStream::connect(sandbox.address()).unwrap());
    let address = listener.local_addr().unwrap();
    thread::spawn(move || {
        let (mut client, _) = listener.accept().unwrap();
        let pass = |sender, from: &mut TcpStream, to: &mut TcpStream| {
            read_frame(from).inspect(|frame| save(Dialect::Rfc, sender, frame)).map(|frame| write_frame(to, &frame))
        };
        while pass("server", &mut server, &mut client).and_then(|()| pass("client", &mut client, &mut server)).is_some()
        {
        }
    });
    address
}

#[test]
fn a_domain_lives_its_whole_life() -> Result<(), Box<dyn Error>> {
    let sandbox = Sandbox::start_with(settings())?;
    let login = |id, password| Client::builder(tap(&sandbox)).plain_tcp().strict_replies().login_blocking(id, password);
    let (x, y) = (login("ClientX", "foo-BAR2")?, login("ClientY", "bar-FOO2")?);
    let (name, server): (Label, Label) = (Label::from_phone_number("+44 1632 960083")?, "ns.one.example".parse()?);
    let auth = domain::AuthInfo::password("2foo<&>BAR")?;

    let address = contact::Addr::new("Tromsø".parse()?, "NO".parse()?);
    let postal = contact::PostalInfo::new("Front Desk".parse()?, address, "loc".parse()?);
    let password = contact::AuthInfo::password("contact-PW")?;
    x.send(contact::Create::new("desk".parse()?, [postal], "desk@one.example".parse()?, password))?;
    x.send(domain::Create::new("one.example".parse()?, auth.clone()))?;
    x.send(host::Create::new(server.clone()).with_addr(["2001:db8::1".parse::<Ipv6Addr>()?.into()]))?;

    let naptr = e164::Naptr::new(10, 100, "E2U+sip".parse()?).with_regex("!^.*$!sip:desk@one.example!".parse()?);
    let ds = sec_dns::DsDataOrKeyData::DsData(vec![sec_dns::DsData::new(1, 13, 2, "ABCD".parse()?)]);
    let create = domain::Create::new(name.clone(), auth.clone())
        .with_registrant("desk".parse()?)
        .with_ns(domain::Ns::HostObj(vec![server.clone()]))
        .extend(e164::Create::new([naptr.clone()]))
        .extend(sec_dns::Create::new(ds))
        .extend(fee::Create::new([fee::Fee::new("10.00".parse()?)]));
    let expires = x.send(create)?.data()?.ex_date.ok_or("no exDate")?;
    x.send(domain::Renew::new(name.clone(), expires.date()))?;

    y.send(domain::Transfer::new(name.clone()).with_auth_info(auth.clone()).request())?;
    x.send(domain::Transfer::new(name.clone()).approve())?;
    let message = y.poll()?.ok_or("no message")?;
    assert_eq!(message.data::<domain::TrnData>()?.map(|data| &data.tr_status), Some(&TrStatus::ClientApproved));
    y.ack(message.id())?;

    y.send(domain::Delete::new(name.clone()))?;
    let (now, text) = (sandbox.now().into(), "As <before> & after");
    let report = rgp::Report::new(text.into(), text.into(), now, now, text.into(), [text.into(), text.into()]);
    for step in [rgp::Restore::new("request".parse()?), rgp::Restore::new("report".parse()?).with_report(report)] {
        y.send(domain::Update::new(name.clone()).with_chg(domain::Chg::new()).extend(rgp::Update::new(step)))?;
    }
    let reply = y.send(domain::Info::new(name.clone().into()))?;
    // The delete refunded the transfer's year.
    assert_eq!(reply.data()?.ex_date, Some("2032-01-10T12:00:00Z".parse()?));
    assert_eq!(reply.data()?.auth_info, Some(auth));
    assert_eq!(reply.extension(), Some(&e164::InfData::new([naptr])));

    y.send(domain::Delete::new(name.clone()))?;
    sandbox.advance(35 * DAY);
    assert!(x.send(domain::Check::new([name]))?.data()?.cd[0].name.avail);
    x.send(host::Delete::new(server))?;
    x.send(contact::Delete::new("desk".parse()?))?;
    x.logout()?;
    Ok(y.logout()?)
}
