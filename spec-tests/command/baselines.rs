//! A baseline records how each case fails, and which faults are intended.

#![cfg(unix)]

use serde_json::{Value, json};

use super::command::Folder;
use super::imitations::{SCRIPT, scripted, with_script, with_wrong_abs};

/// Faults of printing, as commands of sed.
const NO_POINT: &str = r"s/\([0-9]\)\.E/\1E/g";
const WRONG_EXRAD: &str = "s/E-20/E-19/g";
const ZERO_FIRST: &str = r"s/\([ -]\)\(\.[0-9][0-9]* \)/\10\2/g";

const ABS: &str = "--profile default --clause function.abs";

fn printing(faults: &[&str]) -> String {
    format!("BASIC run \"$1\" | sed '{}'", faults.join(";"))
}

fn conform(cases: &str) -> String {
    format!("conform {SCRIPT} {cases} --baseline known.toml")
}

#[track_caller]
fn recorded(folder: Folder, cases: &str) -> Folder {
    let done = folder.run(&format!("{} --update-baseline", conform(cases)));
    assert_eq!(done.status, 0, "{done:?}");
    folder
}

fn edited(folder: Folder, old: &str, new: &str) -> Folder {
    let known = folder.read("known.toml");
    assert!(known.contains(old), "{known}");
    folder.with("known.toml", known.replacen(old, new, 1))
}

fn with_reason(folder: Folder, rule: &str, reason: &str) -> Folder {
    let row = format!("requirement = \"{rule}\"\n");
    edited(folder, &row, &format!("{row}reason = {}\n", json!(reason)))
}

#[test]
fn a_known_case_that_fails_in_another_way_is_red_and_every_report_shows_both() {
    let folder = scripted(&printing(&[NO_POINT])).with("p.bas", "10 PRINT 1E20;1E-20\n20 END\n");
    let (folder, conform) = (recorded(folder, "p.bas"), conform("p.bas"));
    assert_eq!(folder.run(&conform).status, 0);

    let folder = with_script(folder, &printing(&[NO_POINT, WRONG_EXRAD]));
    let done = folder.run(&format!("{conform} --report r.json --report r.xml --report r.html"));
    assert_eq!(done.status, 1);
    let junit = folder.read("r.xml");
    let body = junit.split_once("<failure").unwrap().1.split_once('>').unwrap().1.to_owned();
    for report in [done.out, body, folder.read("r.html")] {
        assert!(report.contains("was  row 1 of the output is ` 1E+20  1E-20`"), "{report}");
        assert!(report.contains("now  row 1 of the output is ` 1E+20  1E-19`"), "{report}");
    }
    let report: Value = serde_json::from_str(&folder.read("r.json")).unwrap();
    assert_eq!(report["baseline"]["changed"][0]["now"]["output"], " 1E+20  1E-19");
    assert_eq!(folder.run("report r.json --baseline known.toml").status, 1);
    assert_eq!(recorded(folder, "p.bas").run(&conform).status, 0);
}

#[test]
fn what_varies_from_run_to_run_is_no_change_but_other_words_are() {
    let refusing = |words: &str| {
        format!(
            "grep -q ABS \"$1\" || exec BASIC run \"$1\"; echo \"$1 [$$]: {words}\" >&2; exit 1"
        )
    };
    let folder = recorded(scripted(&refusing("no such function")), ABS);
    assert!(!folder.read("known.toml").contains("varies"));
    assert_eq!(folder.run(&conform(ABS)).status, 0);
    let done = with_script(folder, &refusing("out of memory")).run(&conform(ABS));
    assert!(
        done.status == 1 && done.out.contains("now  it says `program.bas # out of memory`"),
        "{done:?}"
    );
}

#[test]
fn a_case_whose_wrong_output_is_never_the_same_is_recorded_as_such() {
    let script = "grep -q ABS \"$1\" || exec BASIC run \"$1\"; echo \" $$ \"";
    let folder = recorded(scripted(script).with("p.bas", "10 PRINT ABS(-1)\n20 END\n"), "p.bas");
    assert!(folder.read("known.toml").contains("\"p.bas\" = { varies = true }"));
    assert_eq!(folder.run(&conform("p.bas")).status, 0);
}

#[test]
fn cases_that_a_fault_of_layout_blocks_are_known_in_any_shard() {
    let cases = "--profile default --clause print.comma,print.no-leading-zero,function.sqr";
    let folder = recorded(scripted(&printing(&[ZERO_FIRST])), cases);
    for part in 1..=3 {
        let done = folder.run(&format!("{} --shard {part}/3", conform(cases)));
        assert!(done.status == 0 && done.out.contains("Nothing has changed"), "{done:?}");
    }
}

#[test]
fn an_old_baseline_takes_any_failure_of_a_listed_case_until_it_is_updated() {
    let case = "--profile default --case 09-supplied-functions/abs";
    let other = "sed s/ABS/INT/g \"$1\" > bent.bas; exec BASIC run bent.bas";
    let old = include_str!("../stored/baseline-1.toml");
    assert_eq!(scripted(other).with("known.toml", old).run(&conform(case)).status, 0);
    let updated = recorded(with_wrong_abs().with("known.toml", old), case);
    assert_eq!(with_script(updated, other).run(&conform(case)).status, 1);
}

#[test]
fn an_intended_finding_is_listed_apart_and_what_it_blocked_is_judged() {
    let cases = "--profile default --clause print.comma,print.no-leading-zero,print.unscaled";
    let folder = recorded(scripted(&printing(&[ZERO_FIRST])), cases);
    let json = format!("{} --format json", conform(cases));
    let before = folder.run(&json).json();
    assert!(before["findings"][0]["blocks"].as_u64().unwrap() > 0);

    let folder = with_reason(folder, "print.no-leading-zero", "<b>Pupils</b> expect it");
    let after = folder.run(&json).json();
    assert_eq!(after["findings"][0]["reason"], "<b>Pupils</b> expect it");
    assert_eq!(
        (&after["findings"][0]["blocks"], &after["summary"]["inconclusive"]),
        (&json!(0), &json!(0))
    );
    let done = folder.run(&format!("{} --report r.html --report r.xml", conform(cases)));
    assert!(
        done.status == 0 && done.out.starts_with("intended  print.no-leading-zero"),
        "{done:?}"
    );
    let page = folder.read("r.html");
    assert!(page.contains("&lt;b&gt;Pupils") && !page.contains("What to fix first"));
    assert!(folder.read("r.xml").contains(">intended (&lt;b&gt;Pupils"));
}

#[test]
fn the_rest_of_the_layout_is_still_judged_where_a_form_is_intended() {
    let case = "14-print/trailing-zeros-may-stay";
    let cases = format!("--profile default --case 14-print/no-zero-before-the-point,{case}");
    let known = "version = 1\n[[finding]]\nrequirement = 'print.no-leading-zero'\nreason = 'why'";
    let conforms = |faults: &[&str]| {
        let folder = scripted(&printing(faults)).with("known.toml", known);
        let report = folder.run(&format!("{} --format json", conform(&cases))).json();
        let mut cases = report["cases"].as_array().unwrap().iter();
        cases.find(|it| it["name"] == case).unwrap()["verdict"] == "conforms"
    };
    assert!(conforms(&[ZERO_FIRST]));
    assert!(!conforms(&[ZERO_FIRST, r"s/0\.002 /0.002  /"]));
    assert!(!conforms(&[ZERO_FIRST, r"s/0\.002 /0.002000000 /"]));
}

#[test]
fn an_update_keeps_reasons_and_comments_even_when_the_fault_is_gone() {
    let folder = with_reason(recorded(with_wrong_abs(), ABS), "function.abs", "a # in it");
    let folder = edited(folder, "[[finding]]\n", "# above\n[[finding]] # beside\n");
    let folder = edited(folder, "/abs\"", "/abs\" # in a list\n");
    let known = folder.read("known.toml");
    let folder = recorded(folder.with("known.toml", known + "# last\n"), ABS);
    let once = folder.read("known.toml");
    assert!(once.contains("# above\n[[finding]] # beside\nrequirement"), "{once}");
    let folder = recorded(folder, ABS);
    assert_eq!(folder.read("known.toml"), once);

    let mended = recorded(with_script(folder, "exec BASIC run \"$1\""), ABS).read("known.toml");
    for text in ["reason = \"a # in it\"", "# above", "# beside", "# in a list", "# last"] {
        assert_eq!((once.matches(text).count(), mended.matches(text).count()), (1, 1), "{mended}");
    }
    assert!(!mended.contains("/abs\""), "{mended}");
}

#[test]
fn a_reason_does_not_pass_to_another_fault_in_the_same_cases() {
    let folder = with_reason(recorded(with_wrong_abs(), ABS), "function.abs", "why");
    let refusing = "grep -q ABS \"$1\" || exec BASIC run \"$1\"; echo NO >&2; exit 1";
    let done = with_script(folder, refusing).run(&conform(ABS));
    assert!(done.status == 1 && done.out.starts_with("violates"), "{done:?}");
}

#[test]
fn extensions_take_two_rows_and_can_be_acknowledged() {
    let folder = scripted("exec BASIC run --lenient \"$1\"").with("known.toml", "version = 1\n");
    let conform = conform("--profile default --clause 4,5");
    let report = folder.run(&format!("{conform} --format json")).json();
    assert!(report["findings"].as_array().unwrap().len() > 4);
    assert_eq!(folder.run(&conform).out.split("\n\n").next().unwrap().lines().count(), 2);

    let entry = "version = 1\n[[finding]]\nrequirement = 'character.upper-case'\nreason = 'kinder'";
    let done = folder.with("known.toml", entry).run(&conform);
    let opening = "intended  the extension of character.upper-case\n  reason   kinder\nextension  ";
    assert!(done.status == 0 && done.out.starts_with(opening), "{done:?}");
}

#[test]
fn a_mistake_in_an_entry_or_in_the_flags_is_refused_before_the_run() {
    let entry = |rule: &str, reason: &str| {
        format!("version = 1\n[[finding]]\nrequirement = '{rule}'\nreason = '{reason}'")
    };
    let folder = with_wrong_abs()
        .with("typo.toml", entry("function.abz", "why"))
        .with("blank.toml", entry("function.abs", " "))
        .with("known.txt", "version = 1");
    for (flags, cause) in [
        ("--baseline typo.toml", "`function.abz`"),
        ("--baseline blank.toml", "is empty"),
        ("--baseline known.txt --report ./known.txt", "both the baseline and a report"),
        ("--baseline new.json --update-baseline --report new.json", "both the baseline and a"),
    ] {
        let done = folder.run(&format!("conform {SCRIPT} {ABS} {flags}"));
        assert!(done.status == 2 && done.err.contains(cause) && done.out.is_empty(), "{done:?}");
    }
    assert_eq!(folder.read("known.txt"), "version = 1");
}

#[test]
fn an_update_that_runs_out_of_time_says_how_many_cases_it_left_and_keeps_them() {
    let case = "--profile default --case 09-supplied-functions/abs,09-supplied-functions/sgn";
    let folder = recorded(with_wrong_abs(), case);
    let known = folder.read("known.toml");
    let done = folder.run(&format!("{} --update-baseline --time 0s", conform(case)));
    assert!(done.out.contains("Of the 2 cases that were not run"), "{done:?}");
    assert_eq!(folder.read("known.toml"), known);
}

#[test]
fn a_fault_of_rnd_is_told_from_an_intended_one_of_print_in_the_same_case() {
    let cases = "--profile default --clause function.rnd-repeatable,print.no-leading-zero";
    let sound = printing(&[ZERO_FIRST]);
    let unseeded = format!("{{ echo 1 RANDOMIZE; cat \"$1\"; }} > r.bas; set r.bas; {sound}");
    let folder = recorded(scripted(&sound), cases);
    let row = "requirement = \"print.no-leading-zero\"";
    let known = folder.read("known.toml").replace(row, &format!("{row}\nreason = \"house style\""));
    let folder = folder.with("known.toml", known);

    // Alone, the case shows the same finding, and that keeps its reason.
    let alone = folder.run(&conform("--profile default --clause function.rnd-repeatable"));
    assert!(alone.status == 0 && alone.out.contains("house style"), "{alone:?}");
    let broken = with_script(folder, &unseeded).run(&conform(cases));
    assert!(broken.status == 1 && broken.out.contains("function.rnd-repeatable"), "{broken:?}");
}
