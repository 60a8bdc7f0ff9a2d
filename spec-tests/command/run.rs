//! `run`, `check` and `ast`.

use std::io::{Read, Write};

use serde_json::json;

use super::command::Folder;
use super::support::numbered;

#[test]
fn exit_statuses_tell_the_endings_apart() {
    for (statements, status) in
        [("STOP", 0), ("PRINT 1/0", 0), ("RETURN", 1), ("PRINT\"A\"", 3), ("GOSUB 10", 4)]
    {
        assert_eq!(
            Folder::of(numbered(statements)).run("run p.bas").status,
            status,
            "{statements}"
        );
    }
    for arguments in [
        "run missing.bas",
        "run",
        "run p.bas --dialect qbasic",
        "run p.bas --profile nowhere",
        "run .",
    ] {
        assert_eq!(Folder::of("10 END").run(arguments).status, 2, "{arguments}");
    }
}

#[test]
fn an_exception_is_one_json_object_with_its_place_and_clause() {
    let finished = Folder::of("\n220 PRINT 1/0\n230 END").run("run p.bas --diagnostics json");
    let [report] = &finished.diagnostics()[..] else { panic!("{finished:?}") };
    let keys = ["severity", "code", "requirement", "clause", "line", "row", "column"]
        .map(|key| &report[key]);
    assert_eq!(
        json!(keys),
        json!(["nonfatal", "division-by-zero", "expression.division-by-zero", "8.5", 220, 2, 12])
    );
    let iso =
        Folder::of(numbered("PRINT 1/0")).run("run p.bas --diagnostics json --dialect iso6373");
    assert_eq!(iso.diagnostics()[0]["clause"], "9.5");
}

#[test]
fn with_json_diagnostics_even_bad_usage_is_json() {
    for (arguments, code) in [
        ("run missing.bas --diagnostics json", "unusable"),
        ("run --diagnostics=json --nonsense", "usage"),
    ] {
        assert_eq!(Folder::new().run(arguments).diagnostics()[0]["code"], code);
    }
}

#[test]
fn output_before_a_fatal_exception_is_kept_and_its_line_finished() {
    assert_eq!(
        Folder::of(numbered("PRINT \"A\"; / PRINT SQR(-1)")).run("run p.bas").brief(),
        (1, "A\n")
    );
}

#[test]
fn output_and_messages_stay_in_order_on_one_stream() {
    let folder = Folder::of(numbered("PRINT \"BEFORE\" / LET A=1/0 / PRINT \"AFTER\""));
    let log = std::fs::File::create(folder.path("log")).unwrap();
    folder.command("run p.bas").stdout(log.try_clone().unwrap()).stderr(log).status().unwrap();
    let log = folder.read("log");
    assert!(log.starts_with("BEFORE\nnonfatal") && log.ends_with("\nAFTER\n"), "{log}");
}

#[test]
fn the_prompt_shows_before_the_wait() {
    let folder = Folder::of(numbered("INPUT A / PRINT A+1"));
    let mut child = folder.command("run p.bas").spawn().unwrap();
    let mut prompt = [0; 2];
    child.stdout.as_mut().unwrap().read_exact(&mut prompt).unwrap();
    assert_eq!(&prompt, b"? ");
    // Standard input stays open, so the run can end only by taking this one line.
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"5\r").unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, b" 6 \n");
}

#[test]
fn replies_come_from_a_file_or_a_pipe_and_may_run_out() {
    let folder = Folder::of(numbered("INPUT A / PRINT A")).with("replies", "X\n7\n");
    assert_eq!(folder.run("run p.bas --input replies").brief(), (0, "? ?  7 \n"));
    assert_eq!(folder.feed("run - --input replies", numbered("INPUT A")).brief(), (0, "? ? "));
    let dry = folder.run("run p.bas --diagnostics json");
    assert_eq!((dry.status, &dry.diagnostics()[0]["code"]), (1, &json!("input-exhausted")));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::of(numbered("PRINT \"AGAIN\" / GOTO 10"));
    let mut child = folder.command("run p.bas").spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 5]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn randomize_differs_between_runs_unless_the_seed_is_fixed() {
    let twice = |statements: &str, flags: &str| {
        let folder = Folder::of(numbered(statements));
        folder.run(&format!("run p.bas {flags}")).out
            == folder.run(&format!("run p.bas {flags}")).out
    };
    assert!(!twice("RANDOMIZE / PRINT RND;RND", ""));
    assert!(twice("RANDOMIZE / PRINT RND;RND", "--seed 3"));
    assert!(twice("PRINT RND;RND", ""));
}

#[test]
fn check_reports_every_error_of_every_file_and_runs_nothing() {
    let folder = Folder::of(numbered("PRINT \"FOR\" + / GOTO 5 / NEXT I / LET A=FNQ(1)"))
        .with("good.bas", numbered("PRINT 1"));
    assert_eq!(folder.run("check good.bas").brief(), (0, ""));
    let finished = folder.run("check p.bas good.bas --diagnostics json --format json");
    let rows: Vec<_> = finished.diagnostics().iter().map(|error| error["row"].clone()).collect();
    assert_eq!((finished.status, json!(rows)), (3, json!([1, 2, 3, 4])));
    assert_eq!(finished.json()["programs"][1]["accepted"], true);
}

#[test]
fn a_profile_below_the_minimum_loads_with_a_note() {
    let folder = Folder::of(numbered("PRINT 1,2")).with("narrow.toml", "zone_width = 5");
    let finished = folder.run("run p.bas --profile narrow.toml --diagnostics json");
    assert_eq!(finished.brief(), (0, " 1    2 \n"));
    assert_eq!(finished.diagnostics()[0]["severity"], "note");
}

#[test]
fn ast_has_a_json_form() {
    let tree = Folder::of(numbered("LET A=1+2*3")).run("ast p.bas --format json").json();
    let constant = |text| json!({"kind": "constant", "text": text});
    let product =
        json!({"kind": "infix", "operator": "*", "left": constant("2"), "right": constant("3")});
    let sum = json!({"kind": "infix", "operator": "+", "left": constant("1"), "right": product});
    let trees = json!({"variables": [{"kind": "variable", "name": "A"}], "value": sum});
    assert_eq!(
        tree["lines"][0],
        json!({"line": 10, "row": 1, "statement": "let", "variables": "A", "value": "(1 + (2 * 3))", "trees": trees})
    );
}

#[test]
fn the_examples_conform() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "bas") {
            let dialect =
                if path.to_string_lossy().ends_with("-1972.bas") { "lee72" } else { "ecma55" };
            let finished = Folder::of(std::fs::read(&path).unwrap())
                .run(&format!("check p.bas --dialect {dialect}"));
            assert_eq!((finished.status, finished.err.as_str()), (0, ""), "{path:?}");
        }
    }
}
