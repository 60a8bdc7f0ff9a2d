//! Files that a release wrote or read, which every later one must open whole.

use super::command::Folder;
#[cfg(unix)]
use super::imitations::{SCRIPT, scripted, violated, with_wrong_abs};

#[test]
fn a_trace_of_version_1() {
    let folder = Folder::of(include_str!("../../examples/means.bas"))
        .with("t", include_str!("../stored/means-1.jsonl"));
    assert_eq!(folder.run("compare p.bas --against t").status, 0);
}

#[test]
fn a_trace_of_lees_dialect_from_when_it_took_larger_steps() {
    let stored = include_str!("../stored/lee72-1.jsonl");
    let header: serde_json::Value = serde_json::from_str(stored.lines().next().unwrap()).unwrap();
    let folder = Folder::of(header["program"].as_str().unwrap()).with("t", stored);
    let done = folder.run("compare p.bas --against t");
    assert!(done.status == 0 && done.out.starts_with("No difference in "), "{done:?}");
}

#[test]
fn a_profile() {
    for stored in [
        include_str!("../stored/profile-1.toml"),
        include_str!("../stored/profile-3-limits.toml"),
        include_str!("../stored/profile-2-unknown.toml"),
        include_str!("../stored/profile-4-rounding.toml"),
    ] {
        let printed = Folder::new().with("mine.toml", stored).run("profile mine.toml").out;
        for line in stored.lines() {
            assert!(printed.lines().any(|each| each == line), "{line} is lost in {printed}");
        }
    }
}

#[test]
fn a_probed_profile_whose_guesses_are_in_remarks() {
    let folder = Folder::new().with("mine.toml", include_str!("../stored/profile-1-probed.toml"));
    let printed = folder.run("profile mine.toml").out;
    assert!(
        printed.contains("margin = 100000\n") && printed.contains("[unknown]\nmargin = {}\n"),
        "{printed}"
    );
}

#[cfg(unix)]
#[test]
fn a_baseline_of_version_1() {
    let conform =
        format!("conform {SCRIPT} --case 09-supplied-functions/abs --baseline known.toml");
    for stored in [
        include_str!("../stored/baseline-1.toml"),
        include_str!("../stored/baseline-1-set-aside.toml"),
        include_str!("../stored/baseline-1-seen.toml"),
        include_str!("../stored/baseline-1-how.toml"),
    ] {
        let folder = with_wrong_abs().with("known.toml", stored);
        let done = folder.run(&conform);
        assert_eq!(done.status, 0, "{done:?}");
        folder.run(&format!("{conform} --update-baseline"));
        let rewritten = folder.read("known.toml");
        assert!(stored.lines().all(|line| rewritten.contains(line)), "{rewritten}");
    }
}

#[cfg(unix)]
#[test]
fn an_adapter_with_every_key() {
    let done = scripted(
        "echo BANNER $$; BASIC run --diagnostics $STYLE \"$1\" 2>&1; echo READY $$",
    )
    .with("mine.toml", include_str!("../stored/adapter-1.toml"))
    .run(
        "conform --impl mine.toml --profile default --case 09-supplied-functions/abs --format json",
    );
    let report = done.json();
    assert_eq!(report["implementation"], "every key");
    assert_eq!((done.status, &report["cases"][0]["verdict"]), (0, &"conforms".into()));
}

#[cfg(unix)]
#[test]
fn an_adapter_for_a_program_that_is_typed() {
    let script = r#"[ -t 0 ] || exit; printf 'HELLO\377\n'; echo "pid $$" >&2
        while printf '\033[1m> ' && read -r line && [ "$line" != RUN ]; do echo "$line" >> typed; done
        BASIC run typed; printf 'caf\351\n'"#;
    let done = scripted(script).with("mine.toml", include_str!("../stored/adapter-2-typed.toml")).run(
        "conform --impl mine.toml --profile default --case 09-supplied-functions/abs --format json",
    );
    assert_eq!((done.status, &done.json()["cases"][0]["verdict"]), (0, &"conforms".into()));
}

#[cfg(unix)]
#[test]
fn an_adapter_with_several_builds_that_types_in_turn() {
    let folder = scripted("exec BASIC run \"$1\"")
        .with("mine.toml", include_str!("../stored/adapter-3-in-turn.toml"));
    let done = folder.run("conform --impl mine.toml --case 15-input/data-in-order --format json");
    assert_eq!((done.status, &done.json()["cases"][0]["verdict"]), (0, &"conforms".into()));
}

#[cfg(unix)]
fn with_finding() -> Folder {
    with_wrong_abs()
        .with("f.bas", include_str!("../stored/finding-1.bas"))
        .with("f.json", include_str!("../stored/finding-1.json"))
}

#[cfg(unix)]
#[test]
fn a_finding_keeps_its_requirement_until_its_program_is_changed() {
    let (folder, conform) = (with_finding(), format!("conform {SCRIPT} f.bas --format json"));
    assert_eq!(violated(&folder.run(&conform).json()), ["function.abs"]);
    let renamed = include_str!("../stored/finding-1.json").replace("function.abs", "function.log");
    let folder = folder.with("f.json", renamed);
    assert_eq!(violated(&folder.run(&conform).json()), ["function.log"]);
    let changed = folder.with("f.bas", "10 PRINT LOG(ABS(-4))\n20 END\n");
    assert_eq!(violated(&changed.run(&conform).json()), ["function.abs"]);
}

#[cfg(unix)]
#[test]
fn a_baseline_holds_for_a_listed_program_whose_requirement_is_only_the_likeliest() {
    let listing = |case: &str| {
        format!(
            "version = 1\n[[finding]]\nrequirement = 'conformance.accepts-programs'\ncases = ['{case}']"
        )
    };
    let status = |case: &str| {
        let folder = with_finding().with("known.toml", listing(case));
        folder.run(&format!("conform {SCRIPT} f.bas --baseline known.toml")).status
    };
    assert_eq!([status("f.bas"), status("other.bas")], [0, 1]);
}

#[cfg(unix)]
#[test]
fn a_damaged_finding_is_still_run_and_gets_a_note() {
    let done = with_finding().with("f.json", "{").run(&format!("conform {SCRIPT} f.bas"));
    assert!(done.status == 1 && done.err.contains("cannot read f.json"), "{done:?}");
}

#[test]
fn a_json_report_with_or_without_its_shards_and_witnesses() {
    for stored in [
        include_str!("../stored/report-1.json"),
        include_str!("../stored/report-2-shard.json"),
        include_str!("../stored/report-3-unsteady.json"),
        include_str!("../stored/report-4-contrast.json"),
        include_str!("../stored/report-5-pack.json"),
        include_str!("../stored/report-6-runs.json"),
    ] {
        let done = Folder::new().with("r.json", stored).run("report r.json --format json");
        let (read, stored): (_, serde_json::Value) =
            (done.json(), serde_json::from_str(stored).unwrap());
        assert_eq!((done.status, &read["summary"]), (1, &stored["summary"]));
        assert_eq!(read["unsteady"], stored["unsteady"]);
        for key in ["runs", "conform"].into_iter().filter(|key| !stored[key].is_null()) {
            assert_eq!(read[key], stored[key]);
        }
        for list in ["cases", "findings"] {
            for (n, entry) in stored[list].as_array().unwrap().iter().enumerate() {
                for (key, value) in entry.as_object().unwrap() {
                    assert_eq!(&read[list][n][key], value, "{key} of {list}[{n}]");
                }
            }
        }
    }
}
