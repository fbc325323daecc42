//! Times contenders against each other within one process.

pub mod canned;
pub mod peers;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// The folder with the three frames: the first argument, or else our own.
pub fn frames_folder() -> PathBuf {
    std::env::args_os().nth(1).map_or_else(|| Path::new(env!("CARGO_MANIFEST_DIR")).join("frames"), PathBuf::from)
}

pub fn frame(name: &str) -> String {
    let path = frames_folder().join(name);
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn time(run: &mut dyn FnMut(), times: u32) -> Duration {
    let start = Instant::now();
    (0..times).for_each(|_| run());
    start.elapsed()
}

/// For each contender, its seconds a call and its time relative to the first's.
///
/// They take turns of about half a millisecond. Each figure is the median over the rounds, and a
/// ratio is taken within a round, so that whatever else the machine does weighs on all alike.
pub fn race(contenders: &mut [&mut dyn FnMut()], rounds: usize) -> Vec<(f64, f64)> {
    let calls_a_turn = |run: &mut &mut dyn FnMut()| {
        run();
        (0.0005 / time(run, 3).as_secs_f64() * 3.0).ceil() as u32
    };
    let calls: Vec<u32> = contenders.iter_mut().map(calls_a_turn).collect();
    let mut round = || {
        contenders
            .iter_mut()
            .zip(&calls)
            .map(|(run, &calls)| time(run, calls).as_secs_f64() / f64::from(calls))
            .collect()
    };
    let rounds: Vec<Vec<f64>> = (0..rounds).map(|_| round()).collect();
    let over_rounds = |figure: &dyn Fn(&[f64]) -> f64| median(rounds.iter().map(|round| figure(round)).collect());
    (0..calls.len())
        .map(|index| (over_rounds(&|round| round[index]), over_rounds(&|round| round[index] / round[0])))
        .collect()
}
