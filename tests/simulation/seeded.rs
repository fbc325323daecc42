//! Thousands of runs with faults, settings and callers picked by a seed. `EPPGEN_SEEDS=FROM..TO` runs others.

use std::collections::HashMap;
use std::pin::pin;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use eppgen::client::{Builder, Error, ErrorKind};
use eppgen::{Client, Request, domain, verb};
use fastrand::Rng;
use tokio::task::JoinSet;
use tokio::time::{Instant, sleep, timeout};

use crate::registry::{Echo, Fault, Registry, State, Stray};
use crate::{SECOND, builder, most_within, name};

const COMMANDS: usize = 24;
const READ_TIMEOUT: Duration = Duration::from_secs(5);

#[derive(Debug)]
struct Plan {
    sessions: usize,
    depth: usize,
    rate: Option<(u32, Duration)>,
    check_rate: Option<(u32, Duration)>,
    queue_timeout: Option<Duration>,
    session_commands: Option<u64>,
    session_age: Option<Duration>,
    keepalive: Duration,
    echo: Echo,
    hello_code: Option<u16>,
    session_limit: usize,
    /// In a hundred frames.
    faults: u8,
    password_changes: usize,
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

fn millis(rng: &mut Rng, most: u64) -> Duration {
    Duration::from_millis(rng.u64(..=most))
}

impl Plan {
    fn new(rng: &mut Rng) -> Self {
        let queue_timeout = pick(rng, &[None, None, Some(SECOND / 10), Some(3 * SECOND)]);
        // A session must outlast the wait for a caller's next attempt, where no caller waits out a login.
        let shortest_age = if queue_timeout == Some(SECOND / 10) { SECOND } else { SECOND / 100 };
        Self {
            sessions: pick(rng, &[1, 1, 2, 3, 8]),
            depth: pick(rng, &[1, 1, 2, 4, 16]),
            rate: pick(rng, &[None, None, Some((1, SECOND / 10)), Some((5, SECOND / 4)), Some((10, 20 * SECOND))]),
            check_rate: pick(rng, &[None, None, Some((2, SECOND))]),
            queue_timeout,
            session_commands: pick(rng, &[None, None, Some(1), Some(5)]),
            session_age: pick(rng, &[None, None, Some(shortest_age), Some(2 * SECOND)]),
            keepalive: pick(rng, &[SECOND, 60 * SECOND]),
            echo: pick(rng, &[Echo::Always, Echo::Always, Echo::Never, Echo::NotInErrors]),
            hello_code: pick(rng, &[None, None, None, Some(2000)]),
            session_limit: pick(rng, &[usize::MAX, usize::MAX, 2]),
            faults: pick(rng, &[0, 3, 10, 10, 30]),
            password_changes: pick(rng, &[0, 0, 2]),
        }
    }

    fn apply(&self, builder: Builder) -> Builder {
        let builder =
            builder.sessions(self.sessions).pipeline(self.depth).keepalive(self.keepalive).read_timeout(READ_TIMEOUT);
        let builder = self.rate.into_iter().fold(builder, |builder, (count, per)| builder.rate_limit(count, per));
        let builder = self
            .check_rate
            .into_iter()
            .fold(builder, |builder, (count, per)| builder.verb_rate_limit(verb::Kind::Check, count, per));
        let builder = self.queue_timeout.into_iter().fold(builder, Builder::queue_timeout);
        let builder = self.session_commands.into_iter().fold(builder, Builder::max_session_commands);
        self.session_age.into_iter().fold(builder, Builder::max_session_age)
    }
}

fn fault(verb: &str, rng: &mut Rng) -> Fault {
    let stray =
        pick(rng, &[Stray::Code(1000), Stray::Code(2400), Stray::LastReply, Stray::HalfOfLastReply, Stray::Text]);
    match rng.u8(..12) {
        0 => Fault::CutBefore,
        1 => Fault::CutAfter,
        2 => Fault::CutInReply,
        3 => Fault::Stall(millis(rng, 3000)),
        4 => Fault::Stall(READ_TIMEOUT + millis(rng, 40_000)),
        5 | 6 => Fault::StrayBefore(stray),
        7 => Fault::StrayAfter(stray),
        8 => Fault::Forget,
        _ if verb == "login" => Fault::Reject(pick(rng, &[2400, 2500, 2502])),
        _ => Fault::Reject(pick(rng, &[2002, 2303, 2303, 2400, 2500, 2502])),
    }
}

/// A reply's code and message, or an error's kind and code.
type Outcome = Result<(u16, String), (ErrorKind, Option<u16>)>;

fn outcome<T>(outcome: Result<&eppgen::client::Reply<T>, &Error>) -> Outcome {
    match outcome {
        Ok(reply) => Ok((reply.code().number().unwrap(), reply.message().to_owned())),
        Err(error) => Err((error.kind(), error.code().and_then(|code| code.number()))),
    }
}

#[derive(Default, Debug)]
struct Record {
    asked: Option<Instant>,
    dropped: Option<Instant>,
    told_caller: Option<Outcome>,
    journaled_sending: Vec<Instant>,
    journaled_outcomes: Vec<Outcome>,
}

/// By name, which is also the clTRID.
type Records = Arc<Mutex<HashMap<String, Record>>>;

/// Awaits a command, gives up on it, or leaves it unpolled for a long time.
async fn call(client: Client, number: usize, mut rng: Rng, records: Records) {
    let note = |change: &dyn Fn(&mut Record)| change(records.lock().unwrap().entry(name(number)).or_default());
    let spread = pick(&mut rng, &[0, 300, 10_000]);
    sleep(millis(&mut rng, spread)).await;
    note(&|record| record.asked = Some(Instant::now()));
    let (label, id, is_check) = (name(number).parse().unwrap(), name(number).parse().unwrap(), rng.bool());
    let mut sending = pin!(async {
        match is_check {
            true => outcome(client.send(Request::from(domain::Check::new([label])).with_cl_trid(id)).await.as_ref()),
            false => outcome(client.send(Request::from(domain::Delete::new(label)).with_cl_trid(id)).await.as_ref()),
        }
    });
    let told = match (timeout(millis(&mut rng, 100), &mut sending).await, rng.u8(..6)) {
        (Ok(told), _) => told,
        (_, 0) => return note(&|record| record.dropped = Some(Instant::now())),
        (_, 1) => {
            sleep(4 * READ_TIMEOUT).await;
            sending.await
        }
        _ => sending.await,
    };
    note(&|record| record.told_caller = Some(told.clone()));
}

fn check_command(name: &str, record: &Record, state: &State, plan: &Plan) -> Result<(), String> {
    let arrivals = state.arrivals.iter().filter(|arrival| arrival.name == name).count();
    let truth = state.codes.get(name).copied();
    let [outcome] = &record.journaled_outcomes[..] else { return Err("the journal lacks its one outcome".into()) };
    let is_true = match outcome {
        Ok((code, message)) => truth == Some(*code) && message == name,
        Err((ErrorKind::Rejected, code)) => truth == *code,
        Err((ErrorKind::NotSent, _)) => arrivals == 0 && record.journaled_sending.is_empty(),
        Err((kind, _)) => *kind == ErrorKind::OutcomeUnknown && plan.faults > 0,
    };
    let sent = record.journaled_sending.first().copied();
    let waited = sent.zip(record.asked).map(|(sent, asked)| sent - asked);
    let may_be_unsent = plan.faults > 0 || plan.queue_timeout.is_some() || record.dropped.is_some();
    let problems = [
        (arrivals > 1, "it came twice"),
        (!is_true, "its outcome is not true"),
        (
            record.journaled_sending.len() < arrivals || record.journaled_sending.len() > 1,
            "the journal was not told once",
        ),
        (record.told_caller.as_ref().is_some_and(|told| told != outcome), "its caller and the journal differ"),
        (record.dropped.zip(sent).is_some_and(|(dropped, sent)| sent > dropped), "it was sent after it was dropped"),
        (waited.zip(plan.queue_timeout).is_some_and(|(waited, limit)| waited >= limit), "it was sent too late"),
        (outcome.is_err() && !may_be_unsent, "it failed for no reason"),
    ];
    problems
        .iter()
        .find(|(is_found, _)| *is_found)
        .map_or(Ok(()), |(_, problem)| Err(format!("{problem}; it came to {truth:?}")))
}

fn check_limits(state: &State, plan: &Plan) -> Result<(), String> {
    let passes = |times, limit: Option<(u32, Duration)>| {
        limit.is_some_and(|(count, per)| most_within(times, per) > count as usize)
    };
    let mut per_session = HashMap::<usize, u64>::new();
    for arrival in state.arrivals.iter().filter(|arrival| !arrival.name.is_empty()) {
        *per_session.entry(arrival.connection).or_default() += 1;
    }
    let wrong_passwords = state.logins.iter().filter(|(.., code)| *code == 2200).count();
    let problems = [
        (state.most_connections > plan.sessions, "sessions"),
        (state.most_in_flight > plan.depth, "depth"),
        (passes(state.arrivals.iter().map(|arrival| arrival.at).collect(), plan.rate), "rate"),
        (passes(state.times("check"), plan.check_rate), "rate of checks"),
        (
            per_session.values().max().zip(plan.session_commands).is_some_and(|(&most, limit)| most > limit),
            "commands in a session",
        ),
        (wrong_passwords > 0 && (plan.faults == 0 || plan.password_changes == 0), "wrong passwords"),
    ];
    problems
        .iter()
        .find(|(is_found, _)| *is_found)
        .map_or(Ok(()), |(_, limit)| Err(format!("the limit on {limit} is passed")))
}

async fn run(
    seed: u64,
    plan: &Plan,
    mut rng: Rng,
    tally: &mut HashMap<Option<ErrorKind>, usize>,
) -> Result<(), String> {
    let (registry, records) = (Registry::new(seed), Records::default());
    {
        let mut state = registry.state();
        (state.echo, state.hello_code, state.session_limit.0) = (plan.echo, plan.hello_code, plan.session_limit);
    }
    let journaled = Arc::clone(&records);
    let journaling = plan.apply(builder(&registry)).journal(move |entry| {
        let mut records = journaled.lock().unwrap();
        let Some(record) = records.get_mut(entry.cl_trid().unwrap()) else { return Ok(()) };
        match entry.outcome() {
            None => record.journaled_sending.push(Instant::now()),
            Some(told) => record.journaled_outcomes.push(outcome(told)),
        }
        Ok(())
    });
    let client = journaling.login("ClientX", "first-pw").await.map_err(|error| error.to_string())?;
    let share = plan.faults;
    registry.state().script = Box::new(move |verb, rng| (rng.u8(..100) < share).then(|| fault(verb, rng)));

    let mut callers = JoinSet::new();
    for number in 0..COMMANDS {
        callers.spawn(call(client.clone(), number, rng.fork(), Arc::clone(&records)));
    }
    for change in 0..plan.password_changes {
        sleep(millis(&mut rng, 500)).await;
        // Whatever comes of it, the client must end up with the right one.
        let _ = client.change_password(&format!("password-{change}")).await;
    }
    callers.join_all().await;

    registry.behave();
    // A stall may outlast the outage.
    let mut attempts = 0;
    while let Err(error) = crate::delete(&client, COMMANDS + attempts).await {
        attempts += 1;
        if attempts > 100 || (error.kind() == ErrorKind::NotSent && !error.can_retry()) {
            return Err(format!("the account does not recover: {error}"));
        }
        sleep(millis(&mut rng, 2000)).await;
    }
    let _ = client.logout().await;
    sleep(1000 * SECOND).await;

    let (state, snapshot) = (registry.state(), client.snapshot());
    if (snapshot.sessions, snapshot.queued, snapshot.in_flight, state.sessions) != (0, 0, 0, 0) {
        return Err(format!("something is left after the logout: {snapshot:?}"));
    }
    for (name, record) in records.lock().unwrap().iter() {
        check_command(name, record, &state, plan).map_err(|problem| format!("{name}: {problem}: {record:?}"))?;
        *tally.entry(record.journaled_outcomes[0].as_ref().err().map(|(kind, _)| *kind)).or_default() += 1;
    }
    check_limits(&state, plan)
}

/// Runs every other seed, so that two tests can share the work.
fn run_seeds(parity: u64) {
    let given = std::env::var("EPPGEN_SEEDS").unwrap_or_else(|_| "0..2000".into());
    let (from, to) = given.split_once("..").expect("EPPGEN_SEEDS is FROM..TO");
    let (mut failures, mut tally) = (Vec::new(), HashMap::new());
    let seeds = (from.parse().unwrap()..to.parse().unwrap()).filter(|seed: &u64| seed % 2 == parity);
    for seed in seeds.clone() {
        let mut rng = Rng::with_seed(seed);
        let plan = Plan::new(&mut rng);
        let runtime = tokio::runtime::Builder::new_current_thread().enable_time().start_paused(true).build().unwrap();
        let ran = runtime.block_on(async { timeout(20_000 * SECOND, run(seed, &plan, rng, &mut tally)).await });
        if let Err(problem) = ran.unwrap_or_else(|_| Err("it hangs".into())) {
            failures.push(format!("seed {seed}: {problem}\n  {plan:?}"));
        }
    }
    assert!(failures.is_empty(), "{} runs fail:\n{}", failures.len(), failures[..failures.len().min(8)].join("\n"));
    println!("{tally:?}");
    // Each kind of outcome is met in many runs, or the checks above would say little.
    let runs = seeds.count();
    assert!(runs < 100 || (tally.len() == 4 && tally.values().all(|&count| count > runs / 3)), "{tally:?}");
}

#[test]
fn every_outcome_is_true_and_no_limit_is_passed_for_even_seeds() {
    run_seeds(0);
}

#[test]
fn every_outcome_is_true_and_no_limit_is_passed_for_odd_seeds() {
    run_seeds(1);
}
