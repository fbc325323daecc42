//! Extensions on every command.

use eppgen::client::ErrorKind::Invalid;
use eppgen::{Request, Tree, allocation_token, domain, host};

use crate::script::{Heard, check};
use crate::server::{Server, assert_error, login};

const ZONE: &str = "urn:example:zone-1.0";

fn zone(text: impl Into<String>) -> Tree {
    Tree::new(ZONE, "z:zone").with_text(text)
}

fn zones(heard: &Heard) -> Vec<&str> {
    heard
        .xml
        .split("</z:zone>")
        .filter_map(|before| before.rsplit('>').next())
        .filter(|text| !text.is_empty())
        .collect()
}

#[tokio::test]
async fn a_hook_extends_every_command_but_login_and_logout() {
    let server = Server::start(Heard::usual).await;
    let builder = server.builder().add_extension(ZONE).on_command(|command| {
        command.extend(zone(format!("{} {}", command.verb(), command.names().join("+"))));
    });
    let client = login(builder).await;
    client.send(domain::Check::new(["a.example".parse().unwrap(), "b.test".parse().unwrap()])).await.unwrap();
    client.send(host::Info::new("ns.example".parse().unwrap())).await.unwrap();
    client.poll().await.unwrap();
    client.ack_with("7", [zone("own")]).await.unwrap();
    client.poll_with([zone("own")]).await.unwrap();
    client.logout().await.unwrap();

    let sent = |verb| server.heard(verb).iter().map(|heard| zones(heard).join(", ")).collect::<Vec<_>>();
    assert_eq!([sent("check"), sent("info")], [["check a.example+b.test"], ["info ns.example"]]);
    assert_eq!(sent("poll"), ["poll ", "own, poll ", "own, poll "]);
    assert_eq!([sent("login"), sent("logout")], [[""], [""]]);
}

#[tokio::test]
async fn what_a_hook_adds_is_checked_and_can_give_way_to_the_callers() {
    type Token = allocation_token::AllocationToken;
    let server = Server::start(Heard::usual).await;
    let builder = server.builder().add_extension(allocation_token::NAMESPACE).on_command(|command| {
        if !command.has_extension::<Token>() {
            command.extend(zone("not negotiated"));
        }
    });
    let client = login(builder).await;
    assert_error(&client.send(check("one.example")).await.unwrap_err(), Invalid, ZONE);
    let token = Tree::new(allocation_token::NAMESPACE, "allocationToken").with_text("abc");
    client.send(Request::from(check("one.example")).extend_unchecked(token)).await.unwrap();
}
