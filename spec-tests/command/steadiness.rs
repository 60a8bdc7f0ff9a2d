//! A sound implementation that fails now and then, for reasons of its own, is convicted of nothing.

#![cfg(target_os = "linux")]

use serde_json::Value;

use super::command::Folder;
use super::imitations::{assert_finds_nothing, scripted, violated};

const BASH: &str = "--impl 'bash script.sh {}'";
const SOUND: &str = r#"exec BASIC run "$1""#;
const WRONG_ABS: &str = r#"sed s/ABS/SGN/g "$1" > bent.bas; exec BASIC run bent.bas"#;
const REFUSES: &str = "(( RANDOM % 50 )) || { echo 'no licence is free' >&2; exit 3; }";

fn report(script: &str, flags: &str) -> Value {
    scripted(script).run(&format!("conform {BASH} --format json {flags}")).json()
}

#[track_caller]
fn assert_is_acquitted(mishap: &str, flags: &str) {
    let report = report(&format!("{mishap}\n{SOUND}"), flags);
    assert_finds_nothing(&report);
}

#[test]
#[ignore = "it runs the whole suite through a shell"]
fn it_refuses_one_start_in_fifty() {
    assert_is_acquitted(REFUSES, "");
}

#[test]
#[ignore = "it runs the whole suite through a shell"]
fn it_is_killed_in_one_run_of_two_hundred() {
    assert_is_acquitted(
        r#"(( RANDOM % 200 )) || { BASIC run "$1" | head -c 3; kill -KILL $$; }"#,
        "",
    );
}

#[test]
#[ignore = "it runs the whole suite through a shell"]
fn it_stalls_in_one_run_of_a_hundred() {
    assert_is_acquitted("(( RANDOM % 100 )) || sleep 100", "--timeout 2");
}

#[test]
#[ignore = "it runs the whole suite through a shell"]
fn a_real_fault_is_still_found_among_refusals_and_nothing_else_is() {
    let report = report(&format!("{REFUSES}\n{WRONG_ABS}"), "");
    assert_eq!(
        (violated(&report), report["findings"].as_array().unwrap().len()),
        (vec!["function.abs"], 1)
    );
    assert_eq!(report["unsteady"]["recording"]["observed"]["messages"], "no licence is free\n");
}

#[test]
fn fuzz_is_not_misled_by_refusals() {
    let folder = scripted(&format!("{REFUSES}\n{SOUND}"));
    let done = folder.run(&format!("fuzz {BASH} --seed 1 --count 300 --format json"));
    assert_eq!((done.status, violated(&done.json())), (0, Vec::new()));
    assert!(!folder.path("findings").exists());
}

/// It does this the first time that it gets `p.bas`, and otherwise that.
fn once(act: &str, otherwise: &str) -> Folder {
    let first = r#"grep -q MARK "$1" && mkdir "$(dirname "$0")/done" 2> /dev/null"#;
    scripted(&format!("if {first}; then {act}; fi\n{otherwise}"))
        .with("p.bas", "10 PRINT \"MARK\"\n20 PRINT ABS(-7)\n30 END\n")
}

const REFUSAL: &str = "echo '<busy>' >&2; echo 'try later' >&2; exit 3";

#[test]
fn each_report_says_once_that_a_failure_did_not_repeat_and_shows_it() {
    let folder = once(REFUSAL, SOUND);
    let done =
        folder.run(&format!("conform {BASH} p.bas --report r.json --report r.xml --report r.html"));
    assert_eq!(done.status, 0);
    let merged = folder.run("report r.json").out;
    for text in [&done.out, &folder.read("r.html"), &merged] {
        assert_eq!(text.matches("1 run failed in a way that did not repeat").count(), 1, "{text}");
    }
    for text in [&done.out, &folder.read("r.xml"), &folder.read("r.html"), &merged] {
        assert!(text.contains("try later") && text.contains("20 PRINT ABS(-7)"), "{text}");
    }
    assert!(!folder.read("r.html").contains("<busy>"));
    let report: Value = serde_json::from_str(&folder.read("r.json")).unwrap();
    assert_eq!(report["cases"][0]["verdict"], "inconclusive");
    assert_eq!(report["unsteady"]["recording"]["observed"]["status"], 3);
}

#[test]
fn an_unsteady_case_neither_enters_a_baseline_nor_leaves_it() {
    let update = format!("conform {BASH} p.bas --baseline known.toml --update-baseline");
    let folder = once(REFUSAL, SOUND);
    assert_eq!(folder.run(&update).status, 0);
    assert!(!folder.read("known.toml").contains("p.bas"));

    let known = "version = 1\n[[finding]]\nrequirement = 'function.abs'\ncases = ['p.bas']";
    let folder = once(REFUSAL, SOUND).with("known.toml", known);
    assert_eq!(folder.run(&update).status, 0);
    assert!(folder.read("known.toml").contains("p.bas"));
}

#[test]
fn shrink_goes_after_the_failure_that_repeats() {
    let done = once(REFUSAL, SOUND).run(&format!("shrink {BASH} p.bas"));
    assert!(done.brief() == (0, "") && done.err.contains("did not repeat"), "{done:?}");

    let done = once(REFUSAL, WRONG_ABS).run(&format!("shrink {BASH} p.bas"));
    assert!(done.status == 1 && done.out.contains("ABS") && !done.out.contains("MARK"), "{done:?}");
}

#[test]
fn a_probe_that_is_refused_is_made_again() {
    let first_time = r#"mkdir "$(dirname "$0")/$(cksum < "$1")" 2> /dev/null && exit 3"#;
    let profile = |script: &str| scripted(script).run(&format!("probe {BASH}")).out;
    let steady = profile(SOUND);
    assert!(steady.contains("margin = "));
    assert_eq!(profile(&format!("{first_time}\n{SOUND}")), steady);
}

#[test]
fn a_run_that_only_needs_more_time_conforms() {
    let folder = scripted(&format!("grep -q MARK \"$1\" && sleep 3\n{SOUND}"))
        .with("p.bas", "10 PRINT \"MARK\"\n20 END\n");
    let report = folder.run(&format!("conform {BASH} p.bas --timeout 2 --format json")).json();
    assert_eq!(
        (&report["cases"][0]["verdict"], &report["unsteady"]),
        (&"conforms".into(), &Value::Null)
    );
}
