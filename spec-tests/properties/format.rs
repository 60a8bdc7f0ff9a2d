//! A file of properties: its results, its holes and its mistakes.

use vdl_basic::conformance::{Property, PropertyCheck, Standing, Tested};
use vdl_basic::{Diagnostic, Dialect};

use super::support::numbered;

/// `keys` begin in row 3.
fn tried(keys: &str, statements: &str) -> Result<Tested, Box<Diagnostic>> {
    let program = numbered(statements);
    let file = format!("[[property]]\nname = 'p'\n{keys}\nprogram = '''\n{program}'''");
    PropertyCheck::new(Dialect::Ecma55).check(&Property::from_toml(&file)?[0])
}

fn result(keys: &str, statements: &str) -> Standing {
    tried(keys, statements).unwrap().result
}

#[test]
fn a_false_claim_fails_at_a_number_too_large_to_have_a_successor() {
    let tested = tried("for.x = 'number'\nensures = ['X<INT(X)+1']", "LET X={x}").unwrap();
    assert_eq!(tested.result, Standing::Fails);
    let x: f64 = tested.counterexample.unwrap().holes[0].1.parse().unwrap();
    assert_eq!(x + 1.0, x);
}

#[test]
fn a_claim_about_a_tie_is_open_and_names_the_clause() {
    let keys = "for.n = 'integer 0..9'\nensures = ['T(n+.5)=2']";
    let tested = tried(keys, "LET T({n})=1 / LET T({n}+1)=2").unwrap();
    let choice = tested.counterexample.unwrap().choice.unwrap();
    assert_eq!(
        (tested.result, choice.choice, choice.clause.contains("7.4")),
        (Standing::Open, "tie", true)
    );
    assert_eq!(
        result(&format!("profile = ''\n{keys}"), "LET T({n})=1 / LET T({n}+1)=2"),
        Standing::Holds
    );
}

#[test]
fn a_rule_that_is_not_reached_and_an_assumption_that_is_never_met_are_vacuous() {
    assert_eq!(result("tests = ['restore.rewinds']\nprints = ''", "REM"), Standing::Vacuous);
    assert_eq!(
        result("for.n = 'integer'\nassumes = ['n<>n']\nprints = ''", "REM"),
        Standing::Vacuous
    );
}

#[test]
fn a_run_that_does_not_end_is_undecided() {
    assert_eq!(result("prints = ''", "GOTO 10"), Standing::Undecided);
}

#[test]
fn a_small_domain_is_tried_whole() {
    let tested =
        tried("for = { a = 'integer 1..4', r = 'relation' }\nprints = ''", "IF {a}{r}2 THEN 20");
    assert!(tested.is_ok_and(|it| it.exhaustive && it.instances == 24));
}

#[test]
fn a_counterexample_is_shrunk_to_the_least() {
    let tested = tried("for.n = 'integer 0..99999'\nensures = ['X<7']", "LET X={n}").unwrap();
    assert_eq!(tested.counterexample.unwrap().program, "10 LET X=7\n20 END\n");
}

#[test]
fn a_hole_keeps_its_meaning_beside_an_operator() {
    for kind in ["'integer -9..9'", "'expression'", "['1+2', '-3']"] {
        let keys = format!("for.x = {kind}\nensures = ['Y=X+X', 'Z=0']");
        assert_eq!(
            result(&keys, "LET X={x} / LET Y=2*{x} / LET Z={x}-{x}"),
            Standing::Holds,
            "{kind}"
        );
    }
}

#[test]
fn statements_touch_no_variable_of_the_program() {
    let keys = "for = { v = 'variable', body = 'statements' }\nensures = ['Z9=1', 'Y9=2', '{v}=3']";
    assert_eq!(result(keys, "LET Z9=1 / LET Y9=2 / LET {v}=3 / {body}"), Standing::Holds);
}

#[test]
fn a_mistake_has_its_row_and_a_hint() {
    for (keys, statements, row, words) in [
        ("prints = ''\ncolour = 1", "REM", 4, "unknown field `colour`"),
        ("prints = ''", "REM / PRINT {x}", 6, "no hole named `x`"),
        ("prints = ''\ntests = ['print.tabs']", "REM", 4, "no requirement"),
        ("prints = ''\nfor.n = 'integer 9..1'", "REM", 4, "empty range"),
        ("prints = ''\nfor.n = 'colour'", "REM", 4, "unknown kind"),
        ("prints = ''", "REM / GOTO 99", 6, "no instance"),
        ("ensures = ['X']", "REM", 3, "no instance"),
        ("raises = 'hell'", "REM", 3, "no exception"),
        ("", "REM", 2, "claims nothing"),
    ] {
        let mistake = tried(keys, statements).unwrap_err();
        assert!(mistake.message.contains(words) && mistake.hint.is_some(), "{mistake:?}");
        assert_eq!(mistake.row, Some(row), "{mistake:?}");
    }
}

#[test]
fn the_stored_file_is_read_whole() {
    let all = Property::from_toml(include_str!("../stored/properties-1.toml")).unwrap();
    let check = |it| PropertyCheck::new(Dialect::Ecma55).check(it).unwrap().result;
    assert_eq!(Vec::from_iter(all.iter().map(check)), [Standing::Holds; 5]);
}

#[test]
fn two_runs_of_a_program_differ_after_randomize_and_only_then() {
    for (first, is_same) in [("RANDOMIZE", false), ("REM", true)] {
        let statements = format!("{first} / PRINT RND");
        for (claim, holds) in [("same_as", is_same), ("differs_from", !is_same)] {
            let keys = format!("profile = ''\n{claim} = '''\n{}'''", numbered(&statements));
            let expected = if holds { Standing::Holds } else { Standing::Fails };
            assert_eq!(result(&keys, &statements), expected, "{claim}, {first}");
        }
    }
}

#[test]
fn the_comparison_that_is_false_or_unsettled_is_named_with_its_values() {
    let example = |keys| tried(keys, "LET A(6)=8 / LET X=1/3").unwrap().counterexample.unwrap();
    let false_one = example("ensures = ['X>0', 'A(6)=7']");
    assert_eq!(false_one.seen, "it is false when the run ends, where A(6) is 8");
    assert_eq!(example("ensures = ['X>0', 'X+1=1+X']").claim, "X+1=1+X");
}
