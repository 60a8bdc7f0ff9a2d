//! `judge`, `probe` and `conform`, with their adapters, reports and baselines.

#![cfg(unix)]

use vdl_basic::Profile;

use super::command::{BINARY, Folder};
use super::imitations::{SCRIPT, scripted, violated, with_wrong_abs};

const THIRD: &str = "10 PRINT \"A\";1/3\n20 END\n";

#[test]
fn judge_takes_a_recording_as_people_save_it() {
    let utf16: Vec<u8> =
        "\u{feff}A .333333 \r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for recording in [b"A .333333 \n".as_slice(), b"A .33333333\r", b"A .333333\r\n\x1a", &utf16] {
        let done =
            Folder::of(THIRD).with("out", recording).run("judge p.bas --output out --format json");
        assert_eq!((done.status, &done.json()["summary"]["conforms"]), (0, &1.into()), "{done:?}");
    }
    let done = Folder::of(THIRD).feed("judge p.bas --output - --format json", "A 0.333333\n");
    assert_eq!((done.status, violated(&done.json())), (1, vec!["print.no-leading-zero"]));
}

#[test]
fn judge_shows_a_reply_as_the_recording_does_whatever_blank_rows_follow() {
    let folder = Folder::of("10 INPUT A\n20 PRINT A\n30 END\n").with("p.in", ".5\n");
    for (recording, expected) in
        [("?  0.5 \n\n\n", "?  .5 \n"), ("? .5\n 0.5 \n\n", "? .5\n .5 \n")]
    {
        let report = folder.feed("judge p.bas --output - --format json", recording).json();
        assert_eq!(report["findings"][0]["expected"], expected);
    }
}

#[test]
fn probe_prints_a_profile_that_loads_and_names_what_is_too_small() {
    let theirs = "numbers = 'binary32'\nmargin = 64\nzone_width = 12\nzones = 4\nmax_string = 40\nprompt = '> '";
    let folder = Folder::new().with("theirs.toml", theirs);
    let done = folder.run(&format!("probe --impl '{BINARY} run --profile theirs.toml {{}}'"));
    let (found, real) =
        (Profile::from_toml(&done.out).unwrap(), Profile::from_toml(theirs).unwrap());
    let brief =
        |it: Profile| (it.numbers, it.margin, it.zone_width, it.zones, it.max_string, it.prompt);
    assert_eq!(brief(found), brief(real));
    assert!((done.out + &done.err).contains("d+e+6"));
}

#[test]
fn the_binary_conforms_when_driven_from_outside() {
    let done = scripted("exec BASIC run \"$1\"").run(&format!("conform {SCRIPT} --format json"));
    let summary = &done.json()["summary"];
    assert_eq!(
        (done.status, &summary["violates"], &summary["extension"]),
        (0, &0.into(), &0.into())
    );
    assert!(summary["conforms"].as_u64().unwrap() > 340);
}

#[test]
fn one_fault_is_one_finding_in_every_report_and_its_command_finds_it_again() {
    let folder = with_wrong_abs();
    let reports = "--report r.json --report r.xml --report r.html";
    let done = folder.run(&format!("conform {SCRIPT} --clause 9 {reports}"));
    assert_eq!(done.status, 1);
    let report = serde_json::from_str(&folder.read("r.json")).unwrap();
    assert_eq!(violated(&report), ["function.abs"]);
    assert!(done.out.contains("violates ECMA-55 9.4 (function.abs)"));
    assert!(folder.read("r.xml").contains("<failure"));
    assert!(folder.read("r.html").contains("ABS("));

    let again = done.out.lines().find_map(|line| line.trim().strip_prefix("again")).unwrap();
    let again =
        folder.run(&format!("{} --format json", again.trim().trim_start_matches("vdl-basic")));
    assert_eq!(violated(&again.json()), ["function.abs"]);
}

#[test]
fn a_baseline_fails_on_what_is_new_and_on_what_now_passes() {
    let conform = format!("conform {SCRIPT} --clause function.abs --baseline known.toml");
    let faulty = with_wrong_abs().with("known.toml", "version = 1");
    assert_eq!(faulty.run(&conform).status, 1);
    assert_eq!(faulty.run(&format!("{conform} --update-baseline")).status, 0);
    assert_eq!(faulty.run(&conform).status, 0);

    let mended = scripted("exec BASIC run \"$1\"").with("known.toml", faulty.read("known.toml"));
    let done = mended.run(&conform);
    assert!(done.status == 1 && done.out.contains("function.abs"), "{done:?}");
}

#[test]
fn an_adapter_has_a_build_step_a_banner_and_messages_on_standard_output() {
    let adapter = "build = 'cp {} {exe}'\nrun = 'sh script.sh {exe}'\nskip_lines = 1\n\
        ignore = ['READY \\d+\\n']\nmessages = ['\\{\"severity.*\\n']";
    let folder =
        scripted("echo BANNER $$; BASIC run --diagnostics json \"$1\" 2>&1; echo READY $$");
    let done = folder
        .with("mine.toml", adapter)
        .run("conform --impl mine.toml --clause 7,16 --format json");
    let summary = &done.json()["summary"];
    assert_eq!((done.status, &summary["violates"]), (0, &0.into()), "{done:?}");
    assert!(summary["conforms"].as_u64().unwrap() > 30);
}

#[test]
fn a_build_step_that_fails_is_not_called_a_wrong_output() {
    let folder = scripted(r#"! grep -q SQR "$1" && cp "$1" "$2""#)
        .with("p.bas", "10 PRINT SQR(4)\n20 END\n")
        .with(
            "a.toml",
            format!("build = 'sh script.sh {{}} {{exe}}'\nrun = '{BINARY} run {{exe}}'"),
        );
    let report = folder.run("conform --impl a.toml --profile default p.bas --format json").json();
    assert_eq!(violated(&report), ["function.sqr"]);
    assert!(report["cases"][0]["detail"].as_str().unwrap().contains("build"), "{report}");
}

#[test]
fn a_folder_of_programs_brings_its_replies_and_odd_names_stay_whole() {
    let name = "my tests/-a 'b' $(c);";
    let folder = scripted("exec BASIC run \"$1\"")
        .with(&format!("{name}.bas"), "10 INPUT A\n20 PRINT A*2\n30 END\n")
        .with(&format!("{name}.in"), "21\n");
    let report = folder.run(&format!("conform {SCRIPT} 'my tests' --format json")).json();
    assert_eq!(report["cases"][0]["name"], format!("{name}.bas"));
    assert_eq!(report["cases"][0]["verdict"], "conforms");
}

#[test]
fn what_cannot_be_started_or_read_is_status_2_with_its_cause() {
    let folder = Folder::new().with("odd.toml", "runn = 'x'").with("new.toml", "version = 9");
    for (arguments, cause) in [
        ("conform --impl 'no-such-basic {}'", "cannot start no-such-basic"),
        ("conform --impl odd.toml", "runn"),
        ("conform --impl true --baseline new.toml", "version 9"),
        ("conform --impl true --clause 99", "99"),
    ] {
        let done = folder.run(arguments);
        assert!(done.status == 2 && done.err.contains(cause), "{done:?}");
    }
}

#[test]
fn a_baseline_fails_on_a_new_failure_that_a_known_finding_may_explain() {
    let conform = format!("conform {SCRIPT} --profile default --baseline known.toml");
    let folder = with_wrong_abs();
    assert_eq!(folder.run(&format!("{conform} --update-baseline")).status, 0);
    let mut baseline: toml::Table = folder.read("known.toml").parse().unwrap();
    let case = baseline["set_aside"].as_array_mut().unwrap().pop().unwrap();
    let done =
        folder.with("known.toml", baseline.to_string()).run(&format!("{conform} --format json"));
    let new = done.json()["baseline"]["new"].as_array().unwrap().clone();
    assert_eq!((done.status, new.len()), (1, 1));
    assert!(new[0].as_str().unwrap().starts_with(case.as_str().unwrap()));
}

#[test]
fn a_probed_profile_gives_the_verdicts_that_probing_does() {
    let run = "BASIC run --profile single --diagnostics json \"$1\"";
    let on_the_page = format!("{run} 2>&1 | sed 's/{{.*/Overflow/'");
    for (script, status) in [(on_the_page, 0), (format!("{run} 2>/dev/null"), 1)] {
        let folder = scripted(&script).with("p.bas", "10 PRINT 1E30*1E30\n20 END\n");
        let probed = folder.run(&format!("probe {SCRIPT}")).out;
        let folder = folder.with("probed.toml", probed);
        for flags in ["", "--profile probed.toml"] {
            let done = folder.run(&format!("conform {SCRIPT} p.bas {flags}"));
            assert_eq!(done.status, status, "{done:?}");
        }
    }
}

#[test]
fn judge_follows_no_run_beyond_max_steps() {
    let folder = Folder::of("10 FOR I=1 TO 999\n20 NEXT I\n30 END\n").with("out", "");
    let verdict = |flags: &str| folder.run(&format!("judge p.bas --output out {flags}")).out;
    assert!(
        verdict("").starts_with("conforms")
            && verdict("--max-steps 99").starts_with("inconclusive")
    );
}

/// An implementation that notes each of its starts in the file `starts`, and refuses a fifth DIM.
#[cfg(unix)]
fn with_room_for_four_arrays() -> (Folder, String) {
    let folder = scripted(
        r#"echo >> "$2"; [ "$(grep -c ' DIM ' "$1")" -lt 5 ] && exec BASIC run "$1"; echo FULL >&2"#,
    );
    let starts = shell_words::quote(folder.path("starts").to_str().unwrap()).into_owned();
    let run = toml::Value::from(format!("sh script.sh {{}} {starts}"));
    let flags = "--impl a.toml --profile default --clause variable.list-element".to_owned();
    (folder.with("a.toml", format!("run = {run}")), flags)
}

#[cfg(unix)]
#[test]
#[ignore = "slow; CI runs it"]
fn a_failing_pack_is_a_case_with_a_command_that_repeats_it_and_a_baseline_that_has_seen_packs_fails_on_it()
 {
    let (folder, flags) = with_room_for_four_arrays();
    let report = folder.run(&format!("conform {flags} --format json")).json();
    let pack = report["cases"].as_array().unwrap().iter().find(|it| it["pack"] == true).unwrap();
    let again = pack["command"].as_str().unwrap().strip_prefix("vdl-basic ").unwrap();
    assert_eq!(folder.run(again).status, 1);

    let baseline = format!("conform {flags} --baseline known.toml");
    assert_eq!(folder.run(&format!("{baseline} --no-packs --update-baseline")).status, 0);
    let done = folder.run(&format!("{baseline} --format json"));
    assert_eq!(done.status, 0);
    assert!(done.json()["baseline"]["in_newer_cases"][0].as_str().unwrap().starts_with("packs/"));

    let script = folder.read("script.sh");
    let folder = folder.with("script.sh", script.replace("-lt 5", "-lt 500"));
    folder.run(&format!("{baseline} --update-baseline"));
    let folder = folder.with("script.sh", script);
    assert_eq!(folder.run(&format!("{baseline} --report r.json")).status, 1);
    assert_eq!(folder.run("conform --impl a.toml --profile default --failed r.json").status, 1);
    folder.run(&format!("{baseline} --update-baseline"));
    assert_eq!(folder.run(&baseline).status, 0);
}

#[cfg(unix)]
#[test]
fn without_packs_each_case_has_a_start_of_its_own() {
    let (folder, flags) = with_room_for_four_arrays();
    let done = folder.run(&format!("conform {flags} --no-packs --format json"));
    assert_eq!(done.status, 0);
    assert!(folder.read("starts").len() >= done.json()["cases"].as_array().unwrap().len());
}
