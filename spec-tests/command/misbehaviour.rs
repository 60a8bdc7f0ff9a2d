//! Implementations that hang, crash, flood or leave processes behind.

#![cfg(target_os = "linux")]

use std::process::Command;
use std::time::Duration;

use super::command::Folder;
use super::imitations::{SCRIPT, scripted};

/// It does this on `p.bas`, and runs other programs properly. `HOME_` is the folder.
fn doing(act: &str) -> Folder {
    let act = act.replace("HOME_", "\"$(dirname \"$0\")\"");
    scripted(&format!("grep -q MARK \"$1\" || exec BASIC run \"$1\"\n{act}"))
        .with("p.bas", "10 PRINT \"MARK\"\n20 END\n")
}

fn conform(flags: &str) -> String {
    format!("conform {SCRIPT} --profile default p.bas {flags}")
}

/// Waits for something that is sure to happen unless the product is wrong.
fn eventually(what: &str, holds: impl Fn() -> bool) {
    for _ in 0..3000 {
        if holds() {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("never: {what}");
}

fn assert_child_is_ended(folder: &Folder) {
    let path = format!("/proc/{}/stat", folder.read("child").trim());
    let is_gone = || std::fs::read_to_string(&path).map_or(true, |stat| stat.contains(") Z "));
    eventually("the child ends", is_gone);
}

#[test]
fn each_kind_of_misbehaviour_is_a_finding() {
    for (act, flags, word) in [
        ("sleep 100", "--timeout 2", "hang"),
        ("kill -SEGV $$", "", "crash"),
        ("yes MARK", "--max-output 10000", "flood"),
        ("printf 'MARK\\377\\n'", "", "UTF-8"),
    ] {
        let done = doing(act).run(&conform(&format!("{flags} --format json")));
        let case = &done.json()["cases"][0];
        assert_eq!((done.status, &case["verdict"]), (1, &"violates".into()), "{act}");
        assert!(case["detail"].as_str().unwrap().contains(word), "{case}");
    }
}

#[test]
fn a_run_leaves_neither_its_processes_nor_its_folder() {
    let folder = doing("sleep 100 & echo $! > HOME_/child; pwd > HOME_/where; echo MARK");
    assert_eq!(folder.run(&conform("")).status, 0);
    assert_child_is_ended(&folder);
    assert!(!std::path::Path::new(folder.read("where").trim()).exists());
}

#[test]
fn a_signal_ends_the_implementation_too_and_the_reports_say_so() {
    // Under `nohup` a hang-up is meant to be ignored.
    let hangs_up = !Command::new("sh").args(["-c", "kill -HUP $$"]).status().unwrap().success();
    for signal in ["INT", "TERM"].into_iter().chain(hangs_up.then_some("HUP")) {
        let folder = doing(
            "pwd > HOME_/where; sleep 100 & echo $! > HOME_/new; mv HOME_/new HOME_/child; wait",
        );
        let reports = "--report r.xml --report r.html --report r.json --baseline known.toml --update-baseline";
        let mut judge =
            folder.command(&conform(&format!("--timeout 100 {reports}"))).spawn().unwrap();
        eventually("the run starts", || folder.path("child").exists());
        Command::new("sh")
            .args(["-c", &format!("kill -{signal} {}", judge.id())])
            .status()
            .unwrap();
        assert_eq!(judge.wait().unwrap().code(), Some(130));
        assert_child_is_ended(&folder);
        assert!(!std::path::Path::new(folder.read("where").trim()).exists());
        assert!(
            ["r.xml", "r.html"]
                .iter()
                .all(|name| folder.read(name).contains("cut short, so this report"))
        );
        assert!(
            folder.read("r.json").contains("\"complete\": false")
                && !folder.path("known.toml").exists()
        );
    }
}

#[test]
fn a_stray_byte_in_a_message_or_a_nul_is_no_breach_of_the_character_set() {
    let folder = doing("printf 'MARK\\nDivision by zero\\377\\n 1.E+38 \\n'")
        .with("p.bas", "10 PRINT \"MARK\"\n20 PRINT 1/0\n30 END\n");
    let done = folder.run(&format!("conform {SCRIPT} --profile minimal p.bas --format json"));
    assert_eq!(done.json()["cases"][0]["verdict"], "conforms", "{done:?}");

    let done = doing("printf 'MARK\\0\\0\\0\\n'").run(&conform(""));
    assert!(
        done.status == 1 && !done.out.contains("UTF-8") && !done.out.contains("character.set"),
        "{done:?}"
    );
}

#[test]
fn whatever_it_prints_stays_text_in_every_report() {
    let folder = doing("printf 'MA<script>]]>\\033[2J\\001&\\n'");
    let done = folder.run(&conform("--report r.xml --report r.html"));
    for report in [&done.out, &folder.read("r.xml"), &folder.read("r.html")] {
        assert!(report.contains("[2J") && !report.contains(['\x1b', '\x01']), "{report}");
    }
    for markup in ["r.xml", "r.html"].map(|name| folder.read(name)) {
        assert!(markup.contains("MA&lt;script") && !markup.contains("MA<script"));
    }
}

#[test]
fn a_descendant_is_ended_although_it_has_left_the_group_or_outlived_its_parent() {
    let child = "sh -c 'echo $$ > \"$0\"; exec sleep 100' HOME_/child > /dev/null 2>&1";
    let started = "until [ -s HOME_/child ]; do sleep .01; done; echo MARK";
    for act in
        [format!("timeout 100 {child} & {started}"), format!("(setsid {child} &); {started}")]
    {
        let folder = doing(&act);
        assert_eq!(folder.run(&conform("")).status, 0);
        assert_child_is_ended(&folder);
    }
}

#[test]
fn the_whole_of_a_message_is_kept_with_the_program_s_name_for_its_path() {
    let act = r#"printf 'Traceback (most recent call last):\n  File "%s", in %s\nKeyError: 7\n' "$1" "$PWD" >&2; exit 9"#;
    let folder = doing(act);
    let done = folder.run(&conform("--report r.json --report r.html --report r.xml"));
    for report in [&done.out, &folder.read("r.html"), &folder.read("r.xml")] {
        assert!(report.contains("KeyError: 7") && !report.contains("vdl-basic-"), "{report}");
    }
    let report: serde_json::Value = serde_json::from_str(&folder.read("r.json")).unwrap();
    let messages =
        "Traceback (most recent call last):\n  File \"program.bas\", in .\nKeyError: 7\n";
    let observed = serde_json::json!({ "output": "", "messages": messages, "status": 9 });
    assert_eq!(report["cases"][0]["observed"], observed);
}

#[test]
fn a_build_of_several_commands_stops_at_the_first_that_fails() {
    let adapter =
        "build = ['cp {} first', 'sh script.sh first', 'cp first {exe}']\nrun = 'BINARY run {exe}'";
    let folder = scripted("! grep MARK \"$1\" || exit 4")
        .with("a.toml", adapter.replace("BINARY", super::command::BINARY))
        .with("p.bas", "10 PRINT \"MARK\"\n20 END\n")
        .with("q.bas", "10 PRINT 7\n20 END\n");
    let report = folder.run("conform --impl a.toml p.bas q.bas --format json").json();
    let [refused, built] = [0, 1].map(|n| &report["cases"][n]);
    assert_eq!(
        (&refused["observed"]["status"], &built["verdict"]),
        (&4.into(), &"conforms".into())
    );
    assert_eq!(refused["observed"]["messages"], "10 PRINT \"MARK\"\n");
    let adapted: toml::Table = folder.run("adapt --impl a.toml").out.parse().unwrap();
    assert_eq!(adapted["build"].as_array().unwrap().len(), 3);
}
