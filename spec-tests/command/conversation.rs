//! Implementations that have to be talked to as a person would.

#![cfg(target_os = "linux")]

use super::command::Folder;
use super::imitations::{assert_finds_nothing, scripted, violated};

/// `run FILE` runs a program. Before each prompt it throws away what has been typed, and it adds
/// each reply to the file `replies` beside the script.
const FUNCTIONS: &str = r#"
    exec 3<&0
    discard() { while read -r -t .005 -u 3 _; do :; done; }
    run() {
        grep -q INPUT "$1" || { BASIC run "$1" < /dev/null; return; }
        echo 'prompt = "~"' > p.toml; mkfifo keys
        BASIC run --profile p.toml "$1" < keys | {
            exec 4> keys
            while IFS= read -r -d '~' text; do
                discard; printf '%s?' "$text"
                if IFS= read -r -u 3 reply; then printf '%s\n' "$reply" | tee -a "${0%/*}/replies" >&4; else exec 4>&-; fi
            done
            printf %s "$text"
        }
    }
"#;

/// A console that has to be told to quit. `ON_RUN` comes before each run.
const CONSOLE: &str = r#"
    echo 'Ready now'
    while IFS= read -r line; do
        case $line in
            RUN) ON_RUN; run typed; echo 'Ready now' ;;
            BYE) exit ;;
            *) printf '%s\n' "$line" >> typed ;;
        esac
    done
    while :; do :; done
"#;

const TYPED: &str = "run = 'bash script.sh'\ninput = \"{program}RUN\\n{replies}BYE\\n\"\nignore = ['Ready now\\n']\n";

fn console(on_run: &str) -> Folder {
    scripted(&format!("{FUNCTIONS}{}", CONSOLE.replace("ON_RUN", on_run))).with("typed.toml", TYPED)
}

fn adapter(folder: &Folder) -> (String, toml::Table) {
    let done = folder.run("adapt --impl 'bash script.sh' --timeout 2");
    assert_eq!(done.status, 0, "{done:?}");
    let table = done.out.parse().unwrap();
    (done.out, table)
}

#[track_caller]
fn assert_is_acquitted(folder: &Folder, arguments: &str) {
    let report = folder.run(&format!("conform {arguments} --format json")).json();
    assert_finds_nothing(&report);
}

#[test]
#[ignore = "it runs the whole suite through a shell"]
fn it_discards_whatever_is_typed_before_it_asks() {
    let folder = scripted(&format!("{FUNCTIONS} run \"$1\""));
    let (text, keys) = adapter(&folder);
    assert_eq!(keys["type_ahead"].as_bool(), Some(false));
    assert_is_acquitted(&folder.with("a.toml", text), "--impl a.toml");
}

#[test]
#[ignore = "it waits for many time limits"]
fn adapt_sees_that_a_long_run_swallows_what_is_typed_ahead() {
    let quick = "grep -q INPUT typed && { echo 'no such word'; echo 'Ready now'; continue; }";
    assert!(!adapter(&console(quick)).1.contains_key("type_ahead"));
    let swallowing = console(&format!("{quick}; grep -qE 'TO [0-9]{{4}}' typed && discard"));
    assert_eq!(adapter(&swallowing).1["type_ahead"].as_bool(), Some(false));
}

#[test]
fn a_hang_under_an_adapter_that_types_ahead_is_tried_at_a_person_s_pace() {
    let folder = console("grep -q FOR typed && discard");
    assert_is_acquitted(&folder, "--impl typed.toml --clause 13 --timeout 2");
}

#[test]
fn the_command_to_quit_is_never_a_reply_and_a_spare_reply_is_never_a_command() {
    // It asks for C twice.
    let folder = console(r"sed -i 's/^20 INPUT C/&\n21 INPUT C/' typed")
        .with("twice.bas", "10 PRINT \"A\"\n20 INPUT C\n30 PRINT C\n40 END\n")
        .with("twice.in", "7\n")
        .with("spare.bas", "10 INPUT B\n20 PRINT B\n30 END\n")
        .with("spare.in", "7\nRUN\n");
    let report = folder
        .run("conform --impl typed.toml --profile default twice.bas spare.bas --format json")
        .json();
    let case = |name: &str| {
        report["cases"].as_array().unwrap().iter().find(|it| it["name"] == name).unwrap()
    };
    assert_eq!(case("twice.bas")["observed"]["output"], "A\n??");
    assert!(case("twice.bas")["detail"].as_str().unwrap().contains("waited for more input"));
    assert!(!folder.read("replies").contains("BYE") && !folder.read("replies").contains("RUN"));

    let report = folder.run("conform --impl typed.toml spare.bas --format json").json();
    assert_eq!(report["cases"][0]["verdict"], "conforms");
}

#[test]
fn a_randomize_that_asks_for_a_seed_gets_one() {
    for question in [r#"PRINT "SEED";"#, "REM"] {
        let asking = format!(
            r"sed -i -E 's/^([0-9]+)0 RANDOMIZE/\10 {question}\n\11 INPUT Z9\n\12 RANDOMIZE/' typed"
        );
        assert_is_acquitted(&console(&asking), "--impl typed.toml --clause 20");
    }
}

#[test]
fn a_seed_may_be_asked_for_before_the_run_begins() {
    let folder = console(
        "grep -q RANDOMIZE typed && { printf 'Seed: '; read -r seed; (( seed > 0 )) || continue; }",
    );
    assert_is_acquitted(&folder, "--impl typed.toml --clause 20");
}

#[test]
fn a_console_that_stops_for_a_key_in_the_middle_of_a_run_gets_one() {
    let folder = console("grep -q FOR typed && { discard; IFS= read -r -N 1 _; }");
    assert_is_acquitted(&folder, "--impl typed.toml --clause 13.4 --shard 1/4 --timeout 2");
}

#[test]
#[ignore = "it waits for many time limits"]
fn one_that_has_finished_and_does_not_quit_is_no_hang() {
    let folder = console(":").with("typed.toml", TYPED.replace("BYE", "LEAVE"));
    assert_is_acquitted(
        &folder,
        "--impl typed.toml --profile default --case 09-supplied-functions/abs --timeout 1",
    );
}

#[test]
#[ignore = "slow; CI runs it"]
fn words_after_every_valid_reply_are_neither_noise_nor_the_prompt() {
    for stream in ["1", "2"] {
        let warning =
            format!(r#"echo 'warning: reply taken' >&{stream}; printf '%s\n' "$reply" |"#);
        let functions = FUNCTIONS.replace(r#"printf '%s\n' "$reply" |"#, &warning);
        let folder = scripted(&format!("{functions} run \"$1\""));
        let report =
            folder.run("conform --impl 'bash script.sh {}' --clause 15 --format json").json();
        assert!(
            violated(&report).iter().any(|rule| rule.starts_with("input.")),
            "{stream}: {}",
            report["summary"]
        );
    }
}
