//! `portable` says only what it has proved or seen.

use vdl_basic::conformance::{
    Hazard, Latitude, Observation, Portability, PortabilityCheck, Portable, Recipe, Sample,
    Verdict, generate, judge, portable,
};
use vdl_basic::{Diagnostic, Dialect, Ending, Profile, Program, Script, State};

use super::free::Free;
use super::free_choices::document;
use super::generated_programs;
use super::support::numbered;
use super::uncertain::uncertain_program;

fn load(statements: &str, dialect: Dialect) -> Program {
    Program::load(numbered(statements), dialect).unwrap()
}

/// Each of its runs replays from its settings, and is allowed; and the two differ.
#[track_caller]
fn assert_real(hazard: &Hazard, program: &Program) {
    let sample = Sample::new(program.source(), &hazard.replies);
    let seen = hazard.runs.each_ref().map(|run| {
        let profile = match run.profile.to_settings().as_str() {
            "default" => Profile::default(),
            settings => Profile::default().with_settings(settings).unwrap(),
        };
        let start = State::with_profile(program, &profile).unwrap();
        let mut script = Script::new(&hazard.replies);
        script.seed = hazard.seed.unwrap_or_default();
        let again = start.with_max_steps(run.max_steps.unwrap_or(u64::MAX)).run_on(script);
        assert_eq!((&again.output, &again.exceptions), (&run.output, &run.exceptions), "{sample}");
        let messages: String = run.exceptions.iter().map(|it| format!("{it}\n")).collect();
        let seen = Observation::new(&run.output, messages);
        let judgement = judge(&sample, &seen, &Latitude::any(program.dialect()));
        assert!(
            again.ending == Ending::Limit
                || matches!(judgement.verdict, Verdict::Conforms | Verdict::Inconclusive),
            "{}: {}\n{sample}{hazard:#?}",
            program.dialect(),
            judgement.detail
        );
        seen
    });
    assert_ne!(seen[0], seen[1], "{sample}{hazard:#?}");
}

#[track_caller]
fn hazards_in(statements: &str, dialect: Dialect) -> Vec<(u32, &'static str)> {
    let program = load(statements, dialect);
    let answer = portable(&program, &[""; 0]);
    assert_eq!(answer.verdict == Portable::NotPortable, !answer.hazards.is_empty());
    answer.hazards.iter().for_each(|hazard| assert_real(hazard, &program));
    answer.hazards.iter().map(|it| (it.line, it.choice)).collect()
}

fn answer(statements: &str) -> Portability {
    portable(&load(statements, Dialect::Ecma55), &[""; 0])
}

/// Statements whose last has the hazard.
const HAZARDS: &[(&str, &str)] = &[
    ("tie", "LET T(2)=2 / LET T(3)=3 / PRINT T(2.5)"),
    ("comparison", "FOR X=0 TO 1 STEP .1 / PRINT \"A\" / NEXT X"),
    ("unassigned-variable", "PRINT Z"),
    ("unassigned-variable", "PRINT Z$"),
    ("edge", "PRINT INT(.7*10)"),
    ("edge", "PRINT SGN(.1*3-.3)"),
    ("long-string", "LET A$=\"NINETEEN CHARACTERS\""),
    ("range", "LET R=1E20*1E20"),
    ("range", "LET S=1E-20*1E-20"),
    ("order", "PRINT RND-RND"),
    ("lost-digits", "PRINT 1.00001-1"),
    ("sign", "LET Q=SQR(.1*3-.3)"),
];

#[test]
fn each_kind_of_hazard_is_found_alone_and_among_all_the_others() {
    let last_line = |statements: &str| 10 * statements.split(" / ").count() as u32;
    let (mut all, mut due) = (Vec::new(), Vec::new());
    for (choice, statements) in HAZARDS {
        assert_eq!(hazards_in(statements, Dialect::Ecma55), [(last_line(statements), *choice)]);
        all.push(*statements);
        due.push((last_line(&all.join(" / ")), *choice));
    }
    assert_eq!(hazards_in(&all.join(" / "), Dialect::Ecma55), due);
}

#[test]
fn each_dialect_has_its_own_hazards() {
    use Dialect::{Ecma55, Iso6373, Lee72, Umass73};
    let found = |statements: &str, dialect| !hazards_in(statements, dialect).is_empty();
    for (statements, due) in [
        ("PRINT Z", [true, true, false, false]),
        ("PRINT \"SEVEN..\"", [false, false, true, false]),
        ("LET T(2)=2 / LET T(3)=3 / PRINT T(2.5)", [true, true, false, false]),
        ("GOSUB 30 / STOP / GOSUB 50 / RETURN / RETURN", [false, false, true, false]),
        ("IF .1*3=.3 THEN 30 / PRINT 1", [true; 4]),
    ] {
        assert_eq!(
            [Ecma55, Iso6373, Umass73, Lee72].map(|it| found(statements, it)),
            due,
            "{statements}"
        );
    }
    let call = "DEF FNA(Y) / LET X=X+1 / LET FNA=X / FNEND / PRINT X-FNA(1)";
    assert_eq!(hazards_in(call, Lee72), [(50, "order")]);
}

#[test]
fn a_choice_that_changes_nothing_is_no_hazard() {
    for statements in [
        "LET T(2)=7 / LET T(3)=7 / PRINT T(2.5)",
        "IF .1*3=.3 THEN 30 / LET A=1 / PRINT 2",
        "FOR X=0 TO 1 STEP .1 / NEXT X / PRINT \"A\"",
        "LET A=INT(.7*10) / PRINT SGN(A)",
        "PRINT RND+RND",
        "RANDOMIZE / IF RND<.5 THEN 40 / PRINT 1",
        "LET A=.1 / IF -A=-1E-1 THEN 40 / PRINT 1 / PRINT A-.1;SIN(0);LOG(1)",
        "PRINT 1/3;2^10;SQR(2) / READ X",
    ] {
        assert_eq!(answer(statements).verdict, Portable::Portable, "{statements}");
    }
}

#[test]
fn a_harmless_parting_is_not_blamed_for_a_later_difference() {
    // Whether the loop makes a pass for 3 changes nothing.
    let statements =
        "FOR X=0 TO 3 STEP .1 / IF X>2.55 THEN 40 / LET M=X / NEXT X / IF M>=2.5 THEN 70 / PRINT 1";
    assert_eq!(hazards_in(statements, Dialect::Ecma55), [(50, "comparison")]);
}

#[test]
fn layout_and_rnd_are_notes() {
    let answer = answer("PRINT 1,2 / PRINT RND / PRINT TAB(2.5);\"A\" / PRINT TAB(73);\"B\"");
    let notes: Vec<_> = answer.notes.iter().map(|it| (it.code.as_str(), it.line)).collect();
    let due = [("zones", 10), ("digits-shown", 20), ("tab", 30), ("rnd", 20)];
    assert_eq!(notes[..4], due.map(|(code, line)| (code, Some(line))));
    assert_eq!((answer.verdict, notes[4].0), (Portable::Portable, "margin"));
}

#[test]
fn what_is_neither_proved_nor_seen_is_undecided_and_named() {
    for (statements, due) in [
        // Bounds cannot show that the two sums are rounded alike.
        ("IF .1+.2=.2+.1 THEN 30 / PRINT 1", (10, "comparison")),
        ("PRINT 1 / INPUT A", (20, "replies")),
        ("GOTO 10", (10, "length")),
        ("PRINT \"A\";SQR(-1)", (10, "unfinished-print")),
    ] {
        let Portability { verdict, unsettled, .. } = answer(statements);
        let named = (unsettled[0].line.unwrap(), unsettled[0].choice);
        assert_eq!((verdict, named), (Portable::Undecided, due), "{statements}");
    }
}

#[test]
fn replies_are_found_for_each_exception_and_are_the_simplest() {
    let found = |statements: &str| {
        let program = load(statements, Dialect::Ecma55);
        let answer = PortabilityCheck::default().for_any_replies(&program);
        assert_ne!(answer.verdict, Portable::Portable);
        answer.hazards.iter().for_each(|hazard| assert_real(hazard, &program));
        let brief = |it: &vdl_basic::conformance::Provoked| {
            format!("{}@{} {}", it.exception.code, it.exception.line.unwrap(), it.replies.join("/"))
        };
        answer.exceptions.unwrap().iter().map(brief).collect::<Vec<_>>()
    };
    assert_eq!(
        found("DIM A(5) / INPUT N / LET A(N)=1 / PRINT 10/(N-3)"),
        ["subscript-range@30 6", "division-by-zero@40 3"]
    );
    assert_eq!(found("INPUT N / PRINT 1/(8*N-1234)"), ["division-by-zero@20 154.25"]);
    assert_eq!(
        found("INPUT A$ / IF A$<>\"YES\" THEN 60 / INPUT X,Y / IF X*3<>201 THEN 60 / PRINT LOG(Y)"),
        ["log-domain@50 \"YES\"/67,0"]
    );
    assert_eq!(found("INPUT N / PRINT N"), [""; 0]);
}

/// What a run shows, less its layout: its characters outside numbers, its numbers, and whether it has
/// a message.
fn shown(output: &str, has_message: bool) -> (String, Vec<f64>, bool) {
    // Under UMass a string of digits may follow an exrad with no space between.
    let number = regex_lite::Regex::new(r"-?(\d+\.?\d*|\.\d+)(E[-+]?0*\d\d?)?").unwrap();
    let numbers = number.find_iter(output).map(|it| it.as_str().parse().unwrap());
    let rest = number
        .replace_all(output, "")
        .replace(|it: char| it.is_whitespace() || "+?".contains(it), "");
    (rest, numbers.collect(), has_message)
}

#[test]
fn on_generated_programs_every_verdict_is_borne_out() {
    let (mut agreed, mut witnessed) = (0, 0);
    for seed in 0..generated_programs() {
        let dialect = Dialect::ALL[seed as usize % 4];
        let sample = match seed / 4 % 2 {
            0 => generate(seed, &Recipe::new(dialect)),
            _ => uncertain_program(seed / 8, dialect).sample,
        };
        let program = Program::load(&sample.program, dialect).unwrap();
        let answer = portable(&program, &sample.replies);
        answer.hazards.iter().for_each(|hazard| assert_real(hazard, &program));
        witnessed += usize::from(answer.verdict == Portable::NotPortable);
        // The implementations have their own values of RND.
        if answer.verdict != Portable::Portable || answer.notes.iter().any(|it| it.code == "rnd") {
            continue;
        }
        agreed += 1;
        let own = State::new(&program).run_on(Script::new(&sample.replies));
        // The special prompt is all the report that a short reply needs, and a bare page has none.
        let is_prompt =
            |it: &Diagnostic| it.requirement.is_some_and(|it| it.id() == "input.ask-for-rest");
        let ours = shown(&own.output, !own.exceptions.iter().all(is_prompt));
        for k in 0..6 {
            let free =
                Free::new(document(dialect), seed * 6 + k).with_bare_page().with_lines_of_72();
            let other = free.run(&sample.program, &sample.replies);
            let theirs = shown(&other.0, !other.1.is_empty());
            let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= 2e-3 * a.abs();
            let agree = (&ours.0, ours.1.len(), ours.2) == (&theirs.0, theirs.1.len(), theirs.2)
                && ours.1.iter().zip(&theirs.1).all(is_near);
            assert!(agree, "{dialect}, {seed}\n{sample}{}{other:?}", own.output);
        }
    }
    println!("{agreed} agreed, and {witnessed} had two runs");
    assert!(agreed.min(witnessed) as u64 * 20 > generated_programs());
}
