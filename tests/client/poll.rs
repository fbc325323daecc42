//! The message queue (RFC 5730 §2.9.2.3).

use eppgen::client::ErrorKind::BadReply;
use eppgen::client::{Error, Message};
use eppgen::domain;

use crate::script::{domain_data, result};
use crate::server::{Server, assert_error};

const QUEUE: &str = r#"<msgQ count="3" id="m&amp;1"><qDate>2026-01-02T03:04:05Z</qDate><msg>News</msg></msgQ>"#;
const APPROVED: &str = r#"<name paResult="1">one.example</name><paTRID xmlns:e="urn:ietf:params:xml:ns:epp-1.0"><e:clTRID>old-1</e:clTRID><e:svTRID>S-0</e:svTRID></paTRID><paDate>2026-01-02T03:04:05Z</paDate>"#;

/// Polls a server that answers with `content`, and acknowledges the message.
async fn polled(content: String) -> Result<Option<Message>, Error> {
    let is_ack = |xml: &str| xml.contains(r#"<poll op="ack" msgID="m&amp;1"/>"#);
    let server = Server::answering("poll", move |heard| {
        heard.response(&if is_ack(&heard.xml) { result(1000) } else { content.clone() })
    })
    .await;
    let client = server.client().await;
    let Some(message) = client.poll().await? else { return Ok(None) };
    client.poll().await?;
    assert!(server.heard("poll").iter().all(|sent| sent.xml.contains(r#"<poll op="req"/>"#)));
    client.ack(message.id()).await?;
    assert!(is_ack(&server.heard("poll")[2].xml));
    Ok(Some(message))
}

async fn message(content: &str) -> Message {
    polled(result(1301) + content).await.unwrap().unwrap()
}

#[tokio::test]
async fn an_empty_queue_gives_nothing() {
    assert!(polled(result(1300)).await.unwrap().is_none());
}

#[tokio::test]
async fn a_message_is_typed_and_stays_until_it_is_acknowledged() {
    let message = message(&(QUEUE.to_owned() + &domain_data("panData", APPROVED))).await;
    assert_eq!((message.id(), message.count(), &*message.text()), ("m&1", 3, "News"));
    assert_eq!(message.date(), Some(&"2026-01-02T03:04:05Z".parse().unwrap()));
    assert!(message.data::<domain::PanData>().unwrap().unwrap().name.pa_result);
    assert_eq!(message.data::<domain::TrnData>().unwrap(), None);
}

#[tokio::test]
async fn a_payload_is_found_where_rfc_9038_or_the_registry_put_it() {
    let payload = domain_data("panData", APPROVED).replace("<resData>", "").replace("</resData>", "");
    let moved = format!("<extValue><value>{payload}</value><reason>not in login services</reason></extValue></result>");
    for content in [result(1301).replace("</result>", &moved) + QUEUE, result(1301) + &QUEUE.replace("News", &payload)]
    {
        let message = polled(content).await.unwrap().unwrap();
        assert_eq!(message.data::<domain::PanData>().unwrap().unwrap().name.value, "one.example");
    }
}

#[tokio::test]
async fn an_unknown_or_broken_message_can_be_acknowledged() {
    let unknown = message(&format!(r#"{QUEUE}<resData><low xmlns="urn:example:balance">12</low></resData>"#)).await;
    assert_eq!(unknown.payload().next().unwrap().as_tree().unwrap().text(), "12");
    let uncounted = message(&QUEUE.replace(r#"count="3" "#, "")).await;
    assert_eq!((uncounted.count(), &*uncounted.text()), (0, "News"));
    let garbled = message(&format!("{QUEUE}<resData><low></resData>")).await;
    assert_eq!((garbled.count(), &*garbled.text(), garbled.date().is_some()), (3, "News", true));
}

#[tokio::test]
async fn a_damaged_payload_is_not_taken_for_one_of_another_kind() {
    let (sound, other) = (domain_data("panData", APPROVED), r#"<resData><low xmlns="urn:example:balance"/></resData>"#);
    for content in [
        QUEUE.to_owned() + &domain_data("panData", "<name>one.example</name>"),
        QUEUE.replace("News", "News<br>for you") + &sound,
        QUEUE.to_owned() + &sound.replace("</name>", "</nam>"),
        QUEUE.to_owned() + "<resData><domain:panData/></resData>",
        QUEUE.to_owned() + other + &sound,
    ] {
        let message = message(&content).await;
        assert_error(&message.data::<domain::PanData>().unwrap_err(), BadReply, "its panData cannot be read");
        assert_eq!(message.data::<domain::TrnData>().unwrap(), None, "{content}");
        assert_eq!(message.data::<eppgen::host::PanData>().unwrap(), None, "{content}");
    }
}

#[tokio::test]
async fn a_message_without_an_id_is_not_taken_for_an_empty_queue() {
    assert_error(&polled(result(1301)).await.unwrap_err(), BadReply, "no message id");
}
