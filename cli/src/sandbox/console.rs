//! The operator's commands, a line each on standard input.

use std::error::Error;
use std::io::{self, BufRead};

use eppgen_sandbox::{Object, Sandbox};

use super::flags::{duration, rate};
use crate::outcome::say;

const HELP: &str = "advance TIME | review on|off | approve KIND NAME | deny KIND NAME | add KIND NAME STATUS | \
                    remove KIND NAME STATUS | drop | delay TIME | forget ACCOUNT | session-limit COUNT|off | \
                    rate-limit COUNT/TIME|off, where KIND is domain, host or contact";

/// Answers each line with one that begins `ok` or `error`. The sandbox outlives the input.
pub fn run(sandbox: &Sandbox) {
    for line in io::stdin().lock().split(b'\n').map_while(Result::ok) {
        let line = String::from_utf8_lossy(&line);
        let _ = match line.split_whitespace().collect::<Vec<_>>()[..] {
            [] => continue,
            ["help"] => say(format_args!("ok: {HELP}")),
            ref words => match obey(sandbox, words) {
                Ok(()) => say(format_args!("ok: the time is {}", sandbox.now())),
                Err(error) => say(format_args!("error: {error}")),
            },
        };
    }
}

fn obey(sandbox: &Sandbox, words: &[&str]) -> Result<(), Box<dyn Error>> {
    match *words {
        ["advance", time] => sandbox.advance(duration(time)?),
        ["review", state @ ("on" | "off")] => sandbox.set_review(state == "on"),
        ["approve", kind, name] => sandbox.approve(&object(kind, name)?)?,
        ["deny", kind, name] => sandbox.deny(&object(kind, name)?)?,
        ["add", kind, name, status] => sandbox.add_status(&object(kind, name)?, status)?,
        ["remove", kind, name, status] => sandbox.remove_status(&object(kind, name)?, status)?,
        ["drop"] => sandbox.drop_next_reply(),
        ["delay", time] => sandbox.delay_next_reply(duration(time)?),
        ["forget", account] => sandbox.forget_sessions(account)?,
        ["session-limit", "off"] => sandbox.set_session_limit(None),
        ["session-limit", count] => {
            sandbox.set_session_limit(Some(count.parse().map_err(|_| format!("{count:?} is not a count"))?));
        }
        ["rate-limit", "off"] => sandbox.set_rate_limit(None),
        ["rate-limit", limit] => sandbox.set_rate_limit(Some(rate(limit)?)),
        _ => return Err(format!("expected {HELP}").into()),
    }
    Ok(())
}

fn object(kind: &str, name: &str) -> Result<Object, String> {
    match kind {
        "domain" => Ok(Object::domain(name)),
        "host" => Ok(Object::host(name)),
        "contact" => Ok(Object::contact(name)),
        _ => Err(format!("{kind:?} is not domain, host or contact")),
    }
}
