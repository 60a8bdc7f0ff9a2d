//! The table of differences, the static rules that not every dialect shares, and the profiles.

mod support;

use std::collections::BTreeMap;

use serde::Deserialize;
use support::{numbered, profile, run_under};
use vdl_basic::conformance::exercised;
use vdl_basic::trace::disagreements;
use vdl_basic::{Dialect, Ending, Numbers, Profile, Program, Requirement, Script, State};

#[derive(Deserialize)]
struct Table {
    row: Vec<Row>,
}

#[derive(Deserialize)]
struct Row {
    name: String,
    program: String,
    #[serde(default)]
    replies: Vec<String>,
    #[serde(flatten)]
    fates: BTreeMap<String, String>,
}

fn fate(row: &Row, dialect: Dialect) -> String {
    let program = match Program::load(&row.program, dialect) {
        Ok(program) => program,
        Err(rejection) => {
            return format!("rejected: {}", rejection.diagnostics()[0].requirement.unwrap());
        }
    };
    let mut minimal = profile("minimal");
    (minimal.numbers, minimal.precision) = (Numbers::Binary64, None);
    let replies: Vec<&str> = row.replies.iter().map(String::as_str).collect();
    let run = State::with_profile(&program, &minimal).unwrap().run(&replies);
    let mut parts = vec![run.output.replace('\n', "|")];
    parts.extend(program.notes().iter().chain(&run.exceptions).map(|each| each.code.clone()));
    parts.extend((run.ending == Ending::Fatal).then(|| "fatal".to_owned()));
    parts.join("; ")
}

/// Each disagreement in a row: its matter, its line, and what each dialect but ISO's did and why.
fn listed(text: &str, replies: &[String]) -> Vec<String> {
    let programs = Dialect::ALL.iter().filter_map(|it| Program::load(text, *it).ok());
    let starts = Vec::from_iter(programs.map(|it| State::new(&it).with_max_steps(10_000)));
    let row = |found: vdl_basic::trace::Disagreement| {
        let versions =
            found.versions.iter().filter(|it| it.dialect != Dialect::Iso6373).map(|it| {
                let rule = it.requirement.map_or(String::new(), |rule| {
                    format!(" {}{rule}", if rule.applies_to(it.dialect) { "" } else { "no " })
                });
                format!("{:?}{rule}", it.did)
            });
        let (line, earlier) = (found.line.unwrap_or(0), found.earlier.join(","));
        format!(
            "{:?} {line} x{} [{earlier}] {}",
            found.matter,
            found.times,
            Vec::from_iter(versions).join(" | ")
        )
    };
    disagreements(&starts, &Script::new(replies)).into_iter().map(row).collect()
}

#[test]
fn every_disagreement_is_listed_with_its_rule_and_spacing_comes_last() {
    let text =
        numbered("FOR I=1 TO 3 / PRINT 5 / NEXT I / LET A=INT(-1.5) / IF I=3 THEN 70 / PRINT I");
    assert_eq!(
        listed(&text, &[]),
        [
            r#"Value("I") 30 x1 [] "4" for.first-value-not-used | "3" for.last-value-used | "4" for.first-value-not-used"#,
            r#"Value("A") 40 x1 [] "-2" function.int | "-1" function.int-toward-zero | "-2" function.int"#,
            r#"Flow 50 x1 [I] "line 60" if.false | "line 70" if.true | "line 60" if.false"#,
            r#"Spacing 20 x3 [] " 5 \n" print.trailing-space | " 5\n" no print.trailing-space | " 5 \n" print.trailing-space"#,
        ]
    );
}

#[test]
fn a_disagreement_cites_the_rule_that_makes_it() {
    let table: Table = toml::from_str(include_str!("differences.toml")).unwrap();
    for (name, rules) in [
        ("Line numbers: order", ["program.physical-order", "program.numeric-order"]),
        ("0^0", ["expression.zero-to-zero", "expression.zero-power-fatal"]),
        ("Subscripts", ["subscript.rounded", "subscript.floor"]),
        ("STEP 0", ["for.zero-step |", "for.zero-step-fatal"]),
        ("ON: fraction", ["on.rounded", "on.truncated"]),
        ("PRINT: punctuation left out", ["print.implied-comma", "print.optional-punctuation"]),
        ("PRINT: forms of number", ["print.integer", "print.unscaled"]),
    ] {
        let row = table.row.iter().find(|row| row.name == name).unwrap();
        let first = &listed(&row.program, &row.replies)[0];
        assert!(rules.iter().all(|rule| first.contains(rule)), "{name}: {first}");
    }
}

#[test]
fn each_difference_shows_in_every_dialect() {
    let table: Table = toml::from_str(include_str!("differences.toml")).unwrap();
    let mut faults = Vec::new();
    for row in &table.row {
        for dialect in Dialect::ALL {
            let (seen, expected) = (fate(row, *dialect), &row.fates[dialect.name()]);
            if seen != *expected {
                faults.push(format!("{} in {dialect}: {seen:?}, not {expected:?}", row.name));
            }
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn a_rejection_knows_which_dialects_accept_the_program() {
    let accepted_by = |text: &str| Program::load(text, Dialect::Ecma55).unwrap_err().accepted_by();
    assert_eq!(accepted_by("10 A=1\n20 END"), [Dialect::Umass73, Dialect::Lee72]);
    assert_eq!(accepted_by("10 LET A,B=1\n20 END"), [Dialect::Umass73]);
    assert_eq!(accepted_by("10 CLS\n20 END"), []);
}

#[test]
fn built_in_profiles_survive_a_trip_through_toml() {
    for (name, _) in Profile::BUILT_IN {
        let original = profile(name);
        let read_back = Profile::from_toml(&original.to_toml()).unwrap();
        assert_eq!(
            (read_back.range(), read_back.to_toml()),
            (original.range(), original.to_toml())
        );
    }
}

#[test]
fn each_number_model_has_its_own_precision_and_range() {
    let text = "PRINT (1+1E-7)-1;(1+1E-9)-1 / PRINT 1/0 / PRINT 1E-30*1E-10";
    let output = |name: &str| run_under(text, &profile(name), &[]).output;
    assert_eq!(output("default"), " 1.E-7  1.E-9 \n 1.79769E+308 \n 1.E-40 \n");
    assert_eq!(output("single"), " 1.19209E-7  0 \n 3.40282E+38 \n 9.99995E-41 \n");
    assert_eq!(output("minimal"), " 0  0 \n 1.00000E+38 \n 0 \n");
}

#[test]
fn the_order_of_evaluation_decides_which_exception_comes_first() {
    let first =
        |name: &str, text: &str| run_under(text, &profile(name), &[]).exceptions[0].code.clone();
    for text in ["PRINT SQR(-1)+LOG(0)", "PRINT A(SQR(-1),LOG(0))"] {
        assert_eq!([first("default", text), first("minimal", text)], ["sqr-domain", "log-domain"]);
    }
}

#[test]
fn underflow_is_reported_as_the_profile_says_unless_the_dialect_insists() {
    let reports = |dialect: Dialect| {
        let program = Program::load("10 PRINT 1E-999\n20 END", dialect).unwrap();
        State::with_profile(&program, &profile("bas55")).unwrap().run(&[]).exceptions.len()
    };
    assert_eq!([reports(Dialect::Ecma55), reports(Dialect::Umass73)], [0, 1]);
}

#[test]
fn a_reply_is_echoed_after_the_profiles_prompt() {
    let run = run_under(
        "PRINT \"N\"; / INPUT A / PRINT TAB(2);A",
        &profile("prompt = '>'\necho_input = true"),
        &["5"],
    );
    assert_eq!(run.output, "N>5\n  5 \n");
}

#[test]
fn an_impossible_profile_is_refused_by_name() {
    for (text, cause) in [
        ("margn = 80", "margn"),
        ("margin = 0", "margin"),
        ("zone_width = 0", "zone_width"),
        ("significance_width = 41", "significance_width"),
        ("precision = 8", "decimal"),
        ("numbers = 'decimal'\nprecision = 16", "precision"),
        ("numbers = 'binary32'\nmachine_infinity = 1e39", "machine_infinity"),
        ("machine_infinitesimal = nan", "machine_infinitesimal"),
    ] {
        let error = Profile::from_toml(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn values_below_the_minimum_are_named() {
    let short = |text: &str, dialect| -> Vec<Requirement> {
        profile(text).shortfalls(dialect).into_iter().map(|each| each.requirement).collect()
    };
    for name in ["default", "minimal", "single"] {
        assert_eq!(short(name, Dialect::Ecma55), []);
    }
    assert_eq!(short("bas55", Dialect::Ecma55), [Requirement::ZoneWidth]);
    assert_eq!(short("max_string = 17", Dialect::Ecma55), [Requirement::StringLength]);
    assert_eq!(short("max_string = 6", Dialect::Umass73), []);
    assert_eq!(
        short("machine_infinity = 1e30", Dialect::Iso6373),
        [Requirement::ConstantRangeRecommended]
    );
}

#[test]
fn def_not_recursive_holds_however_long_the_circle() {
    for last in ['B', 'C', 'D', 'Z'] {
        let calls = ('A'..=last).zip(('B'..=last).chain(['A']));
        let definitions: Vec<String> =
            calls.map(|(name, next)| format!("DEF FN{name}(X)=FN{next}(X)")).collect();
        let rejection =
            Program::load(numbered(&definitions.join(" / ")), Dialect::Umass73).unwrap_err();
        assert_eq!(rejection.diagnostics()[0].requirement, Some(Requirement::DefNotRecursive));
    }
}

#[test]
fn a_string_name_exercises_the_rule_on_digits_only_if_it_has_one() {
    let exercises = |name: &str| {
        let program =
            Program::load(numbered(&format!("LET {name}=\"A\"")), Dialect::Umass73).unwrap();
        exercised(State::new(&program), &[""; 0]).contains(Requirement::StringNameDigit)
    };
    assert_eq!([exercises("A$"), exercises("A1$")], [false, true]);
}

#[test]
fn an_error_about_two_lines_names_the_earlier_one_in_every_dialect() {
    for dialect in Dialect::ALL {
        let rejection = Program::load(numbered("REM / DIM A(1) / DIM A(2)"), *dialect).unwrap_err();
        assert_eq!(rejection.diagnostics()[0].message, "A is already declared in line 20");
    }
}

#[test]
fn the_limits_that_umass_leaves_open_hold_there_alone() {
    let limits = profile("max_string_constant = 6\nmax_for_depth = 1\nmax_gosub_depth = 1");
    let raised = |statements: &str, dialect| {
        let program = Program::load(support::numbered(statements), dialect).unwrap();
        let run = State::with_profile(&program, &limits).unwrap().run(&["SEVENTH"]);
        Vec::from_iter(support::reported(&run.exceptions))
    };
    for (statements, exception) in [
        ("STOP / DATA 1234567,SIXSIX / DATA SEVENTH", "string-overflow@30"),
        ("LET A$=\"SIXSIX\" / IF A$=\"SEVENTH\" THEN 30", "string-overflow@20"),
        ("LET A$=\"SEVENTH\"", "string-overflow@10"),
        ("INPUT A$", "string-overflow@10"),
        ("FOR I=1 TO 0 / FOR J=1 TO 2 / NEXT J / NEXT I", "loop-depth@20"),
        ("GOSUB 20 / GOSUB 30", "gosub-depth@20"),
    ] {
        assert_eq!(raised(statements, Dialect::Umass73), [exception], "{statements}");
        assert_eq!(raised(statements, Dialect::Ecma55), [""; 0], "{statements}");
    }
}

#[test]
fn lee_starts_after_line_zero_and_any_block_that_it_opens() {
    let run = |text: &str| State::new(&Program::load(text, Dialect::Lee72).unwrap()).run(&[]);
    assert_eq!(run("0 DEF FNA(X)\n1 FNA=X\n2 FNEND\n3 PRINT FNA(4)\n4 END").output, " 4 \n");
    assert_eq!(run("0 END").exceptions[0].code, "missing-line");
}

#[test]
fn a_lenient_reading_takes_any_message_and_def_without_its_blank() {
    let text = "10 DEFFNA(X)=X\n20 PRINT \"A!\"\n30 END";
    assert!(Program::load(text, vdl_basic::Language::lenient(Dialect::Lee72)).is_ok());
}

#[test]
fn umass_scales_an_integer_that_has_more_digits_than_it_prints() {
    let program = Program::load("10 PRINT 12340\n20 END", Dialect::Umass73).unwrap();
    let state = State::with_profile(&program, &profile("significance_width = 4")).unwrap();
    assert_eq!(state.run(&[]).output, " 1.234E+4\n");
}
