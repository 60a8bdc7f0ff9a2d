//! `trace` and `compare`.

use serde_json::{Value, json};

use super::command::{Folder, json_lines};
use super::support::numbered;

const HEADER: &str = r#"{"format":"vdl-basic-trace","version":1}"#;

fn counting() -> Folder {
    Folder::of(numbered("REM COUNT / FOR I=1 TO 2 / LET A(I,1)=I/3 / NEXT I / PRINT I"))
}

fn column(trace: &str, key: &str) -> Value {
    json_lines(trace)[1..].iter().map(|step| step[key].clone()).collect()
}

#[test]
fn a_trace_can_be_narrowed() {
    let lines = |flags: &str| {
        column(&counting().run(&format!("trace p.bas --format jsonl {flags}")).out, "line")
    };
    assert_eq!(lines(""), json!([10, 20, 30, 40, 30, 40, 50, 60]));
    assert_eq!(lines("--lines 10,45..99"), json!([10, 50, 60]));
    assert_eq!(lines("--vars 'a(2,1),I' --steps 3.."), json!([40, 30, 40]));
    assert_eq!(lines("--vars A"), json!([30, 30]));
    assert_eq!(counting().run("trace p.bas --vars Q").status, 2);
}

#[test]
fn a_range_of_steps_ends_the_trace_of_an_endless_run() {
    let finished = Folder::of(numbered("GOTO 10")).run("trace p.bas --steps 3..4 --format jsonl");
    assert_eq!((finished.status, column(&finished.out, "step")), (0, json!([3, 4])));
}

#[test]
fn an_expression_is_several_instructions_in_lees_terms() {
    let trace = Folder::of(numbered("LET A=1+2*3"))
        .run("trace p.bas --level instruction --format jsonl")
        .out;
    let (evaluate, apply) = ("evaluate-expression", "int-infix-expression");
    let names = [
        "execute-program",
        "execute-statement",
        "get-location",
        evaluate,
        evaluate,
        evaluate,
        evaluate,
        evaluate,
        apply,
        apply,
        "store",
        "execute-statement",
    ];
    assert_eq!(column(&trace, "instruction"), json!(names));
    assert_eq!(column(&trace, "depth"), json!([0, 0, 1, 1, 2, 2, 3, 3, 3, 2, 1, 0]));
    assert_eq!(
        column(&trace, "returns"),
        json!([null, null, "location of A", null, "1", null, "2", "3", "6", "7", null, null])
    );
}

#[test]
fn a_trace_has_the_exit_status_of_its_run() {
    for (statements, flags, status) in
        [("RETURN", "", 1), ("GOTO 10", "--max-steps 9", 4), ("GOTO 5", "", 3)]
    {
        for format in ["text", "jsonl", "html"] {
            assert_eq!(
                Folder::of(numbered(statements))
                    .run(&format!("trace p.bas --format {format} {flags}"))
                    .status,
                status
            );
        }
    }
}

#[test]
fn a_trace_holds_all_that_a_replay_needs() {
    let folder = Folder::of("10 randomize\n20 input a\n30 print a*rnd");
    let trace = folder.feed("trace p.bas --format jsonl --lenient --profile minimal", "X\n5\n").out;
    assert_eq!(json_lines(&trace)[0]["replies"], json!(["X", "5"]));
    assert_eq!(folder.with("t", trace).run("compare p.bas --against t").status, 0);
}

#[test]
fn a_page_keeps_program_text_as_text() {
    let folder = Folder::new().with("<b>.bas", numbered("PRINT \"</script><!--<img src=x>\""));
    let page = folder.run("trace '<b>.bas' --lenient --format html").out;
    assert_eq!(page.matches("</script>").count(), 2);
    assert!(!page.contains("<img") && !page.contains("<b>") && !page.contains("<!--"));
}

#[test]
fn compare_names_the_statement_and_the_rule_on_each_side() {
    for (statements, sides, aspect, line, rules) in [
        (
            "LET A=INT(-1.5)",
            "ecma55 umass73",
            "state",
            10,
            ["function.int", "function.int-toward-zero"],
        ),
        (
            "REM / ON 1.6 GOTO 30,40 / STOP",
            "ecma55 lee72",
            "control",
            20,
            ["on.rounded", "on.truncated"],
        ),
        (
            "LET A=0^0",
            "lee72 umass73+single",
            "exception",
            10,
            ["expression.zero-to-zero", "expression.zero-power-fatal"],
        ),
        ("LET A=1 / PRINT 2/3", "default bas55", "output", 20, ["print.significance-width"; 2]),
    ] {
        let finished =
            Folder::of(numbered(statements)).run(&format!("compare p.bas {sides} --format json"));
        let found = &finished.json()["difference"];
        let seen = json!([
            found["aspect"],
            found["line"],
            [found["sides"][0]["requirement"], found["sides"][1]["requirement"]]
        ]);
        assert_eq!((finished.status, seen), (1, json!([aspect, line, rules])));
    }
}

#[test]
fn both_sides_get_the_same_replies_and_seeds() {
    let folder = Folder::of(numbered("RANDOMIZE / INPUT A / PRINT A*RND"));
    assert_eq!(folder.feed("compare p.bas ecma55 iso6373", "5\n6\n").status, 0);
}

#[test]
fn the_least_foreign_trace_is_its_line_numbers() {
    let against = |steps: &[Value]| {
        let text: String = steps.iter().map(|step| format!("\r\n{step}")).collect();
        let finished = counting()
            .with("t", format!("\u{FEFF}{HEADER}{text}"))
            .run("compare p.bas --against t --format json");
        finished.json()["difference"]["aspect"].clone()
    };
    let mut steps = [20, 30, 40, 30, 40, 50, 60].map(|line| json!({ "line": line }));
    assert_eq!(against(&steps), Value::Null);
    assert_eq!(against(&steps[..6]), "control");
    steps[1]["changes"] = json!([{ "variable": "A(1,1)", "new": 0.333333 }]);
    assert_eq!(against(&steps), Value::Null);
    steps[5]["output"] = json!(" 2 \n");
    assert_eq!(against(&steps), "output");
    steps[1]["changes"][0]["new"] = json!(0.3);
    assert_eq!(against(&steps), "state");
}

#[test]
fn a_trace_that_cannot_be_used_is_refused_with_the_cause() {
    let whole = counting().run("trace p.bas --format jsonl").out;
    let lines: Vec<&str> = whole.lines().collect();
    for (text, cause) in [
        (String::new(), "not a trace"),
        (r#"{"traceEvents":[]}"#.to_owned(), "not a trace"),
        (HEADER.replace('1', "2"), "version 2"),
        (whole[..whole.len() - 9].to_owned(), "cut off at line 9"),
        (lines[..4].join("\n"), "cut off at line 4"),
        (format!("{HEADER}\n{{\"step\":1}}"), "missing field `line`"),
        (whole.replace("COUNT", "OTHER"), "another program"),
        (counting().run("trace p.bas --format jsonl --level instruction").out, "by statement"),
    ] {
        let finished = counting().with("t", text).run("compare p.bas --against t");
        assert!(finished.status == 2 && finished.err.contains(cause), "{cause}: {finished:?}");
    }
}

#[test]
fn compare_says_when_it_was_a_fatal_exception_that_ended_both_runs() {
    let folder = Folder::of(numbered("INPUT A / PRINT A"));
    let done = folder.run("compare p.bas ecma55 iso6373");
    assert!(done.status == 0 && done.out.contains("there are no more"), "{done:?}");
    let done = folder.feed("compare p.bas ecma55 iso6373", "1\n");
    assert_eq!(done.brief(), (0, "No difference in 3 statements.\n"));
}
