//! The client without async.

use std::time::Duration;

use eppgen::client::ErrorKind::Rejected;
use tokio::runtime::Runtime;

use crate::script::{check, create};
use crate::server::{Server, assert_error};

#[test]
fn a_script_needs_no_runtime_and_is_kept_alive_between_calls() {
    let runtime = Runtime::new().unwrap();
    let server = runtime
        .block_on(Server::start(|heard| if heard.verb == "create" { heard.answer(2302) } else { heard.usual() }));
    let client = server.builder().keepalive(Duration::from_millis(10)).login_blocking("ClientX", "foo-BAR2").unwrap();
    runtime.block_on(server.until("hello", 2));
    assert!(client.send(check("one.example")).unwrap().data().unwrap().cd[0].name.avail);
    // Calling it from async code is unwise, but no panic.
    assert_error(&runtime.block_on(async { client.send(create("one.example")) }).unwrap_err(), Rejected, "2302");
    client.change_password("second-pw").unwrap();
    assert!(client.poll().unwrap().is_none());
    drop(client);
    runtime.block_on(server.until("closed", 2));
}
