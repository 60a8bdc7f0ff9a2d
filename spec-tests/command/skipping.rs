//! The debugger and a windowed trace pass over long stretches, and show what stepping would show.

use super::command::{Folder, json_lines};
use super::support::numbered;

/// It prints as it goes, and has an exception and an INPUT in the middle.
fn folder() -> Folder {
    let program = "DEF FNA(X)=X*X+RND / FOR I=1 TO 900 / LET A(I-INT(I/9)*9)=FNA(I) / \
        IF I<>400 THEN 60 / INPUT N / IF I-INT(I/100)*100>0 THEN 80 / PRINT I;1/(I-600) / NEXT I / \
        PRINT N;A(3)";
    Folder::of(numbered(program)).with("p.in", "7\n")
}

#[test]
fn a_window_of_a_trace_is_that_part_of_the_whole() {
    let folder = folder();
    for (level, first) in [("statement", 3_333), ("instruction", 33_333)] {
        let trace = format!("trace p.bas --input p.in --format jsonl --level {level}");
        let (whole, window) =
            (folder.run(&trace), folder.run(&format!("{trace} --steps {first}..")));
        assert_eq!(json_lines(&window.out)[1..], json_lines(&whole.out)[first..]);
        assert_eq!(window.err, whole.err);
    }
}

#[test]
fn the_debugger_stops_where_it_does_when_a_watch_makes_it_step() {
    let folder = folder()
        .with("p.bas", folder().read("p.bas").replace("100 END", "95 STOP\n97 LET Z=1\n100 END"));
    let moves = "break 70 if I>250\nc\nc\nc\nc\nc\nprint I\nstate\nback 700\nprint I\nstate\ngoto 40000\nprint I\nstate\nc\nc\nc\nc\nprint I\nstate\n";
    let session = |trap: &str| {
        let out = folder.feed("debug p.bas --input p.in", format!("{trap}\n{moves}")).out;
        out[out.find("250").unwrap()..].to_owned()
    };
    let skipping = session("break 97");
    assert!(skipping.contains("divided by zero"), "{skipping}");
    assert_eq!(skipping, session("watch Z"));
}
