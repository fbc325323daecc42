//! Checks 10,000 names as fast as a registry's limits allow.

use std::error::Error;
use std::time::{Duration, Instant};

use eppgen::domain;
use eppgen::rules::Rules;
use eppgen_sandbox::{Sandbox, Settings};

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    // This registry allows three sessions, and ends one that sends more than 100 commands in a second.
    let second = Duration::from_secs(1);
    let sandbox =
        Sandbox::start_with(Settings::new().with_strict_rules().with_session_limit(3).with_rate_limit(100, second))?;
    let builder = sandbox.client().rules(Rules::all()).sessions(3).pipeline(4).rate_limit(100, second);
    let client = builder.names_per_check(50).login("ClientX", "foo-BAR2").await?;
    client.send(domain::Create::new("shop-7.example".parse()?, domain::AuthInfo::password("2fooBAR")?)).await?;

    let names = (0..10_000).map(|number| format!("shop-{number}.example"));
    let (start, count) = (Instant::now(), names.len());
    for (name, answer) in client.availability(names).await {
        if !answer?.available {
            println!("{name} is taken");
        }
    }
    let snapshot = client.snapshot();
    println!(
        "{} names in {:.1?}, by {} commands on {} sessions",
        count,
        start.elapsed(),
        snapshot.succeeded,
        snapshot.sessions
    );
    Ok(client.logout().await?)
}
