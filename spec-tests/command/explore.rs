//! `explore`, and Lee's notation in `ast` and `debug`.

use serde_json::json;

use super::command::Folder;
use super::support::numbered;

#[test]
fn each_outcome_has_its_way_and_its_line() {
    let folder = Folder::of(numbered("INPUT A / PRINT SQR(A)+LOG(0)"));
    let done = folder.feed("explore p.bas --format json", "-1\n");
    let found = done.json();
    assert_eq!((done.status, &found["complete"]), (0, &json!(true)));
    let second = &found["outcomes"][1];
    assert_eq!(found["outcomes"][0]["exceptions"][0]["code"], "sqr-domain");
    assert_eq!(second["exceptions"][0]["code"], "log-domain");
    assert_eq!(
        json!([
            second["output"],
            second["ending"],
            second["variables"],
            second["line"],
            second["way"]
        ]),
        json!(["? ", "fatal", {"A": -1.0}, 20,
            [{"statement": 2, "line": 20, "first": "LOG(0) at column 17", "before": "SQR(A) at column 10"}]])
    );
    let text = folder.feed("explore p.bas", "-1\n").out;
    assert!(text.contains("Outcome 2, where the orders part in line 20\n"), "{text}");
    assert!(text.ends_with("2 outcomes, over every order of evaluation.\n"), "{text}");
}

#[test]
fn a_partial_list_says_so() {
    let folder = Folder::of(numbered("FOR I=1 TO 30 / PRINT RND-RND / NEXT I"));
    let done = folder.run("explore p.bas --max-runs 3");
    assert!(
        done.status == 4 && done.out.contains("3 outcomes so far. The list is partial"),
        "{done:?}"
    );
    assert_eq!(folder.run("explore p.bas --max-runs 0").status, 2);
}

#[test]
fn the_debugger_marks_what_may_go_next() {
    let folder = Folder::of(numbered("LET A=B-1"));
    let shown = folder.feed("debug p.bas --dialect lee72", "stepi 4\ntree\n").out;
    let tree = "  execute-statement(20)
    store
      int-infix-expression(-)
*       evaluate-expression(B)
*       evaluate-expression(1)
";
    assert!(shown.ends_with(tree), "{shown}");
}

#[test]
fn the_debugger_shows_xi() {
    let program = "DEF FNA(X)=X / DATA 7,8 / FOR I=2 TO 3 / READ A(FNA(I)) / NEXT I";
    let shown =
        Folder::of(numbered(program)).feed("debug p.bas --dialect lee72", "step 4\nxi\n").out;
    let xi = "\
s-attr       <s-name(I): (<s-element: 1>)>
             <s-name(A(): (<s-upper-bound: 10>, <s-element: 2>)>
s-stg        elem(1) [I]: 2
             elem(4) [A(2)]: 7
s-input      <s-key: 2>
             <s-data: <7, 8>>
s-output     the next character goes in column 1
s-for-stack  (<s-line-no: 30>, <s-index: (<s-name: I>)>, <s-limit: 3>, <s-increment: 1>)
s-functions  the definitions, of which only the parameters change
             elem(1, s-par∘s-def(FNA)) [FNA.X]: 2
";
    assert!(shown.ends_with(xi), "{shown}");
}

#[test]
fn the_longest_expression_has_every_form_and_its_json_can_be_read() {
    let folder = Folder::of(numbered(&format!("PRINT 1{}", "+1".repeat(2_000))));
    let objects = folder.run("ast p.bas --lenient --format vdl").out;
    assert_eq!(objects.matches("s-operator").count(), 2_000);
    let json = folder.run("ast p.bas --lenient --format json").json();
    assert_eq!(json["lines"][0]["trees"]["list"][0]["operator"], "+");
}

/// The shell limits its memory to twice what the manual promises.
#[cfg(target_os = "linux")]
#[test]
fn output_exceptions_and_arrays_all_count_against_the_limit_on_memory() {
    for statements in [
        "PRINT \"HELLO WORLD, AND HELLO AGAIN\" / GOTO 10",
        "LET A=1/0 / GOTO 10",
        "DIM A(9000000) / FOR I=0 TO 9000000 / LET A(I)=I / NEXT I",
        "DIM A(2000000) / LET S=S+(RND-RND) / FOR I=0 TO 2000000 STEP 1000 / LET A(I)=S / NEXT I / GOTO 20",
    ] {
        let folder = Folder::of(numbered(statements));
        let limited = format!("ulimit -v {}; exec \"$0\" explore p.bas", 512 << 10);
        let mut shell = std::process::Command::new("sh");
        let done = shell
            .args(["-c", &limited, super::command::BINARY])
            .current_dir(folder.path(""))
            .output()
            .unwrap();
        assert_eq!(done.status.code(), Some(4), "{statements}: {done:?}");
    }
}
