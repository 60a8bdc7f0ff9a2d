//! Files as people save them, and `--lenient`.

use super::command::Folder;
use super::support::numbered;

/// The same text as several editors would save it.
pub fn savings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    vec![
        text.trim_end_matches('\n').into(),
        text.replace('\n', "\r").into(),
        format!("{text}\x1A").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
    ]
}

#[test]
fn programs_replies_and_profiles_may_be_saved_in_any_usual_way() {
    let files = [
        numbered("INPUT A / INPUT B$ / PRINT A,B$"),
        "1\nX Y\n".into(),
        "zone_width = 20\nzones = 3\n".into(),
    ];
    let [programs, replies, profiles] = files.map(|text| savings(&text));
    for ((program, replies), profile) in programs.into_iter().zip(replies).zip(profiles) {
        let folder = Folder::of(program).with("r", &replies).with("p.toml", profile);
        let expected = (0, "? ?  1                  X Y\n");
        assert_eq!(folder.run("run p.bas --input r --profile p.toml").brief(), expected);
        assert_eq!(folder.feed("run p.bas --profile p.toml", replies).brief(), expected);
    }
}

#[test]
fn a_file_that_is_not_text_is_refused_with_the_cause() {
    let unmarked: Vec<u8> = "10 END\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert!(
        Folder::of(&unmarked).run("check p.bas").err.contains("UTF-16 without a byte-order mark")
    );
    assert!(Folder::of(numbered("INPUT A")).feed("run p.bas", &unmarked).err.contains("UTF-16"));
    assert!(
        Folder::of(b"\xFF\xFE1\x000")
            .run("check p.bas")
            .err
            .contains("byte-order mark of UTF-16LE")
    );
}

#[test]
fn each_liberty_is_refused_with_the_hint_and_taken_with_the_flag() {
    let long = format!("10 PRINT{}\"A\"\n20 END", " ".repeat(70));
    for (text, output) in [
        (&b"10 print \"Hi\"\n20 end"[..], "Hi\n"),
        (b"10 READ A$,B\n20 PRINT A$;B\n30 DATA mixed Case?,1e2\n40 END", "mixed Case? 100 \n"),
        (b"10 PRINT \"[caf\xC3\xA9]\"\n20 REM \xE2\x98\x83\n30 END", "[café]\n"),
        (b"10 PRINT \"caf\xE9\"\n20 END", "café\n"),
        (b"10\tPRINT\t\"A\"\n20 REM\tB\n30 END", "A\n"),
        (b"10\xC2\xA0PRINT \"A\"\n20 END", "A\n"),
        (b"  10 PRINT \"A\"\n20 END", "A\n"),
        (b"10FORI=1TO1\n20PRINT\"A\"\n30NEXTI\n40END", "A\n"),
        (long.as_bytes(), "A\n"),
        (b"10 A$=\"A\"\n20 PRINT A$\n30 END", "A\n"),
        (b"10 PRINT \"A\"", "A\n"),
    ] {
        let strict = Folder::of(text).run("run p.bas");
        assert!(strict.status == 3 && strict.err.contains("--lenient"), "{strict:?}");
        assert_eq!(Folder::of(text).run("run p.bas --lenient").brief(), (0, output));
    }
}

#[test]
fn the_hint_is_not_given_where_the_flag_would_not_help() {
    for statement in ["PRINT “A”", "LET A=1:LET B=2", "PR INT"] {
        let finished = Folder::of(numbered(statement)).run("check p.bas");
        assert!(finished.status == 3 && !finished.err.contains("--lenient"), "{finished:?}");
    }
}

#[test]
fn a_reply_in_small_letters_needs_the_flag_too() {
    let folder = Folder::of(numbered("INPUT A$ / PRINT A$"));
    assert!(folder.feed("run p.bas", "yes\n").err.contains("--lenient"));
    assert_eq!(folder.feed("run p.bas --lenient", "\tyes \n").brief(), (0, "? yes\n"));
}
