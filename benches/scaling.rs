//! How time and memory grow with the size of a program and the length of its run.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use vdl_basic::{Dialect, Ending, Program, State};

use super::clock::{BINARY, in_turn, program, seconds};

/// The most memory that a live process has had, where the system tells.
fn peak_memory(child: &Child) -> String {
    let status =
        std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    peak.unwrap_or("unknown").trim().to_owned()
}

/// Starts the binary, and gives a way to send it lines and wait until it prints 4321.
fn converse(arguments: &[&str]) -> (Child, impl FnMut(&str) + use<>) {
    let mut command = Command::new(BINARY);
    let mut child =
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
    let say = move |lines: &str| {
        input.write_all(lines.as_bytes()).unwrap();
        assert!(output.any(|line| line.unwrap().contains("4321")));
    };
    (child, say)
}

pub fn debugger() {
    let sieve = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/workloads/sieve.bas");
    let (mut child, mut say) = converse(&["debug", sieve]);
    let forward = seconds(|| say("goto 10000000\nprint 4320+1\n"));
    let back = (0..2000).map(|_| seconds(|| say("back\nprint 4320+1\n"))).fold(0.0, f64::max);
    println!("10 million instructions: {forward:.2} s, {}", peak_memory(&child));
    println!("the slowest of 2,000 times `back`: {:.1} ms", back * 1000.0);
    drop(say);
    child.wait().unwrap();
}

fn lines(text: &str) -> impl Iterator<Item = String> {
    text.split(" / ").map(str::to_owned)
}

fn run(text: &str) {
    let run = State::new(&Program::load(text, Dialect::Ecma55).unwrap()).run(&[]);
    assert_eq!(run.ending, Ending::End);
}

pub fn growth() {
    type Shape = fn(usize) -> String;
    let steps: Shape = |n| program(lines(&format!("FOR I=1 TO {n}000 / LET A=A+I / NEXT I")));
    let shapes: [(&str, Shape); 4] = [
        ("lines", |n| program((0..n).map(|k| format!("IF A={k} THEN {}", k + 2)))),
        ("cells", |n| {
            program(lines(&format!("DIM A({n}000) / FOR I=1 TO {n}000 / LET A(I)=I / NEXT I")))
        }),
        ("data", |n| {
            let reader = format!("FOR I=1 TO {n}0 / READ A / NEXT I");
            program(lines(&reader).chain((0..n).map(|_| "DATA 1,2,3,4,5,6,7,8,9,10".to_owned())))
        }),
        ("steps", steps),
    ];
    for (name, shape) in shapes {
        let texts = [990, 9900].map(shape);
        // The smaller runs ten times over, so that both are exposed to noise for as long.
        let times = in_turn(2, |n| seconds(|| (0..[10, 1][n]).for_each(|_| run(&texts[n]))));
        println!("ten times the {name}: {:.1} times the time", 10.0 * times[1] / times[0]);
    }
    for passes in ["1E5", "1E8"] {
        let text = format!("FOR I=1 TO {passes} / LET A=A+I / NEXT I / PRINT 4321 / INPUT A");
        let mut file = tempfile::NamedTempFile::new().unwrap();
        file.write_all(program(lines(&text)).as_bytes()).unwrap();
        let (mut child, mut say) = converse(&["run", file.path().to_str().unwrap()]);
        say("");
        println!("memory after {passes} passes: {}", peak_memory(&child));
        child.kill().and_then(|()| child.wait()).unwrap();
    }
}
