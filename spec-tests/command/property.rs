//! `property`.

#![cfg(unix)]

use super::command::Folder;

const FALSE: &str = "[[property]]\nname = 'small <&>'\nfor.n = 'integer 0..999'\n\
    program = \"10 LET X={n}\\n20 END\"\nensures = ['X<7']\n";

#[test]
fn a_failure_has_status_one_and_can_be_replayed_and_saved() {
    let folder = Folder::new().with("p.toml", FALSE);
    let done = folder.run("property p.toml --format json --out found --report r.xml");
    let found = &done.json()["properties"][0];
    assert_eq!((done.status, found["result"].as_str()), (1, Some("fails")));
    let again = found["command"].as_str().unwrap().strip_prefix("vdl-basic ").unwrap();
    assert_eq!(folder.run(&format!("{again} --format json")).json()["properties"][0], *found);
    let saved = std::fs::read_dir(folder.path("found")).unwrap().next().unwrap().unwrap().path();
    assert_eq!(std::fs::read_to_string(saved).unwrap(), "10 LET X=7\n20 END\n");
    let junit = std::fs::read_to_string(folder.path("r.xml")).unwrap();
    assert!(junit.contains("<failure") && junit.contains("small &lt;&amp;&gt;"), "{junit}");
}

#[test]
fn a_file_is_read_in_the_forms_that_a_program_is() {
    let utf16 = format!("\u{feff}{FALSE}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let marked = format!("\u{feff}{FALSE}").into_bytes();
    let [windows, old_mac] = ["\r\n", "\r"].map(|it| FALSE.replace('\n', it).into_bytes());
    for bytes in [utf16, marked, windows, old_mac] {
        let done = Folder::new().with("p.toml", bytes).run("property p.toml");
        assert!(done.status == 1 && done.out.contains("n = 7"), "{}", done.err);
    }
}

#[test]
fn a_mistake_has_status_two() {
    let folder = Folder::new().with("p.toml", FALSE.replace("{n}", "{m}"));
    let done = folder.run("property p.toml");
    assert!(done.status == 2 && done.err.contains("p.toml:4"), "{}", done.err);
    assert_eq!(folder.run("property --name nothing").status, 2);
    assert_eq!(
        folder.with("p.toml", FALSE.replace("small <&>", "")).run("property p.toml").status,
        2
    );
}

#[test]
fn with_no_file_it_runs_the_built_in_ones_and_clauses_shows_them() {
    let folder = Folder::new();
    let done = folder.run("property --clause restore.rewinds --format json");
    assert_eq!(
        (done.status, done.json()["properties"][0]["name"].as_str()),
        (0, Some("restore-starts-again"))
    );
    assert!(folder.run("clauses restore.rewinds").out.contains("name = \"restore-starts-again\""));
}
