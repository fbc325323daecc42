//! Each client's queue of service messages (RFC 5730 §2.9.2.3).

use std::collections::{BTreeMap, VecDeque};

use eppgen::AnyElement;
use eppgen::epp::{self, MsgQ, PollOp, ResultCode};
use eppgen::eppcom::{ClId, MinToken};
use eppgen::jiff::Timestamp;

use super::reply::{Answer, Outcome, Refusal};

struct Message {
    id: MinToken,
    queued: Timestamp,
    text: String,
    data: Option<AnyElement>,
}

#[derive(Default)]
pub(super) struct Queues {
    by_client: BTreeMap<ClId, VecDeque<Message>>,
    sent: u64,
}

impl Queues {
    pub(super) fn push(&mut self, client: &ClId, queued: Timestamp, text: impl Into<String>, data: Option<AnyElement>) {
        self.sent += 1;
        let message = Message { id: MinToken::new_unchecked(&self.sent.to_string()), queued, text: text.into(), data };
        self.by_client.entry(client.clone()).or_default().push_back(message);
    }

    pub(super) fn poll(&mut self, client: &ClId, poll: &epp::Poll) -> Outcome {
        let queue = self.by_client.entry(client.clone()).or_default();
        if poll.op == PollOp::Req {
            let Some(first) = queue.front() else { return Ok(Answer::new(ResultCode::NoMessages)) };
            let head = MsgQ::new(queue.len() as u64, first.id.clone())
                .with_q_date(first.queued.into())
                .with_msg(epp::MixedMsg::new(first.text.as_str()));
            let data = first.data.clone();
            return Ok(Answer { queue: Some(head), data, ..Answer::new(ResultCode::AckToDequeue) });
        }
        let id = poll.msg_id.as_ref().ok_or_else(|| Refusal::missing("an ack needs msgID"))?;
        let position = queue.iter().position(|message| message.id == id.as_str());
        let message = position.and_then(|position| queue.remove(position)).ok_or_else(|| {
            Refusal::new(ResultCode::ObjectDoesNotExist, format!("no message {id} is queued for {client}"))
        })?;
        // RFC 5730 §2.6: there is no msgQ when the queue is empty.
        Ok(Answer { queue: (!queue.is_empty()).then(|| MsgQ::new(queue.len() as u64, message.id)), ..Answer::done() })
    }
}
