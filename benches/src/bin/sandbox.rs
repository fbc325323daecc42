//! Times commands on hosts and contacts in a small and a large sandbox: a ratio near 1 means that none scans the registry.

use eppgen::client::blocking::Client;
use eppgen::eppcom::{ClId, Label};
use eppgen::{contact, domain, host};
use eppgen_benches::race;
use eppgen_sandbox::{Sandbox, Settings};

const SIZES: [usize; 2] = [1_000, 100_000];

fn label(text: &str) -> Label {
    text.parse().unwrap()
}

fn create_contact(client: &Client, id: &ClId) {
    let address = contact::Addr::new("Oslo".parse().unwrap(), "NO".parse().unwrap());
    let postal = contact::PostalInfo::new("Front Desk".parse().unwrap(), address, "int".parse().unwrap());
    let password = contact::AuthInfo::password("2fooBAR").unwrap();
    client.send(contact::Create::new(id.clone(), [postal], "desk@one.example".parse().unwrap(), password)).unwrap();
}

/// Each domain has a host and a registrant of its own. The commands are about those of the last by name.
fn registry(domains: usize) -> (Sandbox, Client) {
    let sandbox = Sandbox::start_with(Settings::new().with_plain_tcp()).unwrap();
    let client = sandbox.client().login_blocking("ClientX", "foo-BAR2").unwrap();
    for name in (1..domains).map(|number| format!("d{number:06}")).chain(["last".into()]) {
        let (server, id) = (label(&format!("{name}.example.net")), name.parse().unwrap());
        client.send(host::Create::new(server.clone())).unwrap();
        create_contact(&client, &id);
        let create =
            domain::Create::new(label(&format!("{name}.example")), domain::AuthInfo::password("2fooBAR").unwrap());
        client.send(create.with_ns(domain::Ns::HostObj(vec![server])).with_registrant(id)).unwrap();
    }
    (sandbox, client)
}

fn main() {
    type Job = fn(&Client);
    let jobs: [(&str, Job); 6] = [
        ("domain info", |client| drop(client.send(domain::Info::new(label("last.example").into())).unwrap())),
        ("host info", |client| drop(client.send(host::Info::new(label("last.example.net"))).unwrap())),
        ("contact info", |client| drop(client.send(contact::Info::new("last".parse().unwrap())).unwrap())),
        ("host rename, and back", |client| {
            for (from, to) in [("last.example.net", "moved.example.net"), ("moved.example.net", "last.example.net")] {
                client.send(host::Update::new(label(from)).with_chg(host::Chg::new(label(to)))).unwrap();
            }
        }),
        ("host create and delete", |client| {
            client.send(host::Create::new(label("spare.example.net"))).unwrap();
            client.send(host::Delete::new(label("spare.example.net"))).unwrap();
        }),
        ("contact create and delete", |client| {
            let id = "spare".parse().unwrap();
            create_contact(client, &id);
            client.send(contact::Delete::new(id)).unwrap();
        }),
    ];
    let [(_small_sandbox, small), (_large_sandbox, large)] = SIZES.map(registry);
    println!("{:<26} {:>10} {:>10} {:>6}", "µs, with domains:", SIZES[0], SIZES[1], "ratio");
    for (name, job) in jobs {
        let times = race(&mut [&mut || job(&small), &mut || job(&large)], 401);
        println!("{name:<26} {:>10.0} {:>10.0} {:>6.2}", times[0].0 * 1e6, times[1].0 * 1e6, times[1].1);
    }
}
