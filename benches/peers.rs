//! Whole processes, beside the other interpreters that are on PATH.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use vdl_basic::{Dialect, Program, State, step};

use super::clock::{BINARY, ROUNDS, programs_in, seconds};

const PEERS: [&str; 2] = ["bas55", "bwbasic"];
/// A peer that takes longer than this over a workload is not waited for.
const PATIENCE: Duration = Duration::from_secs(3);

fn on_path(name: &str) -> Option<PathBuf> {
    let path = std::env::var_os("PATH")?;
    std::env::split_paths(&path).map(|folder| folder.join(name)).find(|file| file.is_file())
}

fn command(interpreter: &Path, program: &Path) -> Command {
    let mut command = Command::new(interpreter);
    command.args((interpreter == BINARY).then_some("run")).arg(program);
    // bwbasic hands lines that it does not know to the shell.
    command.env("PATH", "/nonexistent").stdout(Stdio::null()).stderr(Stdio::null());
    command.stdin(File::open(program.with_extension("in")).map_or(Stdio::null(), Stdio::from));
    command
}

fn time_patiently(interpreter: &Path, program: &Path) -> f64 {
    let started = Instant::now();
    let mut child = command(interpreter, program).spawn().unwrap();
    while child.try_wait().unwrap().is_none() {
        if started.elapsed() > PATIENCE {
            child.kill().and_then(|()| child.wait()).unwrap();
            return f64::INFINITY;
        }
        std::thread::sleep(Duration::from_micros(250));
    }
    started.elapsed().as_secs_f64()
}

/// Every instruction through `step`, with an observer that looks at each record.
fn time_stepping(path: &Path) -> f64 {
    let program = Program::load(std::fs::read(path).unwrap(), Dialect::Ecma55).unwrap();
    seconds(|| {
        let (mut state, mut seen) = (State::new(&program), 0_usize);
        while let (next, Some(record)) = step(state) {
            seen += record.requirement() as usize + record.output().len();
            state = next;
        }
        seen
    })
}

pub fn workloads() {
    let peers: Vec<_> = PEERS.iter().filter_map(|name| Some((name, on_path(name)?))).collect();
    let mut ratios = vec![Vec::new(); peers.len()];
    for path in programs_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/workloads")) {
        let (mut run, mut stepping, mut theirs) = (f64::MAX, f64::MAX, vec![f64::MAX; peers.len()]);
        // Turn and turn about, so that a slow moment of the machine hits all alike.
        for _ in 0..ROUNDS {
            run = run.min(time_patiently(Path::new(BINARY), &path));
            stepping = stepping.min(time_stepping(&path));
            for ((_, peer), least) in peers.iter().zip(&mut theirs).filter(|(_, it)| it.is_finite())
            {
                let time = time_patiently(peer, &path);
                *least = if time.is_finite() { least.min(time) } else { time };
            }
        }
        print!("{:8} run {run:.3} s, step {stepping:.3} s", path.file_stem().unwrap().display());
        for (((name, _), time), ratios) in peers.iter().zip(theirs).zip(&mut ratios) {
            if time.is_finite() {
                print!(" | {name} {time:.3} s: run {:.2}, step {:.2}", run / time, stepping / time);
                ratios.push(run / time);
            } else {
                print!(" | {name} did not end in {PATIENCE:?}");
            }
        }
        println!();
    }
    for ((name, _), ratios) in peers.iter().zip(ratios).filter(|(_, ratios)| !ratios.is_empty()) {
        let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
        println!("run against {name}: geometric mean {mean:.2} over {} workloads", ratios.len());
    }
}

/// One process for each program in the folder that `BENCH_PROGRAMS` names, or else the examples.
pub fn short_programs() {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    let programs = programs_in(&std::env::var_os("BENCH_PROGRAMS").map_or(examples, PathBuf::from));
    let time = |interpreter: &Path| {
        seconds(|| {
            programs.iter().for_each(|each| _ = command(interpreter, each).status().unwrap())
        })
    };
    let (peer, mut ours, mut theirs) = (on_path("bas55"), f64::MAX, f64::MAX);
    for _ in 0..ROUNDS {
        ours = ours.min(time(Path::new(BINARY)));
        theirs = peer.as_deref().map_or(theirs, |peer| theirs.min(time(peer)));
    }
    println!("{} programs, one process each: {ours:.3} s", programs.len());
    if peer.is_some() {
        println!("bas55: {theirs:.3} s; ratio {:.2}", ours / theirs);
    }
}
