//! `portable`, and the settings of `--profile` that replay its runs.

#![cfg(unix)]

use std::process::Command;

use super::command::{BINARY, Folder};
use super::support::numbered;

#[test]
fn each_verdict_has_its_status() {
    for (statements, status, verdict) in [
        ("PRINT 1/3", 0, "portable"),
        ("PRINT X", 1, "not-portable"),
        ("PRINT 1 / GOTO 10", 4, "undecided"),
    ] {
        let folder = Folder::of(numbered(statements));
        let done = folder.run("portable p.bas");
        assert!(done.status == status && done.out.lines().last().unwrap().starts_with(verdict));
        assert_eq!(folder.run("portable p.bas --format json").json()["verdict"], verdict);
    }
    assert_eq!(Folder::of("10 PRINT").run("portable p.bas").status, 3);
    assert_eq!(Folder::of("10 END").run("portable p.bas --profile single").status, 2);
}

#[test]
fn the_command_of_each_run_prints_its_output_in_a_shell() {
    let program = "RANDOMIZE / INPUT A$,N / PRINT A$;RND / PRINT Z / PRINT INT(N*10) / PRINT Y";
    let (name, reply) = ("-a $(b) 'c'.bas", "\"IT'S $X\",.7\n");
    let folder = Folder::new().with(name, numbered(program)).with("my replies", reply);
    let path = format!("{}:{}", BINARY.trim_end_matches("vdl-basic"), env!("PATH"));
    for flags in ["--seed 5", "--input 'my replies' --dialect iso6373"] {
        let command = format!("portable {flags} --format json -- {}", shell_words::quote(name));
        let answer = folder.feed(&command, reply).json();
        let hazards = answer["hazards"].as_array().unwrap();
        assert_eq!(
            Vec::from_iter(hazards.iter().map(|it| it["line"].as_u64().unwrap())),
            [40, 50, 60]
        );
        for run in hazards.iter().flat_map(|it| it["runs"].as_array().unwrap()) {
            let mut shell = Command::new("sh");
            shell.args(["-c", run["command"].as_str().unwrap()]).env("PATH", &path);
            let printed = shell.current_dir(folder.path("")).output().unwrap().stdout;
            assert_eq!(String::from_utf8(printed).unwrap(), run["output"], "{run}");
        }
    }
}

#[test]
fn any_replies_lists_exceptions_and_says_that_finding_none_is_no_proof() {
    let done = Folder::of(numbered("INPUT N / PRINT SQR(N)"))
        .run("portable p.bas --any-replies --format json");
    let found = &done.json()["exceptions"][0];
    assert_eq!(
        (done.status, &found["code"], &found["line"]),
        (1, &"sqr-domain".into(), &20.into())
    );
    assert_eq!(found["replies"], serde_json::json!(["-1"]));
    let done = Folder::of(numbered("INPUT N")).run("portable p.bas --any-replies");
    assert!(done.status == 4 && done.out.contains("no proof"), "{done:?}");
}

#[test]
fn when_the_time_is_up_it_is_undecided() {
    let folder = Folder::of(numbered("FOR I=1 TO 900000 / LET A=I / NEXT I"));
    let done = folder.run("portable p.bas --time 0s --format json");
    assert_eq!((done.status, &done.json()["unsettled"][0]["choice"]), (4, &"interrupted".into()));
}

#[test]
fn a_profile_may_be_a_row_of_settings() {
    let folder = Folder::of(numbered("PRINT 2/3;SQR(4) / PRINT 2/3;TAB(14.5);\"A\""));
    for (settings, due) in [
        ("numbers=decimal,rounding=toward-zero", " .666666  2 \n .666666      A\n"),
        ("numbers=decimal, functions=low, ties=down", " .666667  1.99999 \n .666667     A\n"),
        ("numbers=decimal,precision=2,only_in_lines=[20,99]", " .666667  2 \n .67          A\n"),
    ] {
        assert_eq!(folder.run(&format!("run p.bas --profile '{settings}'")).brief(), (0, due));
    }
    for (settings, cause) in [
        ("margins=3", "margins"),
        ("margin=wide", "wide"),
        ("margin=3,zones", "`zones` is not of the form"),
        ("only_in_lines=[1,2", "is not of the form"),
        ("rounding=toward-zero", "binary32 or decimal"),
    ] {
        let done = folder.run(&format!("run p.bas --profile '{settings}'"));
        assert!(done.status == 2 && done.err.contains(cause), "{done:?}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_ends_the_search_with_an_answer() {
    let folder = Folder::of(numbered("FOR I=1 TO 999 / FOR J=1 TO 999999 / NEXT J / NEXT I"));
    let search = folder.command("portable p.bas --max-steps 9999999999 --time 1h").spawn().unwrap();
    // It catches the signal from when it has a second thread.
    let threads = format!("/proc/{}/task", search.id());
    while std::fs::read_dir(&threads).is_ok_and(|it| it.count() < 2) {
        std::thread::yield_now();
    }
    Command::new("sh").args(["-c", &format!("kill -INT {}", search.id())]).status().unwrap();
    let done = search.wait_with_output().unwrap();
    assert_eq!(done.status.code(), Some(130));
    assert!(String::from_utf8_lossy(&done.stdout).contains("the search was stopped"));
}
