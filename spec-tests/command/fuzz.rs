//! `generate`, `fuzz` and `shrink`.

#![cfg(unix)]

use super::command::Folder;
use super::imitations::{SCRIPT, scripted, violated, with_wrong_abs};

#[test]
fn a_generated_program_runs_on_its_replies() {
    let folder = Folder::new();
    let program = folder.run("generate --seed 3 --size 60 --features input --replies p.in").out;
    assert!(program.contains("INPUT"));
    assert_eq!(folder.with("p.bas", program).run("run p.bas --input p.in").status, 0);
}

#[test]
fn a_finding_is_saved_small_and_conform_finds_it_again() {
    let folder = with_wrong_abs();
    let done = folder
        .run(&format!("fuzz {SCRIPT} --seed 1 --count 12 --features functions -j1 --format json"));
    let report = done.json();
    assert_eq!((done.status, violated(&report)), (1, vec!["function.abs"]));
    let mut cases = report["cases"].as_array().unwrap().iter();
    let found = cases.find(|case| case["verdict"] == "violates").unwrap();
    assert_eq!(found["program"].as_str().unwrap().lines().count(), 2);

    let shown = report["cases"]
        .as_array()
        .unwrap()
        .iter()
        .find(|case| case["name"] == report["findings"][0]["cases"][0])
        .unwrap();
    let replayed = shown["command"].as_str().unwrap().rsplit(' ').next().unwrap();
    assert_eq!(folder.read(replayed), shown["program"]);

    let again = folder.run(&format!("conform {SCRIPT} findings --format json"));
    assert_eq!((again.status, violated(&again.json())), (1, vec!["function.abs"]));
}

#[test]
fn a_missing_feature_is_saved_in_a_file_that_names_its_rule_once() {
    let folder =
        scripted("grep -q DEF \"$1\" && echo REFUSED >&2 && exit 1\nexec BASIC run \"$1\"");
    assert_eq!(folder.run(&format!("fuzz {SCRIPT} --seed 1 --count 1")).status, 1);
    assert!(folder.read("findings/def-form-ladder.bas").contains("DEF FN"));
}

#[test]
fn shards_share_out_a_campaign() {
    let folder = scripted("exec BASIC run \"$1\"");
    let names = |shard: &str| {
        let flags = "--profile default --seed 5 --count 7 --format json";
        let report = folder.run(&format!("fuzz {SCRIPT} {flags} {shard}")).json();
        let cases = report["cases"].as_array().unwrap().iter();
        cases.map(|case| case["name"].to_string()).collect::<Vec<_>>()
    };
    let mut parts = ["1/3", "2/3", "3/3"].map(|part| names(&format!("--shard {part}"))).concat();
    parts.sort();
    assert_eq!((parts.len(), parts), (7, names("")));
}

#[test]
fn shrink_keeps_only_what_fails_and_only_the_replies_that_it_reads() {
    let program =
        "10 INPUT N\n20 FOR I=1 TO N\n30 PRINT I;ABS(-7)+I\n40 NEXT I\n50 PRINT \"DONE\"\n60 END\n";
    let folder = with_wrong_abs().with("p.bas", program).with("p.in", "3\n");
    let done = folder.run(&format!("shrink p.bas {SCRIPT} --replies small.in"));
    assert_eq!((done.status, done.out.lines().count()), (1, 2), "{done:?}");
    assert!(done.out.contains("ABS") && done.err.contains("function.abs"), "{done:?}");
    assert_eq!(folder.read("small.in"), "");
}
