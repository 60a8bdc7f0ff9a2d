//! `conform --export`, plain and self-checking.

use super::command::Folder;

#[test]
fn an_exported_case_can_be_judged_elsewhere() {
    let folder = Folder::new();
    assert_eq!(folder.run("conform --export suite --clause 15").status, 0);
    let case = "suite/15-input-unquoted-reply";
    let output = folder.run(&format!("run {case}.bas --input {case}.in")).out;
    let report = folder.feed(&format!("judge {case}.bas --output - --format json"), output).json();
    assert_eq!(report["cases"][0]["verdict"], "conforms");
}

#[test]
fn its_readme_gives_every_key_of_the_index() {
    let folder = Folder::new();
    assert_eq!(folder.run("conform --export suite --clause 19").status, 0);
    let index: serde_json::Value = serde_json::from_str(&folder.read("suite/index.json")).unwrap();
    let readme = folder.read("suite/README.md");
    assert!(readme.starts_with("# Test cases for ECMA-55\n"));
    for key in index[0].as_object().unwrap().keys() {
        assert!(readme.contains(&format!("`{key}`")), "{key}");
    }
}

/// What the first shell block of a README prints, with this command in place of `mybasic`.
#[cfg(unix)]
fn follow(folder: &Folder, change: impl Fn(&str) -> String, command: &str) -> String {
    let readme = folder.read("suite/README.md");
    let block = readme.split("```sh\n").nth(1).unwrap().split("```").next().unwrap();
    let script = format!("mybasic() {{ {command}; }}\n{}", change(block));
    let mut shell = std::process::Command::new("sh");
    let shell = shell.args(["-c", &script]).env("VDL", super::command::BINARY);
    String::from_utf8(shell.current_dir(folder.path("suite")).output().unwrap().stdout).unwrap()
}

#[cfg(unix)]
#[test]
fn its_rule_for_comparing_finds_no_difference_where_there_is_none() {
    let folder = Folder::new();
    assert_eq!(folder.run("conform --export suite --clause 15").status, 0);
    let of_case = |block: &str| block.replace("NAME", "15-input-data-in-order");
    assert_eq!(follow(&folder, of_case, r#""$VDL" run "$1""#), "");
    assert_ne!(follow(&folder, of_case, r#""$VDL" run "$1" | tr 0-8 1-9"#), "");
}

#[cfg(unix)]
#[test]
fn the_loop_in_the_readme_of_the_self_checking_programs_tells_pass_from_fail() {
    let folder = Folder::new();
    assert_eq!(folder.run("conform --export suite --self-checking --clause 9,15").status, 0);
    let rows = follow(&folder, str::to_owned, r#""$VDL" run "$1""#);
    assert!(rows.lines().count() > 5 && rows.lines().all(|row| row.starts_with("PASS ")), "{rows}");
    let wrong = r#"sed s/ABS\(/SGN\(/ "$1" > ../bent.bas; "$VDL" run ../bent.bas"#;
    let rows = follow(&folder, str::to_owned, wrong);
    assert!(rows.contains("FAIL 9.4 09-SUPPLIED-FUNCTIONS/ABS\n"), "{rows}");
    assert!(follow(&folder, str::to_owned, "false").starts_with("FAIL 01.bas did not end\n"));
}

#[test]
fn what_cannot_be_exported_is_refused_with_its_cause_and_nothing_is_written() {
    let folder = Folder::new().with("01.in", "7\n");
    for (arguments, cause) in [
        ("--export suite --profile minimal", "--profile"),
        ("--self-checking", "--export"),
        ("--export suite --self-checking --clause print.tab", "none of these cases"),
        ("--export . --self-checking --clause 13", "01.in"),
    ] {
        let done = folder.run(&format!("conform {arguments}"));
        assert!(done.status == 2 && done.err.contains(cause), "{done:?}");
    }
    assert!(!folder.path("suite").exists() && !folder.path("01.bas").exists());
}

#[test]
fn a_readme_of_the_users_is_not_replaced() {
    let folder = Folder::new().with("README.md", "Mine");
    for flags in ["", "--self-checking"] {
        let done = folder.run(&format!("conform --export . --clause 13 {flags}"));
        assert!(done.status == 0 && done.err.contains("README.md"), "{done:?}");
    }
    assert_eq!(folder.read("README.md"), "Mine");
    assert!(folder.read("README-vdl-basic.md").contains("PASS"));
}
