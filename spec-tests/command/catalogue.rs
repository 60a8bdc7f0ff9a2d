//! `clauses` and `profile`.

use serde_json::{Value, json};

use super::command::Folder;
use super::support::numbered;

fn ids(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|each| each["id"].as_str().unwrap()).collect()
}

#[test]
fn a_clause_selects_its_own_requirements_and_those_of_its_parts() {
    let listed = |which: &str| Folder::new().run(&format!("clauses {which} --format json")).json();
    assert_eq!(ids(&listed("13.6")), ["for.first-value-not-used", "for.early-exit"]);
    assert_eq!(ids(&listed("14.6 --dialect iso6373")), ids(&listed("13.6")));
    assert!(ids(&listed("13")).contains(&"for.early-exit"));
    assert_eq!(Folder::new().run("clauses 1").status, 2);
}

#[test]
fn coverage_counts_what_ran_and_not_what_was_only_written() {
    let folder = Folder::of(numbered("INPUT A / IF A=1 THEN 40 / PRINT SIN(1.5E1) / PRINT COS(1)"))
        .with("p.in", "1");
    let report = folder.run("clauses --format json --coverage .").json();
    let (hit, missed) = (ids(&report["exercised"]), ids(&report["missed"]));
    assert!(["function.cos", "if.true", "input.number"].iter().all(|id| hit.contains(id)));
    assert!(
        ["function.sin", "if.false", "constant.explicit-point-scaled"]
            .iter()
            .all(|id| missed.contains(id))
    );
}

#[test]
fn a_printed_profile_can_be_edited_and_used() {
    let edited = Folder::new().run("profile minimal").out.replace("margin = 72", "margin = 20");
    let profile =
        Folder::new().with("mine.toml", edited).run("profile mine.toml --format json").json();
    assert_eq!(
        json!([profile["numbers"], profile["margin"], profile["machine_infinity"]]),
        json!(["decimal", 20, 1e38])
    );
}
