//! What is said of rows from other BASICs: only what stands where parsing stopped, and only what is sure.

use super::command::Folder;
use super::support::numbered;

/// Each message of `check`, with its hint.
fn said(text: &str) -> Vec<String> {
    let found = Folder::of(text).run("check p.bas --diagnostics json").diagnostics();
    let in_words = |it: &serde_json::Value| {
        let hint = it["hint"].as_str().map(|hint| format!(" [{hint}]")).unwrap_or_default();
        format!("{}{hint}", it["message"].as_str().unwrap())
    };
    found.iter().map(in_words).collect()
}

#[test]
fn a_row_is_diagnosed_from_the_place_where_parsing_stopped() {
    let comment = "`'` starts a comment in other BASICs [put it on a REM line]";
    let colon = "`:` between statements is from another BASIC [give each a line]";
    let rows = [
        ("PRINT 1 ' USE MAT HERE", comment),
        ("PRINT 1 ' SAY \"HI (TWICE", comment),
        ("PRINT 'HI'", "`'` does not open a string here [put the string between \" and \"]"),
        ("PRINT 1: IF A=1 OR B=2 THEN PRINT CHR$(7", colon),
        ("IF C#1 THEN 20", "`#` is how other BASICs write <> [write <>]"),
        ("PRINT #1,A", "a file number after `#` is from another BASIC [there are no files]"),
        ("&\"HI\"", "no statement starts with `&`"),
        (
            "LET A$=B$&C$",
            "joining strings with `&` is from another BASIC [print them with `;` between]",
        ),
        (
            "GOTO I OF 20,30",
            "GOTO ... OF is how other BASICs write ON ... GOTO [it looks like ON X GOTO 100, 200]",
        ),
        ("IF A=7 GOTO 20", "IF ... GOTO is from another BASIC [write THEN in place of GOTO]"),
        ("LET MAX=1", "MAX is too long for a variable's name, such as A or A1"),
        (
            "PRINT LINE",
            "LINE is too long for a variable's name, such as A or A1 [if it is text, put it between quotation marks]",
        ),
        ("DIM AX(3)", "AX cannot name an array; one letter does"),
        (
            "FOR X%=1 TO 2",
            "`%` marks an integer in other BASICs [all numbers are of one type here]",
        ),
        (
            "LET A=B=0",
            "a second = in LET is from another BASIC [give each variable a LET of its own]",
        ),
    ];
    for (row, message) in rows {
        assert_eq!(said(&numbered(row)), [message], "{row}");
    }
}

#[test]
fn a_row_with_no_number_is_not_called_line_zero() {
    let done = Folder::of("10 PRINT 1\nRUN\n").run("check p.bas");
    assert!(
        done.err.contains("]: the program has no END line") && !done.err.contains("line 0"),
        "{done:?}"
    );
}

#[test]
fn no_dialect_is_advised_that_would_only_fail_later() {
    assert_eq!(said(&numbered("GOTO 15")), ["there is no line 15"]);
    assert_eq!(said(&numbered("NEXT I")), ["no FOR I is open here"]);
}

#[test]
fn there_is_one_way_out_and_it_changes_least() {
    assert_eq!(
        said(&numbered("A=1")),
        ["an assignment must begin with LET [--lenient accepts this]"]
    );
    let both = said(&numbered("A=1 / LET A,B=1"));
    assert_eq!(both[0], "an assignment must begin with LET");
    assert_eq!(both[2], "the program is valid in umass73 [try --dialect umass73]");
}

#[test]
fn a_slip_is_not_taken_for_another_basic() {
    let equals = "the `=` is missing before this expression [it looks like DEF FNA(X)=X*2]";
    let separator = "a comma or a semicolon must come between the items of PRINT [put `;` or `,` before the sign]";
    for (row, message) in [
        ("DEF FNA 2*3", equals),
        ("DEF FNA(X) (X+1)*2", equals),
        (
            "DEF FNA(X)",
            "ECMA-55 has no functions of several lines; a DEF needs = and an expression",
        ),
        ("PRINT \"DOWN\" -Y", separator),
        ("PRINT A$+1", separator),
        ("PRINT A$+B$", "strings cannot be joined or used in arithmetic"),
        ("PRINT RND()", "there is nothing between these parentheses [write RND alone]"),
        ("PRINT FNA()", "there is nothing between these parentheses [write FNA alone]"),
        ("PRINT SIN()", "there is nothing between these parentheses"),
    ] {
        assert_eq!(said(&numbered(row))[0], message, "{row}");
    }
}

#[test]
fn only_a_dialect_is_advised_in_which_the_program_means_what_it_seems_to() {
    let advised = |text: &str| said(text).into_iter().find(|it| it.contains("--dialect"));
    let only = |name| Some(format!("the program is valid in {name} [try --dialect {name}]"));
    // Under UMass an argument other than 0 starts the sequence again.
    assert_eq!(advised(&numbered("PRINT RND(X)")), only("lee72"));
    assert_eq!(advised(&numbered("INPUT X / PRINT RND(X)")), None);
    assert_eq!(advised(&numbered("INPUT X / PRINT RND(0)")), only("umass73"));
    // It also reads a gap as a comma, and runs lines in the order of the file.
    assert_eq!(advised(&numbered("PRINT \"DOWN\" -Y")), only("lee72"));
    assert_eq!(advised("20 PRINT 2\n10 PRINT 1\n30 END\n"), only("lee72"));
    // Lee's machine would pass over line 0.
    assert_ne!(advised("0 PRINT 1\n10 END\n"), only("lee72"));
}

#[test]
fn a_word_of_another_basic_cites_the_rule_of_its_place() {
    for (row, rule) in [
        ("CLS", "program.statement-kind"),
        ("PRINT SQRT(4)", "function.known"),
        ("PRINT 7 MOD 2", "expression.form"),
        ("IF A=1 AND B=2 THEN 20", "if.form"),
    ] {
        let found = Folder::of(numbered(row)).run("check p.bas --diagnostics json").diagnostics();
        assert_eq!(found[0]["requirement"], rule, "{row}");
    }
}

#[test]
fn an_empty_file_is_called_empty() {
    assert_eq!([said(""), said("\n \n")], [["the file is empty"]; 2]);
}

#[test]
fn tab_is_known_with_spaces_inside_but_not_across_a_keyword() {
    let names_tab = |row| {
        let done = Folder::of(numbered(row)).run("check p.bas --dialect umass73");
        done.err.contains("TAB is a print item")
    };
    assert!(["PRINT TAB(3)", "PRINT T AB(3)", "PRINT TA B (3)"].into_iter().all(names_tab));
    assert!(!["PRINT AB(3)", "LET AB(3)=1"].into_iter().any(names_tab));
}
