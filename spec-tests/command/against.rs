//! `compare --against`, on traces that go other ways than our own run.

use serde_json::{Value, json};

use super::command::{Folder, json_lines};
use super::support::numbered;

/// A trace with the least header. A step is written as its line, and then `X=1` for a change,
/// `!code` for an exception, and `>` before what it prints.
fn trace(steps: &str, records: &[&str]) -> String {
    let step = |text: &str| {
        let (words, output) = text.split_once('>').unwrap_or((text, ""));
        let mut words = words.split_whitespace();
        let line: u32 = words.next().unwrap().parse().unwrap();
        let (mut step, mut changes) = (json!({ "line": line, "output": output }), Vec::new());
        for word in words {
            match word.split_once('=') {
                Some((name, new)) => {
                    changes.push(json!({ "variable": name, "new": new.parse::<Value>().unwrap() }))
                }
                None => step["exception"] = json!({ "code": word[1..] }),
            }
        }
        step["changes"] = changes.into();
        format!("{step}\n")
    };
    let header = json!({ "format": "vdl-basic-trace", "version": 1, "records": records });
    format!("{header}\n{}", steps.split('|').map(step).collect::<String>())
}

/// `same`, `unsettled`, or the aspect and the line of the difference.
fn outcome(statements: &str, trace: String, flags: &str) -> String {
    let folder = Folder::of(numbered(statements)).with("t", trace);
    let done = folder.run(&format!("compare p.bas --against t --format json {flags}"));
    let (same, found) = (done.json()["same"] == true, &done.json()["difference"]);
    match (done.status, same, found["aspect"].as_str()) {
        (0, true, None) => "same".to_owned(),
        (4, false, None) => "unsettled".to_owned(),
        (1, false, Some(aspect)) => format!("{aspect} {}", found["line"]),
        _ => panic!("{done:?}"),
    }
}

#[track_caller]
fn assert_outcomes_under(flags: &str, records: &[&str], statements: &str, cases: &[(&str, &str)]) {
    for (steps, expected) in cases {
        let found = outcome(statements, trace(steps, records), flags);
        assert_eq!(found, *expected, "{statements}: {steps:?}");
    }
}

#[track_caller]
fn assert_outcomes(statements: &str, cases: &[(&str, &str)]) {
    assert_outcomes_under("", &[], statements, cases);
}

/// ECMA-55 9.4: RND is any number from 0 up to 1.
#[test]
fn a_test_of_rnd_may_go_either_way_and_a_later_difference_is_found() {
    assert_outcomes(
        "LET A=1 / IF RND<.5 THEN 40 / LET A=2 / PRINT A",
        &[
            ("10|20|40> 1 \n|50", "same"),
            ("10|20|30|40> 2 \n|50", "same"),
            ("10|20|40> 2 \n|50", "output 40"),
            ("10|20|30|40> 1 \n|50", "output 40"),
            ("10|20|30 A=3|40|50", "state 30"),
            ("10|20|50", "control 20"),
            ("10|20|30|40", "control 40"),
        ],
    );
    assert_outcomes("IF RND<1 THEN 30 / STOP", &[("10|30", "same"), ("10|20", "control 10")]);
}

#[test]
fn what_a_trace_has_shown_of_a_number_holds_from_then_on() {
    assert_outcomes(
        "LET X=RND / PRINT X / IF X<.5 THEN 50 / IF X<.25 THEN 60 / LET Y=X*2",
        &[
            ("10 X=0.2|20> .2 \n|30|50 Y=0.4|60", "same"),
            ("10 X=0.7|20> .7 \n|30|40|50 Y=1.4|60", "same"),
            ("10 X=1.5", "state 10"),
            ("10 X=0.7|20> .2 \n", "output 20"),
            ("10 X=0.7|20|30|50", "control 30"),
            ("10|20> .2 \n|30|40", "control 30"),
            ("10|20|30|40|60", "control 40"),
            ("10 X=0.7|20|30|40|50 Y=1.5|60", "state 50"),
        ],
    );
    let dice = [("10 D=1|20", "same"), ("10 D=6|20", "same"), ("10 D=2.5|20", "state 10")];
    assert_outcomes("LET D=INT(RND*6)+1", &dice);
}

/// ECMA-55 7.4, 12.4 and 14.4 round to the nearest integer, and have no rule for a tie.
#[test]
fn a_tie_may_go_either_way_and_nothing_else_may() {
    assert_outcomes_under(
        "",
        &["changes"],
        "LET A(2)=0 / LET A(2.5)=7 / LET B=A(2)",
        &[
            ("10 A(2)=0|20 A(2)=7|30 B=7|40", "same"),
            ("10 A(2)=0|20 A(3)=7|30 B=0|40", "same"),
            ("10 A(2)=0|20 A(2)=7|30 B=0|40", "state 30"),
            ("10 A(2)=0|20 A(4)=7", "state 20"),
            ("10 A(2)=0|20|30 B=0|40", "state 20"),
        ],
    );
    assert_outcomes("LET A(2.6)=7", &[("10 A(2)=7|20", "state 10")]);
    let on = |value| format!("ON {value} GOTO 20,30,40 / STOP / STOP");
    assert_outcomes(&on(1.5), &[("10|20", "same"), ("10|30", "same"), ("10|40", "control 10")]);
    assert_outcomes(&on(1.6), &[("10|20", "control 10")]);
    assert_outcomes(
        "PRINT TAB(2.5);\"A\"; / PRINT TAB(6);\"B\"",
        &[
            ("10> A|20>   B\n|30", "same"),
            ("10>  A|20>  B\n|30", "same"),
            ("10> A|20>  B\n|30", "output 20"),
            ("10>   A", "output 10"),
        ],
    );
    assert_outcomes("PRINT TAB(2.6);\"A\"", &[("10> A\n|20", "output 10")]);
}

/// ECMA-55 7.5 and 14.5.
#[test]
fn a_tie_at_the_edge_may_raise_the_exception_or_not() {
    let under = |statements, cases| assert_outcomes_under("", &["exception"], statements, cases);
    under(
        "LET A(10.5)=1",
        &[
            ("10 A(10)=1|20", "same"),
            ("10 !subscript-range", "same"),
            ("10 !on-range", "exception 10"),
            ("10 !subscript-range|20", "control 10"),
        ],
    );
    under("PRINT TAB(.5)", &[("10|20", "same"), ("10 !tab-range|20", "same")]);
    under("PRINT TAB(.4)", &[("10|20", "exception 10")]);
}

/// ECMA-55 8.6 asks for six digits, and a tenth need not be exact in them.
#[test]
fn a_close_comparison_or_loop_test_may_go_either_way() {
    let both = [("10|20", "same"), ("10|30", "same")];
    assert_outcomes("IF 1/3*3=1 THEN 30 / STOP", &both);
    assert_outcomes("IF 1/3*3=1.01 THEN 30 / STOP", &[("10|30", "control 10")]);
    assert_outcomes("IF 2+2=4 THEN 30 / STOP", &[("10|20", "control 10")]);
    assert_outcomes(
        "FOR X=0 TO .3 STEP .1 / NEXT X / PRINT X",
        &[
            ("10|20|20|20|30> .3 \n|40", "same"),
            ("10|20|20|20|20|30> .4 \n|40", "same"),
            ("10|20|20|20|20|30> .3 \n|40", "output 30"),
            ("10|20|20|30", "control 20"),
            ("10|20|20|20|20|20", "control 20"),
        ],
    );
}

/// ECMA-55 7.4 and 7.6.
#[test]
fn an_unassigned_variable_may_hold_anything_or_end_the_run() {
    assert_outcomes_under(
        "",
        &["exception"],
        "LET A=B / LET C=A+1",
        &[
            ("10 A=5|20 C=6|30", "same"),
            ("10 !undefined-variable", "same"),
            ("10 A=5|20 C=1|30", "state 20"),
            ("10 A=5", "control 10"),
        ],
    );
    assert_outcomes_under("--dialect umass73", &[], "LET A=B", &[("10 A=5|20", "state 10")]);
}

/// ECMA-55 14.4 leaves the number of digits to the implementation, but not the spaces.
#[test]
fn a_profile_closes_the_choices_that_it_states() {
    let long = "10> .666666667 \n|20";
    assert_outcomes("PRINT 2/3", &[(long, "same"), ("10> .666667\n|20", "output 10")]);
    assert_outcomes("PRINT 2", &[("10> 2  \n|20", "output 10"), ("10> 2 |20", "output 10")]);
    assert_outcomes_under("--profile minimal", &[], "PRINT 2/3", &[(long, "output 10")]);
}

#[test]
fn a_stated_tolerance_holds_for_all_but_rnd() {
    let cases = [("10 X=0.75|20 Y=0.25|30", "same"), ("10 X=0.75|20 Y=0.250001|30", "state 20")];
    assert_outcomes_under("--tolerance 0", &[], "LET X=RND / LET Y=X/3", &cases);
}

#[test]
fn a_trace_that_shows_too_little_of_too_many_ways_is_not_settled() {
    let program = "DIM A(99999) / LET A(RND*99999)=1 / IF RND<.5 THEN 50 / STOP";
    let mut found = ["20|30|40", "20|30|50"].map(|it| outcome(program, trace(it, &[]), ""));
    found.sort();
    assert_eq!(found, ["same", "unsettled"]);
}

/// One minus our RND stands for another implementation's RND.
#[test]
fn a_piped_trace_with_other_random_numbers_is_followed_in_each_dialect() {
    for (dialect, rnd) in [("ecma55", "RND"), ("iso6373", "RND"), ("umass73", "RND(0)")] {
        let folder = Folder::of(numbered(&format!(
            "DEF FNA(X)=INT(X*3) / INPUT N / LET S=0 / FOR I=1 TO N / LET X={rnd} / REM / GOSUB 110 \
             / NEXT I / PRINT S,\"DONE\" / STOP / IF X<.5 THEN 130 / LET S=S+FNA(X) / PRINT X; / RETURN"
        )));
        let other = folder.read("p.bas").replace(rnd, &format!("1-{rnd}"));
        let folder = folder.with("other.bas", other);
        let made =
            folder.feed(&format!("trace other.bas --format jsonl --dialect {dialect}"), "20\n");
        let mut steps = json_lines(&made.out);
        steps[0]["program"] = Value::Null;
        let compare = |steps: &[Value]| {
            let text: String = steps.iter().map(|step| format!("{step}\n")).collect();
            folder.feed("compare p.bas --against -", text)
        };
        let done = compare(&steps);
        let note =
            "leaves our own run at statement 5, in line 50, in a way that the standard allows";
        assert!(done.status == 0 && done.out.contains(note), "{done:?}");
        let sum = steps.iter_mut().rfind(|step| step["line"] == 120).unwrap();
        sum["changes"] = json!([{ "variable": "S", "new": 99 }]);
        let done = compare(&steps);
        assert!(done.status == 1 && done.out.contains("- sets S = 99"), "{done:?}");
    }
}
