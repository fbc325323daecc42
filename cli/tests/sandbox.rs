//! `eppgen sandbox`, run as a user runs it.

use std::error::Error;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use eppgen::client::{Builder, blocking};
use eppgen::{Client, domain, fee, host};

type Outcome = Result<(), Box<dyn Error>>;

struct Running {
    child: Child,
    output: BufReader<ChildStdout>,
    /// What it printed at the start.
    banner: Vec<String>,
}

fn sandbox(flags: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_eppgen"));
    command.args(["sandbox", "--listen", "127.0.0.1:0"]).args(flags.split_whitespace());
    command
}

impl Running {
    fn start(flags: &str) -> Self {
        let mut child = sandbox(flags).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(child.stdout.take().unwrap());
        let mut running = Self { child, output, banner: Vec::new() };
        while !running.banner.last().is_some_and(|line| line.contains("stores nothing")) {
            let line = running.line();
            running.banner.push(line);
        }
        running
    }

    fn line(&mut self) -> String {
        (&mut self.output).lines().next().expect("the sandbox has stopped").unwrap()
    }

    fn printed(&self, label: &str) -> &str {
        self.banner.iter().find_map(|line| line.strip_prefix(label)).unwrap()
    }

    fn client(&self) -> Builder {
        Client::builder(self.printed("listening on ").split(' ').next().unwrap())
    }

    fn login(&self) -> blocking::Client {
        self.client().plain_tcp().login_blocking("ClientX", "foo-BAR2").unwrap()
    }

    fn tell(&mut self, command: &str) -> String {
        writeln!(self.child.stdin.as_mut().unwrap(), "{command}").unwrap();
        self.line()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn create(name: &str) -> domain::Create {
    domain::Create::new(name.parse().unwrap(), domain::AuthInfo::password("2fooBAR").unwrap())
}

#[cfg(unix)]
#[test]
fn it_says_where_it_and_its_certificate_are_and_cleans_up() -> Outcome {
    let mut running = Running::start("");
    assert_eq!(running.printed("zones: "), "com, example, test, e164.arpa");
    let path = running.printed("certificate: ").to_owned();
    let client = running.client().root_certificates(fs::read(&path)?).login_blocking("ClientY", "bar-FOO2")?;
    assert!(client.poll()?.is_none());

    Command::new("sh").args(["-c", &format!("kill {}", running.child.id())]).status()?;
    assert!(running.child.wait()?.success());
    assert!(!fs::exists(path)?);
    Ok(())
}

#[test]
fn flags_set_the_policies() -> Outcome {
    let running = Running::start(
        "--plain --zone org --account ClientZ=baz-QUX2 --host-attributes --price create=8.5 --currency EUR \
         --clock 2030-01-10T12:00:00Z --max-frame 2000 --strict",
    );
    assert_eq!(running.printed("accounts: "), "ClientX / foo-BAR2, ClientY / bar-FOO2, ClientZ");
    let client = running.client().plain_tcp().login_blocking("ClientZ", "baz-QUX2")?;
    assert!(!client.greeting().services().contains(host::NAMESPACE));
    let reply = client.send(create("one.org"))?;
    assert_eq!(reply.data()?.cr_date, "2030-01-10T12:00:00Z".parse()?);
    let charged: &fee::CreData = reply.extension().ok_or("no fee")?;
    assert_eq!((charged.fee[0].value.to_string(), &charged.currency), ("8.50".into(), &Some("EUR".parse()?)));
    let refusal = |error: eppgen::client::Error| error.code().and_then(|code| code.number());
    assert_eq!(client.send(create("one.example")).err().and_then(refusal), Some(2306));
    assert_eq!(client.send(create("xn--a.org")).err().and_then(refusal), Some(2005));
    assert_eq!(client.send(domain::Check::new(vec!["one.org".parse()?; 200])).err().and_then(refusal), Some(2500));
    Ok(())
}

#[test]
fn the_console_plays_the_operator() -> Outcome {
    let mut running =
        Running::start("--plain --console --review --clock 2030-01-10T12:00:00Z --timer redemptionPeriod=1h");
    let client = running.login();
    assert!(client.send(create("one.example"))?.is_pending());
    assert!(running.tell("approve domain two.example").starts_with("error: the domain two.example does not exist"));
    assert!(running.tell("approve domain one.example").starts_with("ok"));
    assert!(client.poll()?.ok_or("no message")?.data::<domain::PanData>()?.is_some_and(|data| data.name.pa_result));

    running.tell("review off");
    running.tell("add domain one.example serverDeleteProhibited");
    let delete = domain::Delete::new("one.example".parse()?);
    assert!(client.send(delete.clone()).is_err());
    running.tell("remove domain one.example serverDeleteProhibited");
    client.send(delete)?;
    assert_eq!(running.tell("advance 5d1h"), "ok: the time is 2030-01-15T13:00:00Z");
    assert!(running.tell("advance -1d").starts_with("error"));

    drop(running.child.stdin.take());
    client.send(create("one.example"))?;
    Ok(())
}

#[test]
fn flags_and_the_console_limit_an_account() -> Outcome {
    let mut running = Running::start("--plain --console --session-limit 1 --session-limit-code 2501 --rate-limit 9/1h");
    let code = |error: eppgen::client::Error| error.code().and_then(|code| code.number());
    let first = running.login();
    assert_eq!(running.client().plain_tcp().login_blocking("ClientX", "foo-BAR2").err().and_then(code), Some(2501));
    assert!(running.tell("forget ClientZ").starts_with("error: there is no account"));
    running.tell("forget ClientX");
    assert_eq!(first.poll().err().and_then(code), Some(2002));
    running.tell("session-limit off");
    let (second, _third) = (running.login(), running.login());
    running.tell("rate-limit 1/1h");
    assert_eq!(second.poll().err().and_then(code), Some(2502));
    Ok(())
}

#[test]
fn a_wrong_flag_is_named() -> Outcome {
    for (flags, words) in [
        ("--zone a..b", "a..b"),
        ("--timer addPeriod=soon", "30d"),
        ("--timer grace=1d", "redemptionPeriod"),
        ("--price create=-1", "-1"),
        ("--rate-limit 100", "100/1m"),
        ("--session-limit-code 1000", "not a failure"),
        ("--account ClientZ=tiny", "ClientZ"),
        ("--client-ca no/such.pem", "no/such.pem"),
        ("--certificate no/such/folder.pem", "no/such/folder.pem"),
    ] {
        let output = sandbox(flags).output()?;
        let error = String::from_utf8(output.stderr)?;
        assert!(output.status.code() == Some(2) && error.contains(words), "{flags}: {error}");
    }
    Ok(())
}
