//! Each limit, just below and just above, within 1 GiB of memory where the system can enforce that.

use std::process::Command;

use vdl_basic::{Dialect, Language, Program};

use super::command::{BINARY, Folder};
use super::support::numbered;

/// The exit status and the diagnostics of a run.
fn capped(program: &str, flags: &str) -> (i32, String) {
    let folder = Folder::of(program);
    let arguments = format!("run p.bas --lenient {flags}");
    let mut command = folder.command(&arguments);
    if cfg!(target_os = "linux") {
        command = Command::new("sh");
        command.args(["-c", &format!("ulimit -v 1048576; exec \"$0\" {arguments}"), BINARY]);
    }
    let output = command.current_dir(folder.path("")).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
}

/// The program for `most` runs; that for one more reaches the limit with these words.
fn assert_limit(most: usize, words: &str, flags: &str, program: impl Fn(usize) -> String) {
    assert_eq!(capped(&program(most), flags), (0, String::new()));
    let (status, message) = capped(&program(most + 1), flags);
    assert!(status == 4 && message.contains(words), "{status}: {message}");
}

#[test]
fn source_size() {
    assert_limit(16 << 20, "16 MiB", "", |size| "10 END".to_owned() + &"\n".repeat(size - 6));
}

#[test]
fn row_length() {
    assert_limit(4096, "4096 characters", "", |length| {
        numbered(&format!("LET A=1{}{}", "+1".repeat(2040), " ".repeat(length - 4090)))
    });
}

#[test]
fn reply_length() {
    let status = |length: usize| {
        Folder::of(numbered("INPUT A")).feed("run p.bas", format!("{:>length$}\n", 1)).status
    };
    assert_eq!([status(4096), status(4097), status(60_000)], [0, 4, 4]);
}

#[test]
fn nesting() {
    for opening in ["(", "A(", "ABS(", "1*(-"] {
        assert_limit(200, "nested over 200", "", |depth| {
            numbered(&format!("LET B={}0{}", opening.repeat(depth), ")".repeat(depth)))
        });
    }
}

#[test]
fn unclosed_parentheses_are_rejected_without_backtracking() {
    for dialect in ["ecma55", "umass73", "lee72"] {
        for statement in ["PRINT ", "IF ", "LET ", "", "READ ", "PRINT TAB(", "DEF FNA(X)="] {
            let text = numbered(&format!("{statement}{}", "A(FNA(1,SIN((".repeat(49)));
            assert_eq!(capped(&text, &format!("--dialect {dialect}")).0, 3);
        }
    }
}

#[test]
fn array_cells() {
    assert_limit(100_000_000, "100000000 cells", "", |cells| {
        numbered(&format!("DIM A(9999,9998),B({}) / LET A(9999,9998)=1", cells - 99_990_001))
    });
    assert_eq!(capped(&numbered("DIM A(99999999999999999999,99999999999999999999)"), "").0, 4);
}

#[test]
fn pending_gosubs() {
    assert_limit(1_000_000, "GOSUBs", "", |depth| {
        numbered(&format!("IF N={depth} THEN 40 / LET N=N+1 / GOSUB 10"))
    });
}

#[test]
fn pending_calls() {
    assert_limit(1_000_000, "function calls", "--dialect lee72", |depth| {
        numbered(&format!(
            "DEF FNA(N) / IF N={depth} THEN 40 / LET FNA=FNA(N+1) / FNEND / PRINT FNA(1)"
        ))
    });
    let wide = format!("DEF FNA(X)=FNA(X){} / PRINT FNA(1)", "+1".repeat(2000));
    assert_eq!(capped(&numbered(&wide), "--dialect lee72").0, 4);
}

#[test]
fn max_steps_stops_a_run_inside_one_statement() {
    let calls = |before: char| vec![format!("FN{before}(X)"); 6].join("+");
    let definitions = ('A'..='Y')
        .zip('B'..)
        .map(|(before, name)| format!(" / DEF FN{name}(X)={}", calls(before)));
    let text = numbered(&format!("DEF FNA(X)=X{} / PRINT FNZ(1)", definitions.collect::<String>()));
    let (status, message) = capped(&text, "--max-steps 100000");
    assert!(status == 4 && message.contains("--max-steps 100000"), "{message}");
}

#[test]
fn a_limit_is_shown_at_the_first_character_that_passes_it() {
    let text = numbered(&format!("STOP / REM {}", "X".repeat(5000)));
    let rejection = Program::load(text, Language::lenient(Dialect::Ecma55)).unwrap_err();
    let first = &rejection.diagnostics()[0];
    assert_eq!((first.row, first.column), (Some(2), Some(4097)));
}

#[test]
fn a_file_that_is_all_errors_is_not_read_to_its_end() {
    let errors = |rows: usize, width: usize| {
        let text: String = (1..=rows).map(|n| format!("{n} &{}\n", "X".repeat(width))).collect();
        let rejection = Program::load(text, Language::lenient(Dialect::Umass73)).unwrap_err();
        rejection.diagnostics().iter().filter(|it| it.message.contains('&')).count()
    };
    assert_eq!([errors(9_999, 1), errors(12_000, 1)], [9_999, 10_000]);
    // Reading also stops 768 KiB after the first error.
    assert_eq!([errors(190, 4_000), errors(300, 4_000)], [190, 197]);
}
