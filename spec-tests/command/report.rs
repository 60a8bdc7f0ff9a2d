//! Work that is split by `--shard` or bounded by `--time`, and `report`, which puts it together.

#![cfg(unix)]

use std::collections::BTreeMap;
use std::process::Command;

use serde_json::{Value, json};

use super::command::{BINARY, Folder};
use super::imitations::{SCRIPT, scripted, violated, with_wrong_abs};

const SOME_CASES: &str = "--profile default --clause function.abs,function.sgn";

fn verdicts(report: &Value) -> BTreeMap<&str, &str> {
    let cases = report["cases"].as_array().unwrap().iter();
    cases.map(|case| (case["name"].as_str().unwrap(), case["verdict"].as_str().unwrap())).collect()
}

/// With `1.json`, `2.json` and `3.json`.
fn with_shards(command: &str) -> Folder {
    let folder = with_wrong_abs();
    for n in 1..=3 {
        let done = folder.run(&format!("{command} {SCRIPT} --shard {n}/3 --report {n}.json"));
        assert!(done.status < 2, "{done:?}");
    }
    folder
}

#[test]
fn the_shards_of_the_suite_have_each_case_once_and_merge_into_the_whole() {
    let folder = with_shards(&format!("conform {SOME_CASES}"));
    let whole = folder.run(&format!("conform {SCRIPT} {SOME_CASES} --format json")).json();
    let size =
        |n| verdicts(&serde_json::from_str(&folder.read(&format!("{n}.json"))).unwrap()).len();
    assert_eq!((1..=3).map(size).sum::<usize>(), verdicts(&whole).len());

    let done = folder.run("report 1.json 2.json 3.json --format json");
    let merged = done.json();
    assert_eq!((done.status, violated(&merged)), (1, vec!["function.abs"]));
    assert_eq!(verdicts(&merged), verdicts(&whole));
    assert_eq!((&merged["complete"], &merged["summary"]), (&json!(true), &whole["summary"]));
}

#[test]
fn the_shards_of_a_campaign_merge_with_each_fault_once() {
    let folder = with_shards("fuzz --profile default --seed 5 --count 30");
    let merged = folder.run("report 1.json 2.json 3.json 1.json --format json").json();
    assert_eq!((violated(&merged), &merged["seed"]), (vec!["function.abs"], &json!(5)));
    assert_eq!(verdicts(&merged).keys().filter(|name| name.starts_with("seed-")).count(), 30);
    let missed = |report: &Value| report["coverage"]["pairs"]["missed"].as_array().unwrap().len();
    assert!(missed(&merged) < missed(&serde_json::from_str(&folder.read("1.json")).unwrap()));
}

#[test]
fn a_missing_shard_is_said_and_updates_no_baseline() {
    let folder = with_shards(&format!("conform {SOME_CASES}"));
    assert_eq!(folder.run("report 1.json 3.json --format json").json()["complete"], false);
    let done = folder.run("report 1.json 3.json --baseline known.toml --update-baseline");
    assert!(done.status == 2 && done.out.contains("Not every shard"), "{done:?}");
    assert!(!folder.path("known.toml").exists());

    folder.run("report 1.json 2.json 3.json --baseline known.toml --update-baseline");
    let done = folder.run(&format!("conform {SCRIPT} {SOME_CASES} --baseline known.toml"));
    assert!(done.status == 0 && done.out.contains("Nothing has changed"), "{done:?}");
}

#[test]
fn a_baseline_is_never_green_on_a_part_or_on_shards_of_different_runs() {
    let folder = with_shards(&format!("conform {SOME_CASES}"));
    folder.run("report 1.json 2.json 3.json --baseline known.toml --update-baseline");
    assert_eq!(folder.run("report 1.json 2.json 3.json --baseline known.toml").status, 0);
    let third = folder.read("3.json");
    let version = format!("\"version\": \"{}\"", env!("CARGO_PKG_VERSION"));
    let folder = folder
        .with("cut.json", third.replace("\"cut_short\": false", "\"cut_short\": true"))
        .with("later.json", third.replace(&version, "\"version\": \"99\""))
        .with("a.toml", "name = 'sh script.sh {}'\nrun = 'env sh script.sh {}'");
    for (file, flags) in [
        ("fewer", format!("{SCRIPT} --profile default --clause function.sgn")),
        ("seed", format!("{SCRIPT} {SOME_CASES} --seed 2")),
        ("other", format!("--impl a.toml {SOME_CASES}")),
    ] {
        folder.run(&format!("conform {flags} --shard 3/3 --report {file}.json"));
    }
    for (third, cause) in [
        ("", "Not every shard"),
        ("cut.json", "cut short"),
        ("later.json", "different versions"),
        ("fewer.json", "different arguments"),
        ("seed.json", "different seeds"),
        ("other.json", "different commands"),
    ] {
        let report = format!("report 1.json 2.json {third}");
        let done = folder.run(&format!("{report} --baseline known.toml --report merged.json"));
        assert!(done.status == 2 && done.err.contains(cause), "{third}: {done:?}");
        assert!(!done.out.contains("Nothing has changed"));
        assert_eq!(folder.run("report merged.json --format json").json()["complete"], false);
    }
}

#[test]
fn one_report_comes_back_as_it_was_saved() {
    let folder = with_wrong_abs();
    let text = folder.run(&format!("conform {SCRIPT} {SOME_CASES} --report saved.json")).out;
    assert_eq!(folder.run("report saved.json").out, text);
    assert_eq!(folder.run("report saved.json --format json").out, folder.read("saved.json"));
}

/// With `wrong.json` and `right.json`, the second under a name that is markup.
fn with_two_implementations() -> Folder {
    let adapter = format!("name = '<script>ours</script>'\nrun = '{BINARY} run {{}}'");
    let folder = with_wrong_abs().with("ours.toml", adapter);
    folder.run(&format!("conform {SCRIPT} {SOME_CASES} --report wrong.json"));
    folder.run(&format!("conform --impl ours.toml {SOME_CASES} --report right.json"));
    folder
}

#[test]
fn implementations_stand_side_by_side_by_clause() {
    let folder = with_two_implementations();
    let done = folder.run("report wrong.json right.json --report page.html --report all.json");
    let row = done.out.lines().find(|row| row.contains("function.abs")).unwrap();
    assert_eq!(row.split_whitespace().collect::<Vec<_>>(), ["function.abs", "violates", "-"]);
    assert_eq!(done.status, 1);

    let page = folder.read("page.html");
    assert!(page.contains("&lt;script&gt;ours") && !page.contains("<script"), "{page}");
    assert!(page.contains("function.abs") && page.contains("ABS("));
    let all: Value = serde_json::from_str(&folder.read("all.json")).unwrap();
    let reports = all["reports"].as_array().unwrap();
    assert_eq!(reports.iter().map(violated).collect::<Vec<_>>(), [vec!["function.abs"], vec![]]);
    assert_eq!(folder.run("report all.json").out, done.out);
}

#[test]
fn both_pages_show_a_finding_with_its_edit_its_replies_and_its_spaces() {
    let stored = include_str!("../stored/report-4-contrast.json");
    let folder =
        Folder::new().with("a.json", stored).with("b.json", stored.replace("mybasic2", "other"));
    for reports in ["a.json", "a.json b.json"] {
        let page = folder.run(&format!("report {reports} --format html")).out;
        for part in
            ["10 INPUT A<mark>,B</mark>", "1<mark>,9</mark>", "·.5·", "·0.5·", "This passes"]
        {
            assert!(page.contains(part), "{part} is not in {page}");
        }
    }
}

#[test]
fn what_cannot_be_merged_gets_an_error_that_names_the_cause() {
    let folder =
        with_two_implementations().with("cut.json", "{\"dialect\":").with("odd.json", "[1]");
    let lee = folder.read("right.json").replace("\"ecma55\"", "\"lee72\"");
    let folder = folder.with("lee.json", lee);
    for (arguments, cause) in [
        ("wrong.json cut.json", "cut.json: it is not a JSON report"),
        ("odd.json", "odd.json: it is not a JSON report"),
        ("absent.json", "absent.json"),
        ("wrong.json lee.json", "lee.json is for lee72"),
        ("wrong.json right.json --format junit", "is for one implementation"),
    ] {
        let done = folder.run(&format!("report {arguments}"));
        assert!(done.status == 2 && done.err.contains(cause), "{arguments}: {done:?}");
    }
}

#[test]
fn cases_that_the_time_leaves_out_are_inconclusive_and_the_report_says_so() {
    let folder = scripted("exec BASIC run \"$1\"");
    let done = folder.run(&format!("conform {SCRIPT} {SOME_CASES} --time 0s --report r.json"));
    assert!(done.status == 0 && done.out.contains("time"), "{done:?}");
    let report: Value = serde_json::from_str(&folder.read("r.json")).unwrap();
    assert!(verdicts(&report).values().all(|verdict| *verdict == "inconclusive"));
    assert_eq!((&report["complete"], &report["cut_short"]), (&json!(false), &json!(false)));
}

#[test]
fn a_failing_case_that_is_newer_than_the_baseline_is_a_note_until_it_has_been_seen() {
    const CASE: &str = "--profile default --case pairs/minus-variable-in-if-left";
    let sound = format!("exec {BINARY} run \"$1\"");
    let refusing = format!("grep -q 'IF -' \"$1\" && {{ echo NO >&2; exit 1; }}; {sound}");
    let folder = scripted(&refusing).with("known.toml", "version = 1\n");
    let conform = format!("conform {SCRIPT} {CASE} --baseline known.toml");
    let done = folder.run(&format!("{conform} --report junit.xml"));
    assert!(done.status == 0 && done.out.contains("newer than the baseline"), "{done:?}");
    assert!(!folder.read("junit.xml").contains("<failure"));

    let folder = folder.with("script.sh", sound);
    folder.run(&format!("{conform} --update-baseline"));
    let done = folder.with("script.sh", refusing).run(&conform);
    assert!(done.status == 1 && done.out.contains("not in the baseline"), "{done:?}");
}

#[test]
#[ignore = "needs GNU parallel"]
fn the_manual_s_recipe_for_gnu_parallel_works_on_this_machine() {
    let manual = include_str!("../../docs/campaigns.md");
    let recipe = manual.split("```").find(|block| block.starts_with("sh\nparallel")).unwrap();
    // For GNU parallel, `:` is the machine that it runs on.
    let recipe =
        recipe["sh".len()..].replace("north,south", ":").replace("--time 1h", "--count 40");
    let folder = with_wrong_abs().with("mybasic.toml", "run = 'sh script.sh {}'");
    let path = format!("{}:{}", BINARY.trim_end_matches("vdl-basic"), env!("PATH"));
    let mut shell = Command::new("sh");
    shell.args(["-c", &recipe]).env("PATH", path).env("PARALLEL_HOME", folder.path(""));
    let done = shell.current_dir(folder.path("")).output().unwrap();
    let text = String::from_utf8_lossy(&done.stdout);
    assert_eq!(done.status.code(), Some(1), "{done:?}");
    assert!(
        folder.read("campaign.html").contains("function.abs") && !text.contains("Not every shard")
    );
}
