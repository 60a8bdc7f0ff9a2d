//! Timing, and what the sections share.

use std::path::{Path, PathBuf};
use std::time::Instant;

pub const BINARY: &str = env!("CARGO_BIN_EXE_vdl-basic");
/// Each time is the least of this many, since noise only ever adds to it.
const ROUNDS: usize = 5;

pub fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let started = Instant::now();
    std::hint::black_box(work());
    started.elapsed().as_secs_f64()
}

pub fn best<T>(work: impl Fn() -> T) -> f64 {
    in_turn(1, |_| seconds(&work))[0]
}

/// The least time of each of several things. They take turns, so that a slow moment of the machine
/// hits all alike.
pub fn in_turn(count: usize, time: impl Fn(usize) -> f64) -> Vec<f64> {
    let mut least = vec![f64::INFINITY; count];
    for n in (0..ROUNDS).flat_map(|_| 0..count) {
        least[n] = least[n].min(time(n));
    }
    least
}

pub fn programs_in(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let is_basic =
        |path: &PathBuf| path.extension().is_some_and(|it| it.eq_ignore_ascii_case("bas"));
    let mut programs: Vec<PathBuf> = paths.filter(is_basic).collect();
    programs.sort();
    programs
}

/// A program with these statements, numbered from 1, and END.
pub fn program(statements: impl IntoIterator<Item = String>) -> String {
    let all = statements.into_iter().chain(["END".to_owned()]);
    all.zip(1..).map(|(statement, number)| format!("{number} {statement}\n")).collect()
}
