//! `conform --failed`, and the score.

#![cfg(unix)]

use std::collections::BTreeSet;

use serde_json::Value;

use super::imitations::{SCRIPT, scripted, violated, with_script, with_wrong_abs};

const SOUND: &str = "exec BASIC run \"$1\"";

fn names(report: &Value, keep: impl Fn(&Value) -> bool) -> BTreeSet<&str> {
    let cases = report["cases"].as_array().unwrap().iter();
    cases.filter(|case| keep(case)).map(|case| case["name"].as_str().unwrap()).collect()
}

#[test]
fn the_last_line_of_a_report_runs_what_failed_or_was_blocked() {
    let folder = scripted(&format!("grep -q 'DEF ' \"$1\" && {{ echo NO >&2; exit 1; }}; {SOUND}"));
    let flags =
        "--profile default --dialect iso6373 --clause def.form,def.parameter-local,function.abs";
    let done = folder.run(&format!("conform {SCRIPT} {flags} --report 'a b.json'"));
    let command = done.out.lines().last().unwrap().trim().strip_prefix("vdl-basic ").unwrap();
    let first: Value = serde_json::from_str(&folder.read("a b.json")).unwrap();
    let again = folder.run(&format!("{command} --format json")).json();
    let wanted = names(&first, |it| it["verdict"] == "violates" || it["blocked_by"].is_string());
    assert!(wanted.len() < names(&first, |_| true).len() && first["summary"]["inconclusive"] != 0);
    assert_eq!((names(&again, |_| true), violated(&again)), (wanted, vec!["def.form"]));

    // The dialect is the report's, and the list gets shorter when the report takes its place.
    let rerun = format!("conform {SCRIPT} --failed 'a b.json' --report 'a b.json'");
    let folder = with_script(folder, SOUND);
    let done = folder.run(&rerun);
    assert!(done.status == 0 && done.out.contains("No violation of ISO 6373"), "{done:?}");
    let done = folder.run(&format!("{rerun} --format json"));
    assert_eq!((done.status, names(&done.json(), |_| true).len()), (0, 0));
    assert_eq!(folder.run(&format!("{rerun} --dialect lee72")).status, 2);
}

#[test]
fn a_program_of_the_users_is_read_anew_or_else_taken_from_the_report() {
    let folder =
        with_wrong_abs().with("t/a.bas", "10 PRINT ABS(-4)\n20 END\n").with("t/b.bas", "10 END\n");
    folder.run(&format!("conform {SCRIPT} t --report r.json"));
    let rerun = format!("conform {SCRIPT} --failed r.json --format json");
    let folder = folder.with("t/a.bas", "10 PRINT 4\n20 END\n");
    let done = folder.run(&rerun);
    assert_eq!((done.status, names(&done.json(), |_| true)), (0, ["t/a.bas"].into()));
    std::fs::remove_file(folder.path("t/a.bas")).unwrap();
    assert_eq!(violated(&folder.run(&rerun).json()), ["function.abs"]);
}

#[test]
fn a_measurement_that_failed_is_made_again() {
    let folder =
        scripted("BASIC run --profile \"$(dirname \"$0\")/short.toml\" \"$1\" 2>/dev/null")
            .with("short.toml", "significance_width = 5");
    folder.run(&format!("conform {SCRIPT} --clause print.significance-width --report r.json"));
    let again = folder.run(&format!("conform {SCRIPT} --failed r.json --format json")).json();
    assert!(
        names(&again, |it| it["verdict"] == "violates")
            .contains("profile/print.significance-width")
    );
}

#[test]
fn every_score_has_one_total_and_extensions_do_not_lower_it() {
    let score = |script: &str, clauses: &str| {
        let conform =
            format!("conform {SCRIPT} --profile default --clause {clauses} --format json");
        scripted(script).run(&conform).json()["score"].clone()
    };
    let clause = |score: &Value, name: &str| {
        score["clauses"].as_array().unwrap().iter().find(|it| it["clause"] == name).unwrap().clone()
    };
    let (strict, lenient) = (score(SOUND, "4"), score("exec BASIC run --lenient \"$1\"", "4"));
    assert_eq!(clause(&strict, "4")["met"], clause(&strict, "4")["total"]);
    assert_eq!(strict, lenient);

    let faulty = score(
        "sed s/ABS/SGN/g \"$1\" > bent.bas; exec BASIC run bent.bas",
        "function.abs,function.sgn",
    );
    assert_eq!(faulty["total"], strict["total"]);
    let functions = clause(&faulty, "9");
    assert_eq!((&functions["met"], &functions["violated"]), (&1.into(), &1.into()));
}

#[test]
fn a_fault_that_remains_is_not_looked_into_again_and_a_fix_is_named() {
    let bent = |edits: &str| {
        format!(
            "grep -q ABS \"$1\" && echo >> \"$(dirname \"$0\")/starts\"; sed '{edits}' \"$1\" > b.bas; exec BASIC run b.bas"
        )
    };
    let folder = scripted(&bent("s/ABS/SGN/g; s/COS/SIN/g"));
    let conform = format!("conform {SCRIPT} --profile default --no-packs --format json");
    let first =
        folder.run(&format!("{conform} --clause function.abs,function.cos --report r.json"));
    assert_eq!(violated(&first.json()), ["function.abs", "function.cos"]);

    let folder = with_script(folder, &bent("s/ABS/SGN/g")).with("starts", "");
    let done = folder.run(&format!("{conform} --failed r.json"));
    let again = done.json();
    assert_eq!(violated(&again), ["function.abs"]);
    assert!(done.err.contains("now pass") && done.err.contains("function.cos"), "{}", done.err);
    assert_eq!(folder.read("starts").len(), names(&again, |it| it["verdict"] != "conforms").len());

    let narrow = folder.run(&format!("{conform} --failed r.json --clause function.cos")).json();
    assert!(violated(&narrow).is_empty() && narrow["summary"]["conforms"] != 0);
}
