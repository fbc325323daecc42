//! Any number of names, each with its own answer.

use eppgen::client::ErrorKind;
use eppgen::eppcom::Label;
use eppgen_sandbox::Sandbox;

use crate::{Outcome, create, log_in, name};

#[tokio::test]
async fn many_names_go_out_in_checks_of_the_set_size_over_the_sessions() -> Outcome {
    let sandbox = Sandbox::start()?;
    let client = sandbox.client().sessions(3).names_per_check(7).login("ClientX", "foo-BAR2").await?;
    client.send(create("n13.example")).await?;
    let names: Vec<Label> = (0..200).map(|n| name(&format!("n{n}.example"))).collect();

    // It must be possible to spawn the call.
    let (own, asked) = (client.clone(), names.clone());
    let asking = async move {
        let (by_reference, by_text) = (own.availability(&asked[..1]).await, own.availability(["n0.example"]).await);
        assert_eq!(by_reference[0].1.as_ref().unwrap(), by_text[0].1.as_ref().unwrap());
        own.availability(asked).await
    };
    let answers = tokio::spawn(asking).await?;
    assert!(answers.iter().map(|(name, _)| name).eq(&names));
    for (name, answer) in answers {
        let (answer, is_taken) = (answer?, name == "n13.example");
        assert_eq!((answer.available, answer.reason.as_deref()), (!is_taken, is_taken.then_some("In use")), "{name}");
    }
    assert_eq!(client.snapshot().succeeded, 3 + 200_u64.div_ceil(7));
    assert!(client.snapshot().sessions > 1);
    Ok(())
}

#[test]
fn a_name_is_asked_once_and_an_invalid_one_fails_alone() -> Outcome {
    let sandbox = Sandbox::start()?;
    let client = sandbox.client().names_per_check(2).login_blocking("ClientX", "foo-BAR2")?;
    let names = ["one.example", "a_b..example", "ONE.example", "", "two.example"];
    let outcomes =
        client.availability(names).into_iter().map(|(_, answer)| answer.map(|a| a.available).map_err(|e| e.kind()));
    assert_eq!(
        outcomes.collect::<Vec<_>>(),
        [Ok(true), Err(ErrorKind::Invalid), Ok(true), Err(ErrorKind::Invalid), Ok(true)]
    );
    assert!(client.availability::<&str>([]).is_empty());
    assert_eq!(client.snapshot().succeeded, 1);
    Ok(())
}

#[tokio::test]
async fn after_a_check_that_cannot_be_sent_the_rest_fail_untried() -> Outcome {
    let sandbox = Sandbox::start()?;
    let client = log_in(&sandbox).await;
    client.logout().await?;
    let answers = client.availability((0..500).map(|n| name(&format!("n{n}.example")))).await;
    assert_eq!(answers.iter().filter(|(_, a)| a.as_ref().is_err_and(|e| e.kind() == ErrorKind::NotSent)).count(), 500);
    assert!(client.snapshot().not_sent <= 2);
    Ok(())
}

#[tokio::test]
async fn a_check_of_no_names_is_refused_as_a_setting() -> Outcome {
    let error = Sandbox::start()?.client().names_per_check(0).login("ClientX", "foo-BAR2").await.unwrap_err();
    assert!(error.to_string().contains("names_per_check was given zero"), "{error}");
    Ok(())
}
