//! No file of the user's is lost, and no result.

#![cfg(target_os = "linux")]

use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};

use super::command::{BINARY, Folder};
use super::imitations::{SCRIPT, scripted, with_wrong_abs};

const ABS: &str = "--profile default --case 09-supplied-functions/abs";

#[test]
fn a_file_that_a_command_writes_is_not_the_users() {
    for commands in [
        "build = 'cp {} out.bas'\nrun = 'BASIC run out.bas'",
        "build = 'dd if={} of=./out.bas status=none'\nrun = 'BASIC run out.bas'",
        "build = 'cp {} sub/'\nrun = 'BASIC run sub/program.bas'",
        // It needs a file beside it, and writes only when a program is refused.
        "run = 'sh script.sh {} out.bas'",
    ] {
        let folder = scripted(
            ". \"$(dirname \"$0\")/helper.sh\" && BASIC run \"$1\" || echo failed > \"$2\"",
        )
        .with("helper.sh", ":")
        .with("out.bas", "MINE")
        .with("sub/program.bas", "MINE")
        .with("mine.toml", commands.replace("BASIC", BINARY));
        let done = folder.run("conform --impl mine.toml --clause 7 --format json");
        assert_eq!(
            (done.status, &done.json()["summary"]["inconclusive"]),
            (0, &0.into()),
            "{commands}"
        );
        assert_eq!(
            [folder.read("out.bas"), folder.read("sub/program.bas")],
            ["MINE"; 2],
            "{commands}"
        );
    }
}

#[test]
fn a_baseline_is_not_updated_from_an_implementation_that_runs_nothing() {
    let known = include_str!("../stored/baseline-1.toml");
    for script in ["echo 'not built' >&2", "BASIC run \"$1\"; kill -SEGV $$"] {
        let folder = scripted(script).with("known.toml", known);
        let done = folder.run(&format!("conform {SCRIPT} --baseline known.toml --update-baseline"));
        assert!(done.status == 2 && done.err.contains("a program that prints"), "{done:?}");
        assert_eq!(folder.read("known.toml"), known);
    }
}

#[test]
fn a_write_that_fails_leaves_the_old_file_and_the_report_is_still_printed() {
    let known = format!(
        "{}\n[[finding]]\nrequirement = 'x'\ncases = ['{}']",
        "version = 1",
        "x".repeat(9000)
    );
    let folder = with_wrong_abs().with("known.toml", &known);
    let conform =
        format!("{BINARY} conform {SCRIPT} {ABS} --baseline known.toml --update-baseline");
    let limited = format!("trap '' XFSZ; ulimit -f 8; {conform}");
    let done =
        Command::new("sh").args(["-c", &limited]).current_dir(folder.path("")).output().unwrap();
    assert_eq!((done.status.code(), folder.read("known.toml")), (Some(2), known));
    assert!(String::from_utf8_lossy(&done.stdout).contains("function.abs"));
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn a_file_that_is_replaced_keeps_its_link_and_its_permissions() {
    let folder = with_wrong_abs().with("real.txt", "OLD");
    std::fs::set_permissions(folder.path("real.txt"), PermissionsExt::from_mode(0o640)).unwrap();
    std::os::unix::fs::symlink("real.txt", folder.path("link.txt")).unwrap();
    folder.run(&format!("conform {SCRIPT} {ABS} --report link.txt"));
    assert!(
        folder.path("link.txt").is_symlink() && folder.read("real.txt").contains("function.abs")
    );
    assert_eq!(folder.path("real.txt").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn what_cannot_be_written_is_found_before_anything_is_run() {
    let folder = scripted("touch \"$(dirname \"$0\")/ran\"; exec BASIC run \"$1\"")
        .with("file", "")
        .with("d.json/x", "")
        .with("p.bas", "10 END\n");
    for arguments in [
        "conform --report file/r.json",
        "conform --report d.json",
        "conform --baseline file/known.toml --update-baseline",
        "fuzz --out file",
        "shrink p.bas --replies file/p.in",
    ] {
        let done = folder.run(&format!("{arguments} {SCRIPT}"));
        assert!(
            done.status == 2 && done.err.contains("cannot write") && !folder.path("ran").exists(),
            "{done:?}"
        );
    }
}

#[test]
fn a_closed_stream_changes_no_exit_status() {
    let folder = with_wrong_abs()
        .with("rejected.bas", "10 PRINT )\n")
        .with("fatal.bas", "10 FOR I=1 TO 50000\n20 PRINT I\n30 NEXT I\n40 RETURN\n50 END\n")
        .with("short.bas", "10 PRINT 1\n20 RETURN\n30 END\n")
        .with("p.bas", "10 PRINT ABS(-7)\n20 END\n");
    let (shrink, as_json) =
        (format!("shrink p.bas {SCRIPT}"), format!("shrink p.bas {SCRIPT} --format json"));
    for (arguments, status) in [
        ("check rejected.bas --format json", 3),
        ("run fatal.bas", 1),
        ("trace short.bas", 1),
        (&shrink, 1),
        (&as_json, 1),
    ] {
        let closed = || Stdio::from(std::io::pipe().unwrap().1);
        let without_output =
            folder.command(arguments).stdout(closed()).stderr(Stdio::null()).status();
        let without_errors =
            folder.command(arguments).stdout(Stdio::null()).stderr(closed()).status();
        assert_eq!(
            [without_output, without_errors].map(|it| it.unwrap().code()),
            [Some(status); 2],
            "{arguments}"
        );
    }
}

#[test]
fn under_a_baseline_junit_fails_when_the_command_does() {
    let conform = format!("conform {SCRIPT} {ABS} --baseline known.toml --format junit");
    let known = include_str!("../stored/baseline-1.toml");
    for (folder, status) in [
        (with_wrong_abs().with("known.toml", known), 0),
        (with_wrong_abs().with("known.toml", "version = 1"), 1),
        (scripted("exec BASIC run \"$1\"").with("known.toml", known), 1),
    ] {
        let done = folder.run(&conform);
        assert_eq!(
            (done.status, done.out.matches("<failure").count()),
            (status, status as usize),
            "{done:?}"
        );
    }
}

#[test]
fn a_file_on_path_that_cannot_be_run_is_passed_over() {
    let folder = Folder::new()
        .with("first/mybasic", "")
        .with("second/mybasic", format!("#!/bin/sh\nexec {BINARY} run \"$1\""));
    std::fs::set_permissions(folder.path("second/mybasic"), PermissionsExt::from_mode(0o755))
        .unwrap();
    let path = std::env::join_paths(["first", "second"].map(|name| folder.path(name))).unwrap();
    let done = folder
        .command(&format!("conform --impl mybasic {ABS}"))
        .env("PATH", path)
        .output()
        .unwrap();
    assert!(done.status.success(), "{done:?}");
}

#[test]
fn the_command_to_run_a_case_again_is_quoted_and_its_replies_are_not_all_listed() {
    // It fails only when it has many replies, so the witness has them all too.
    let script = r#"[ "$(tee in | wc -l)" -gt 1000 ] && echo ' 1 ' || BASIC run "$1" < in"#;
    let folder = scripted(script)
        .with("x{1,2}.bas", "10 INPUT A\n20 PRINT ABS(A)\n30 END\n")
        .with("x{1,2}.in", "-7\n".repeat(200_000));
    let done = folder.run(&format!(
        "conform {SCRIPT} --profile default 'x{{1,2}}.bas' --report r.html --report r.xml"
    ));
    assert!(done.out.contains("-- 'x{1,2}.bas'"), "{}", done.out);
    for report in [done.out, folder.read("r.html"), folder.read("r.xml")] {
        assert!(report.contains("(and 199990 more)") && report.len() < 10_000);
    }
}

#[test]
fn a_huge_file_is_refused_without_being_read_to_its_end() {
    for statement in
        [format!("PRINT {}1", "1+".repeat(2000)), format!("PRINT {}", "(1+".repeat(150))]
    {
        let rows = (16 << 20) / (statement.len() + 6);
        let text: String =
            (0..rows).map(|row| format!("{} {statement}\n", row % 9000 + 1)).collect();
        let errors = Folder::of(text).run("check p.bas --diagnostics json").diagnostics();
        let last_row = errors.iter().filter_map(|error| error["row"].as_u64()).max().unwrap();
        assert!(
            last_row * 16 < rows as u64
                && errors.iter().any(|note| note["code"] == "too-many-errors")
        );
    }
}

#[test]
fn man_replaces_a_page_and_does_not_write_into_it() {
    let folder = scripted("").with("pages/vdl-basic.1", "MINE");
    std::fs::hard_link(folder.path("pages/vdl-basic.1"), folder.path("kept")).unwrap();
    assert_eq!(folder.run("man --out pages").status, 0);
    assert_eq!(folder.read("kept"), "MINE");
    assert!(folder.read("pages/vdl-basic.1").contains(".TH vdl-basic"));
    assert!(folder.read("pages/vdl-basic-conform.1").contains("failed"));
}
