//! `adapt`, on our own interpreter wrapped in the awkward manners of real ones.

#![cfg(target_os = "linux")]

use super::command::{BINARY, Folder};
use super::imitations::{scripted, violated};

/// Reads a typed program into `typed`, and the replies up to BYE into `replies`. `SHOW` is what it
/// does with each line of the program. Without BYE it never ends.
const TYPIST: &str = r#"
    while printf '> ' && IFS= read -r line; do
        line=${line%END_OF_LINE}; SHOW
        [ "$line" = RUN ] && break
        printf '%s\n' "$line" >> typed
    done
    : >> replies
    while IFS= read -r line || sleep 100; line=${line%END_OF_LINE}; [ "$line" != BYE ]; do
        printf '%s\n' "$line" >> replies
    done
    [ -f typed ] || exit 1
"#;

fn typist(show: &str, end_of_line: &str) -> String {
    TYPIST.replace("SHOW", show).replace("END_OF_LINE", end_of_line)
}

/// One line for each message, as `?OVERFLOW ERROR IN 20`.
const BRIEFLY: &str = r#"sed -E 's/\{"severity.*"code":"([^"]*)".*/?\U\1 ERROR IN 10/'"#;

/// The adapter has these keys, and under it a third of the suite finds no fault.
#[track_caller]
fn assert_adapts(script: &str, keys: &[&str]) {
    let folder = scripted(script);
    let adapted = folder.run("adapt --impl 'sh script.sh'");
    assert_eq!(adapted.status, 0, "{adapted:?}");
    let adapter: toml::Table = adapted.out.parse().unwrap();
    let found: Vec<&String> =
        adapter.keys().filter(|key| !["run", "timeout"].contains(&key.as_str())).collect();
    assert_eq!(found, keys, "{}", adapted.out);
    for key in adapter.keys() {
        let mut before =
            adapted.out.lines().take_while(|line| !line.starts_with(&format!("{key} =")));
        assert!(
            before.by_ref().last().is_some_and(|line| line.starts_with("# ")),
            "{key} has no comment"
        );
    }

    // The adapter is kept somewhere else.
    let report = Folder::new()
        .with("a.toml", &adapted.out)
        .run("conform --impl a.toml --shard 1/3 --format json")
        .json();
    assert_eq!(violated(&report), [""; 0], "{}\n{}", adapted.out, report["findings"]);
    let (conforming, all) = (
        report["summary"]["conforms"].as_u64().unwrap(),
        report["cases"].as_array().unwrap().len(),
    );
    println!("{conforming} of {all} conform under {keys:?}");
    assert!(conforming * 10 >= all as u64 * 9, "{}\n{}", adapted.out, report["summary"]);
}

const NEEDS_CRLF: &str =
    r#"grep -q "$(printf '\r')" "$1" || { echo 'Line too long'; exit 1; }; exec BASIC run "$1""#;

#[test]
fn it_needs_crlf() {
    assert_adapts(NEEDS_CRLF, &["line_end"]);
}

#[test]
#[ignore = "slow; CI runs it"]
fn it_has_only_a_prompt_and_has_to_be_told_to_quit() {
    let script = format!(
        "echo 'Tiny BASIC'; echo \"job $$\"; {} BASIC run typed --input replies; printf '> '",
        typist(":", "")
    );
    assert_adapts(&script, &["ignore", "input", "typing_prompt"]);
}

#[test]
fn it_echoes_replies_and_has_its_messages_on_standard_output() {
    let script = format!(
        "echo 'echo_input = true' > p.toml; BASIC run --profile p.toml --diagnostics json \"$1\" 2>&1 | {BRIEFLY}"
    );
    assert_adapts(&script, &["messages"]);
}

#[test]
fn it_writes_escapes_for_spaces_and_a_stray_byte() {
    let script = r#"printf '\033[2J\033[H'; BASIC run "$1" | sed 's/   /\x1b[3C/g; s/ /\x1b[C/g; s/$/\x1b[0m\xff\r/'"#;
    assert_adapts(script, &["escapes", "replace"]);
}

#[test]
fn it_writes_utf_16() {
    assert_adapts(
        r#"{ BASIC run "$1" 2>&3 | iconv -t UTF-16BE; } 2>&1 3>errors; iconv -t UTF-16BE errors >&2"#,
        &["encoding"],
    );
}

#[test]
fn it_keeps_a_log_on_both_streams() {
    let script = r#"echo "$(date +%T.%N) [$$] read $1" >&2; BASIC run "$1" | sed "s/\$/\\n-- tick $$/"; echo "Done in $(date +%N) ns""#;
    assert_adapts(script, &["ignore", "noise"]);
}

#[test]
fn it_insists_on_a_terminal() {
    // Whether our own messages would have colour depends on the terminal of whoever runs the test.
    assert_adapts(
        r#"[ -t 0 ] && [ -t 1 ] && [ -t 2 ] && : < /dev/tty && NO_COLOR=1 exec BASIC run "$1""#,
        &["terminal"],
    );
}

#[test]
fn it_opens_its_standard_output_again_for_each_line() {
    assert_adapts(
        r#"BASIC run "$1" | while IFS= read -r row; do printf '%s\n' "$row" >&3; done 3>all; while IFS= read -r row; do printf '%s\n' "$row" > /dev/stdout; done < all"#,
        &[],
    );
}

#[test]
#[ignore = "slow; CI runs it"]
fn it_is_awkward_in_many_ways_at_once() {
    let typing = typist(r#"printf '%s\r\n' "$line""#, "$(printf '\\r')");
    let script = format!(
        r#"[ -t 0 ] || exit 1; printf '\033[1mBASIC %s\033[0m\r\n' $$; echo "$(date +%N) started" >&2; {typing}
        BASIC run typed --input replies --diagnostics json 2>&1 | {BRIEFLY} | sed 's/ /\x1b[C/g; s/$/\r/'; printf 'Ready.\377\r\n'"#
    );
    let keys =
        ["escapes", "ignore", "input", "messages", "noise", "replace", "terminal", "typing_prompt"];
    assert_adapts(&script, &keys);
}

#[test]
fn a_bare_command_gets_the_same_discovery_and_a_line_says_what_is_assumed() {
    let folder = scripted(NEEDS_CRLF);
    for command in ["conform --clause 13", "fuzz --count 5", "probe"] {
        let done = folder.run(&format!("{command} --impl 'sh script.sh {{}}'"));
        assert_eq!((done.status, done.err.lines().count()), (0, 1), "{done:?}");
        assert!(done.err.contains("lines end in CRLF"), "{done:?}");
    }
}

#[test]
fn a_case_whose_replies_cannot_be_sent_is_no_finding() {
    let done =
        Folder::new().run(&format!("conform --impl '{BINARY} run -' --clause 15.4 --format json"));
    assert_eq!((done.status, &done.json()["summary"]["violates"]), (0, &0.into()), "{done:?}");
    assert!(done.out.contains("no way to send replies"));
}

#[test]
fn what_gets_no_print_through_is_status_2_with_what_was_sent_and_what_came_back() {
    let folder = scripted("echo 'no licence' >&2").with("mine.toml", "run = 'sh script.sh {}'");
    for command in
        ["adapt --impl 'sh script.sh'", "conform --impl 'sh script.sh {}'", "fuzz --impl mine.toml"]
    {
        let done = folder.run(command);
        assert_eq!(done.brief(), (2, ""));
        assert!(done.err.contains("10 PRINT") && done.err.contains("no licence"), "{done:?}");
    }
}

#[test]
fn a_slow_implementation_gets_more_time() {
    let done = scripted("sleep .4; exec BASIC run \"$1\"")
        .run("adapt --impl 'sh script.sh' --format json");
    assert!(done.json()["adapter"]["timeout"].as_f64().unwrap() >= 8.0);
}

#[test]
fn a_faulty_key_is_refused_by_its_cause() {
    for (key, cause) in [
        ("input = '{programme}RUN'", "{programme}"),
        ("encoding = 'petscii'", "petscii"),
        (r"replace = [['\xF', '']]", "two hex digits"),
        ("replace = [['', 'A']]", "empty"),
        ("noise = ['(']", "pattern"),
    ] {
        let done =
            Folder::new().with("a.toml", format!("run = 'true'\n{key}")).run("probe --impl a.toml");
        assert!(done.status == 2 && done.err.contains(cause), "{done:?}");
    }
}
