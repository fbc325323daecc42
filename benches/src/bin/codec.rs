//! Decodes and encodes three frames with eppgen and its peers, and prints times relative to instant-epp's.

use std::hint::black_box;

use eppgen::{Mode, Request, domain, epp};
#[cfg(feature = "xsd-parser")]
use eppgen_benches::peers::payload;
use eppgen_benches::peers::{EPP, Envelope, instant_epp_reply};
use eppgen_benches::{frame, race};
use instant_epp::domain as peer;
use instant_xml::{FromXmlOwned, ToXml};

#[derive(ToXml)]
#[xml(rename = "command", ns(EPP))]
struct PeerCommand<'a> {
    create: peer::DomainCreate<'a>,
    #[xml(rename = "clTRID")]
    id: &'a str,
}

type Contender<'a> = (&'static str, Box<dyn FnMut() + 'a>);

fn report(title: &str, mut contenders: Vec<Contender<'_>>) {
    let mut runs: Vec<&mut dyn FnMut()> =
        contenders.iter_mut().map(|(_, run)| &mut **run as &mut dyn FnMut()).collect();
    let results = race(&mut runs, 401);
    println!("\n{title:<34} {:>8} {:>10} {:>12}", "ratio", "µs", "allocations");
    for ((name, run), (seconds, ratio)) in contenders.iter_mut().zip(results) {
        let allocations = allocation_counter::measure(run).count_total;
        println!("  {name:<32} {ratio:>8.3} {:>10.2} {allocations:>12}", seconds * 1e6);
    }
}

fn decoders<'a, T: FromXmlOwned>(frame: &'a str) -> Vec<Contender<'a>> {
    let bytes = frame.as_bytes();
    let ours = |mode| move || drop(black_box(eppgen::catalog().decode(black_box(bytes), mode).unwrap()));
    let instant_epp = move || {
        let text = str::from_utf8(black_box(bytes)).unwrap();
        black_box(instant_epp_reply::<T>(text).unwrap());
    };
    let only_events = move || {
        let mut reader = quick_xml::Reader::from_str(black_box(frame));
        while black_box(reader.read_event().unwrap()) != quick_xml::events::Event::Eof {}
    };
    vec![
        ("instant-epp", Box::new(instant_epp)),
        ("eppgen, strict", Box::new(ours(Mode::Strict))),
        ("eppgen, lenient", Box::new(ours(Mode::Lenient))),
        ("quick-xml's Reader doing nothing", Box::new(only_events)),
    ]
}

fn encode(frame: &str) {
    let Ok(epp::Epp::Command(epp::Command { verb: epp::Verb::Create(object), cl_trid: Some(id), .. })) =
        epp::Epp::from_xml(frame)
    else {
        panic!("not a create with a clTRID");
    };
    let create: domain::Create = object.any.downcast().unwrap();
    let request = Request::from(create.clone()).with_cl_trid(id.clone());

    let Some(domain::Ns::HostObj(hosts)) = &create.ns else { panic!("no host objects") };
    let hosts: Vec<_> =
        hosts.iter().map(|host| peer::HostInfo::Obj(peer::HostObj { name: host.as_str().into() })).collect();
    let contact = |contact: &domain::Contact| peer::DomainContact {
        contact_type: contact.r#type.as_ref().unwrap().to_string().into(),
        id: contact.value.to_string().into(),
    };
    let contacts: Vec<_> = create.contact.iter().map(contact).collect();
    let years =
        peer::Period::Years(peer::PeriodLength::new(create.period.as_ref().unwrap().value.get() as u8).unwrap());
    let (registrant, password) =
        (create.registrant.as_ref().map(|id| id.as_str()), create.auth_info.as_password().unwrap());
    let create =
        peer::DomainCreate::new(create.name.as_str(), years, Some(&hosts), registrant, password, Some(&contacts));
    let theirs = Envelope { body: PeerCommand { create, id: id.as_str() } };
    let instant_epp = || {
        // It copies the id for each command.
        black_box(theirs.body.id.to_owned());
        let xml = instant_xml::to_string(black_box(&theirs)).unwrap();
        black_box(format!("{}\r\n{xml}", instant_epp::xml::EPP_XML_HEADER));
    };
    let contenders: Vec<Contender<'_>> = vec![
        ("instant-epp", Box::new(instant_epp)),
        ("eppgen, strict", Box::new(|| drop(black_box(black_box(&request).to_xml().unwrap())))),
        #[cfg(feature = "xsd-parser")]
        ("xsd-parser, the payload alone", Box::new(xsd_parser_peer::create_encoder(payload(frame)))),
    ];
    report("encode domain create", contenders);
}

fn first(name: &str, run: impl FnOnce()) {
    let start = std::time::Instant::now();
    run();
    println!("first decode in this process, {name}: {:.3} ms", start.elapsed().as_secs_f64() * 1e3);
}

fn main() {
    let (info, check) = (frame("domain-info-response.xml"), frame("domain-check-50-response.xml"));
    first("eppgen", || drop(eppgen::catalog().decode(info.as_bytes(), Mode::Strict).unwrap()));
    #[allow(unused_mut)]
    let (mut of_info, mut of_check) = (decoders::<peer::InfoData>(&info), decoders::<peer::check::CheckData>(&check));
    #[cfg(feature = "xsd-parser")]
    {
        let (info, check) = (payload(&info), payload(&check));
        first("xsd-parser", || assert!(xsd_parser_peer::decode_info(info)));
        of_info.push(("xsd-parser, the payload alone", Box::new(|| assert!(xsd_parser_peer::decode_info(info)))));
        of_check.push(("xsd-parser, the payload alone", Box::new(|| xsd_parser_peer::decode_check(check))));
    }
    report("decode domain info", of_info);
    report("decode check of 50", of_check);
    encode(&frame("domain-create-command.xml"));
}
