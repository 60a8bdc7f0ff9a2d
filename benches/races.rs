//! Our times as ratios to a peer's, taken in the same run.

use std::ffi::OsStr;
use std::hint::black_box;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use vdl_basic::{Dialect, Program, State, observe, step};

use super::clock::{BINARY, in_turn, programs_in, seconds};
use super::peers::Interpreter;

fn own(folder: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)
}

pub fn running() {
    let ours = Interpreter::ours();
    race(&[("run", &|path| ours.time(path))]);
}

pub fn stepping() {
    let start = |path: &Path| {
        State::new(&Program::load(std::fs::read(path).unwrap(), Dialect::Ecma55).unwrap())
    };
    race(&[
        ("observe", &|path| seconds(|| observed(start(path)))),
        ("step", &|path| seconds(|| stepped(start(path)))),
    ]);
}

/// The compiler must take it that this observer reads all of every record and state.
fn observed(state: State) -> State {
    observe(state, |record, state| {
        black_box((record, state));
        ControlFlow::Continue(())
    })
}

fn stepped(mut state: State) {
    while let (next, Some(record)) = step(state) {
        black_box(&record);
        state = next;
    }
}

/// A name, and how to time a program that way.
type Way<'a> = (&'a str, &'a dyn Fn(&Path) -> f64);

fn race(ways: &[Way<'_>]) {
    let (ours, peers) = (Interpreter::ours(), Interpreter::peers());
    let mut ratios = vec![vec![Vec::new(); ways.len()]; peers.len()];
    for path in programs_in(&own("benches/workloads")) {
        let objections: Vec<_> = peers.iter().map(|peer| peer.objection(&ours, &path)).collect();
        let times = in_turn(ways.len() + peers.len(), |n| match n.checked_sub(ways.len()) {
            None => ways[n].1(&path),
            Some(peer) if objections[peer].is_none() => peers[peer].time(&path),
            Some(_) => f64::INFINITY,
        });
        let (our_times, their_times) = times.split_at(ways.len());
        print!("{:8}", path.file_stem().unwrap().display());
        ways.iter().zip(our_times).for_each(|((way, _), time)| print!(" {way} {time:.3} s"));
        for (n, peer) in peers.iter().enumerate() {
            if let Some(objection) = &objections[n] {
                print!(" | {} {objection}", peer.name);
                continue;
            }
            print!(" | {} {:.3} s:", peer.name, their_times[n]);
            for (((way, _), time), ratios) in ways.iter().zip(our_times).zip(&mut ratios[n]) {
                ratios.push(time / their_times[n]);
                print!(" {way} {:.2}", time / their_times[n]);
            }
        }
        println!();
    }
    for (peer, ratios) in peers.iter().zip(ratios) {
        for ((way, _), ratios) in ways.iter().zip(ratios).filter(|(_, it)| !it.is_empty()) {
            let (count, peer) = (ratios.len(), peer.name);
            let mean = ratios.iter().product::<f64>().powf(1.0 / count as f64);
            println!("{way} against {peer}: geometric mean {mean:.2} over {count} workloads");
        }
    }
}

/// One process for each program in the folder that `BENCH_PROGRAMS` names, or else the examples.
pub fn starting() {
    let folder = std::env::var_os("BENCH_PROGRAMS").map_or(own("examples"), PathBuf::from);
    // bwbasic does not end on every conforming program.
    let bas55 = Interpreter::peers().into_iter().filter(|peer| peer.name == "bas55");
    let all: Vec<_> = std::iter::once(Interpreter::ours()).chain(bas55).collect();
    let times = |path: &PathBuf| in_turn(all.len(), |n| all[n].time(path));
    let times: Vec<Vec<f64>> = programs_in(&folder).iter().map(times).collect();
    let total = |n: usize| times.iter().map(|each| each[n]).sum::<f64>();
    println!("{} programs, one process each: {:.3} s", times.len(), total(0));
    for (n, peer) in all.iter().enumerate().skip(1) {
        println!("{}: {:.3} s; ratio {:.2}", peer.name, total(n), total(0) / total(n));
    }
}

/// The built-in suite on bas55, beside the build that `BENCH_EARLIER` names.
pub fn checking() {
    if Interpreter::peers().iter().all(|peer| peer.name != "bas55") {
        return println!("bas55 is not on PATH");
    }
    let builds: Vec<_> =
        [BINARY.into()].into_iter().chain(std::env::var_os("BENCH_EARLIER")).collect();
    let times = in_turn(builds.len(), |n| {
        let mut conform = Command::new(&builds[n]);
        conform.args(["conform", "--impl", "bas55 {}"]).stdout(Stdio::null()).stderr(Stdio::null());
        seconds(|| assert!(matches!(conform.status().unwrap().code(), Some(0 | 1))))
    });
    println!("conform on bas55: {:.2} s", times[0]);
    if let Some(earlier) = times.get(1) {
        println!("the earlier build: {earlier:.2} s; ratio {:.1}", times[0] / earlier);
    }
    for (name, command) in [("bas55", &["bas55"][..]), ("this interpreter", &[BINARY, "run"])] {
        let counts: Vec<usize> = builds.iter().map(|build| starts(build, command)).collect();
        println!("conform starts {name} {} times", counts[0]);
        if let Some(earlier) = counts.get(1) {
            println!(
                "the earlier build: {earlier}; ratio {:.3}",
                counts[0] as f64 / *earlier as f64
            );
        }
    }
}

/// How often this build starts a command for one report, with finding out how to drive it.
fn starts(build: &OsStr, command: &[&str]) -> usize {
    let log = tempfile::NamedTempFile::new().unwrap();
    let counting = ["sh", "-c", r#"echo >> "$0"; exec "$@""#, log.path().to_str().unwrap()];
    let command = shell_words::join(counting.iter().chain(command)) + " {}";
    let done = Command::new(build).args(["conform", "--impl", &command]).output().unwrap();
    assert!(matches!(done.status.code(), Some(0 | 1)));
    std::fs::read(log.path()).unwrap().len()
}
