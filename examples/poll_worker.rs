//! Empties the poll queue, acting on each message before it is acknowledged.

use std::error::Error;

use eppgen::client::{ErrorKind, Message};
use eppgen::epp::ResultCode;
use eppgen::eppcom::TrStatus;
use eppgen::rules::Rules;
use eppgen::{Client, domain};
use eppgen_sandbox::{DAY, Object, Sandbox, Settings};

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let sandbox = Sandbox::start_with(Settings::new().with_strict_rules())?;
    let client = sandbox.client().rules(Rules::all()).login("ClientX", "foo-BAR2").await?;
    make_news(&sandbox, &client).await?;

    // A real worker would sleep when the queue is empty, and then look again.
    while let Some(message) = client.poll().await? {
        match handle(&client, &message).await {
            // Left in the queue, it would hold up all that come after it.
            Err(error) if error.kind() == ErrorKind::BadReply => println!("for a person to look at: {error}"),
            outcome => outcome?,
        }
        // Only now, so that a message comes again if the worker stops halfway.
        client.ack(message.id()).await?;
    }
    println!("the queue is empty");
    Ok(client.logout().await?)
}

async fn handle(client: &Client, message: &Message) -> Result<(), eppgen::client::Error> {
    if let Some(transfer) = message.data::<domain::TrnData>()? {
        println!("the transfer of {} to {} is {}", transfer.name, transfer.re_id, transfer.tr_status);
        if transfer.tr_status == TrStatus::Pending {
            match client.send(domain::Transfer::new(transfer.name.clone()).approve()).await {
                Ok(_) => println!("  approved it"),
                // The message is older than the end of the transfer.
                Err(error)
                    if matches!(
                        error.code(),
                        Some(ResultCode::ObjectNotPendingTransfer | ResultCode::AuthorizationError)
                    ) =>
                {
                    println!("  it is already over");
                }
                Err(error) => return Err(error),
            }
        }
    } else if let Some(review) = message.data::<domain::PanData>()? {
        let verdict = if review.name.pa_result { "carried out" } else { "denied" };
        println!("the command {} on {} is {verdict}", review.pa_trid.sv_trid, review.name.value);
    } else {
        println!("message {}: {}", message.id(), message.text());
    }
    Ok(())
}

/// Fills the queue: a review ends, the domain expires, and another client asks for it.
async fn make_news(sandbox: &Sandbox, client: &Client) -> Result<(), Box<dyn Error>> {
    let password = domain::AuthInfo::password("2fooBAR")?;
    sandbox.set_review(true);
    client.send(domain::Create::new("one.example".parse()?, password.clone())).await?;
    sandbox.approve(&Object::domain("one.example"))?;
    sandbox.advance(366 * DAY);

    let other = sandbox.client().rules(Rules::all()).login("ClientY", "bar-FOO2").await?;
    other.send(domain::Transfer::new("one.example".parse()?).with_auth_info(password).request()).await?;
    Ok(other.logout().await?)
}
