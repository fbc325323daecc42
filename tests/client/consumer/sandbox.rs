//! Extensions and messages that the sandbox does not know.

use eppgen::client::ErrorKind;
use eppgen::epp::ResultCode;
use eppgen::{Request, Tree, domain};
use eppgen_sandbox::{Sandbox, Settings};

use self::schema::fee_0_6;

mod schema {
    eppgen::include_schemas!();
}

type Outcome = Result<(), Box<dyn std::error::Error>>;

#[tokio::test]
async fn an_added_extension_is_offered_checked_and_shown() -> Outcome {
    let sandbox = Sandbox::start_with(Settings::new().with_extension(fee_0_6::NAMESPACE, schema::catalog()))?;
    let builder = sandbox.client().catalog(schema::catalog());
    let client = builder.clone().pin_extension(fee_0_6::NAMESPACE).login("ClientX", "foo-BAR2").await?;
    let check = Request::from(domain::Check::new(["one.example".parse()?]));

    let request = check.clone().extend(fee_0_6::Check::new());
    assert!(client.send(request.clone()).await?.data()?.cd[0].name.avail);
    let heard = sandbox.last_command().and_then(|command| command.extension).ok_or("no extension")?;
    assert_eq!(heard.any[0].downcast_ref(), Some(&fee_0_6::Check::new()));

    let create = domain::Create::new("one.example".parse()?, domain::AuthInfo::password("2fooBAR")?);
    client.send(create).await?;
    let update = Request::from(domain::Update::new("one.example".parse()?));
    client.send(update.extend_unchecked(fee_0_6::Check::new())).await?;

    let invalid = check.extend_unchecked(Tree::new(fee_0_6::NAMESPACE, "check").with_text("x"));
    assert_eq!(client.send(invalid).await.unwrap_err().code(), Some(ResultCode::CommandSyntaxError));

    let without = builder.without_service(fee_0_6::NAMESPACE).login("ClientX", "foo-BAR2").await?;
    let refusal = without.send_raw(request.to_xml()?).await.unwrap_err();
    assert_eq!(refusal.code(), Some(ResultCode::UnimplementedExtension));
    Ok(())
}

#[test]
fn only_an_extension_of_the_catalog_can_be_added() {
    for (uri, why) in [("urn:none", "no schema"), (domain::NAMESPACE, "an object"), (eppgen::rgp::NAMESPACE, "already")]
    {
        let error = Sandbox::start_with(Settings::new().with_extension(uri, schema::catalog())).unwrap_err();
        assert!(error.to_string().contains(why), "{error}");
    }
}

#[tokio::test]
async fn any_message_can_be_queued() -> Outcome {
    let sandbox = Sandbox::start()?;
    let damaged = format!(r#"<trnData xmlns="{}"/>"#, domain::NAMESPACE);
    let damaged = eppgen::catalog().decode(damaged.as_bytes(), eppgen::Mode::Lenient)?.value;
    sandbox.queue_message("ClientX", "Low balance", None)?;
    sandbox.queue_message("ClientX", "Damaged", Some(damaged))?;
    assert!(sandbox.queue_message("Nobody", "", None).unwrap_err().to_string().contains("no account"));
    assert!(sandbox.queue_message("ClientX", "\u{1}", None).unwrap_err().to_string().contains("U+0001"));

    let client = sandbox.client().login("ClientX", "foo-BAR2").await?;
    let first = client.poll().await?.ok_or("no message")?;
    assert_eq!((&*first.text(), first.count(), first.payload().count()), ("Low balance", 2, 0));
    client.ack(first.id()).await?;
    let second = client.poll().await?.ok_or("no second message")?;
    assert_eq!(second.data::<domain::TrnData>().unwrap_err().kind(), ErrorKind::BadReply);
    Ok(())
}

#[test]
fn the_journal_names_a_commands_objects_unless_they_are_secret() -> Outcome {
    let (sandbox, (sender, lines)) = (Sandbox::start()?, std::sync::mpsc::channel());
    let builder = sandbox.client().catalog(schema::catalog());
    let builder = builder.journal(move |entry| sender.send(entry.to_string()).map_err(std::io::Error::other));
    let client = builder.login_blocking("ClientX", "foo-BAR2")?;
    let check = Request::from(domain::Check::new(["one.example".parse()?, "two.example".parse()?]));
    let check = check.with_cl_trid("order-1".parse()?).to_xml()?;
    let voucher = check.replace(domain::NAMESPACE, schema::voucher::NAMESPACE).replace(":name>", ":handle>");
    client.send_raw(check)?;
    client.send_raw(voucher).unwrap_err();
    let sending: Vec<String> = lines.try_iter().step_by(2).collect();
    assert_eq!(sending, ["check one.example (+1) order-1: sending", "check [redacted] (+1) order-1: sending"]);
    Ok(())
}
