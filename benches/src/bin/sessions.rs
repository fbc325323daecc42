//! How much of what a registry allows the client uses, and what a long queue costs.

use std::time::{Duration, Instant};

use eppgen::client::Builder;
use eppgen::{Client, domain};
use eppgen_benches::{canned, median};
use tokio::task::JoinSet;

const ROUND_TRIP: Duration = Duration::from_millis(20);
const SECOND: Duration = Duration::from_secs(1);
/// Enough to keep eight pipelines of 16 full.
const CALLERS: usize = 256;

/// The seconds that so many commands take, with the opening of all sessions but the first. Each caller is a task
/// that sends one after another.
fn run(commands: usize, callers: usize, round_trip: Duration, adjust: impl FnOnce(Builder) -> Builder) -> f64 {
    let builder = adjust(Client::builder(canned::start(8, round_trip)).plain_tcp());
    tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap().block_on(async {
        let client = builder.login("ClientX", "foo-BAR2").await.unwrap();
        let (start, mut tasks) = (Instant::now(), JoinSet::new());
        for caller in 0..callers {
            let client = client.clone();
            tasks.spawn(async move {
                for _ in (caller..commands).step_by(callers) {
                    client.send(domain::Info::new("oak.example".parse().unwrap())).await.unwrap();
                }
            });
        }
        while let Some(outcome) = tasks.join_next().await {
            outcome.unwrap();
        }
        start.elapsed().as_secs_f64()
    })
}

fn main() {
    for depth in [1, 16] {
        let most = (8 * depth) as f64 / ROUND_TRIP.as_secs_f64();
        let share = 10.0 / run(10 * most as usize, CALLERS, ROUND_TRIP, |builder| builder.sessions(8).pipeline(depth));
        println!("8 sessions × {depth:<2}        {share:.2} of {most} commands a second");
    }
    for (count, per) in [(200, SECOND), (10, SECOND / 10)] {
        // The login has one place in the first window, and the clock stops as the last window begins.
        let windows = (5 * SECOND).div_duration_f64(per) as usize;
        let commands = windows * count as usize + 1;
        let share = 5.0 / run(commands, CALLERS, ROUND_TRIP, |builder| builder.sessions(8).rate_limit(count, per));
        println!("{count:>3} in {:<14} {share:.2} of the limit", format!("{per:?}"));
    }
    let cost = |commands: usize| {
        let mut seconds = 0.0;
        let heap = allocation_counter::measure(|| {
            seconds = run(commands, commands, Duration::ZERO, |builder| builder.pipeline(16))
        });
        (seconds / commands as f64, heap.bytes_max as f64 / commands as f64)
    };
    let turns: Vec<_> = (0..5).map(|_| (cost(10_000), cost(100_000))).collect();
    let ((_, few_bytes), (_, many_bytes)) = turns[0];
    let ratio = median(turns.iter().map(|((few, _), (many, _))| many / few).collect());
    let micros = median(turns.iter().map(|(_, (many, _))| many * 1e6).collect());
    println!(
        "100,000 queued         {micros:.0} µs a command, {ratio:.2} of that with 10,000; {many_bytes:.0} bytes against {few_bytes:.0}"
    );
}
