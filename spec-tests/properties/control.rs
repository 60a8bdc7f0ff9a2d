//! Clauses 12 and 13: control statements and loops.

use proptest::prelude::*;
use vdl_basic::conformance::{Law, Sample};
use vdl_basic::{Dialect, Program, State};

use super::support::{number, numbered, run, run_under};
use super::{config, profiles};

fn quarters(range: std::ops::Range<i32>) -> impl Strategy<Value = f64> {
    range.prop_map(|quarters| f64::from(quarters) / 4.0)
}

fn run_in(dialect: Dialect, statements: &str) -> vdl_basic::Run {
    State::new(&Program::load(numbered(statements), dialect).unwrap()).run(&[])
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn relation_string_equality_is_identity(a in "[AB ]{0,3}", b in "[AB ]{0,3}") {
        let jumps = |relation: &str| run(&format!("LET A$=\"{a}\" / IF A${relation}\"{b}\" THEN 40 / PRINT")).output.is_empty();
        prop_assert_eq!((jumps("="), jumps("<>")), (a == b, a != b));
    }

    #[test]
    fn goto_transfers_along_any_route(route in Just((0..6_usize).collect::<Vec<_>>()).prop_shuffle()) {
        let line_of = |stop: Option<&usize>| stop.map_or(140, |stop| 20 + 20 * stop);
        let next = |stop: usize| line_of(route.iter().skip_while(|each| **each != stop).nth(1));
        let stops: String = (0..6).map(|stop| format!(" / PRINT \"{stop}\"; / GOTO {}", next(stop))).collect();
        let expected: String = route.iter().map(usize::to_string).collect();
        prop_assert_eq!(run(&format!("GOTO {}{stops}", line_of(route.first()))).output, expected + "\n");
    }

    #[test]
    fn on_selects_by_each_dialects_rule(value in quarters(-6..20)) {
        let text = format!("ON {value} GOTO 40,60,80 / PRINT \"0\" / STOP / PRINT \"1\" / STOP / PRINT \"2\" / STOP / PRINT \"3\"");
        let within = |choice: f64| (1.0..=3.0).contains(&choice).then_some(choice);
        let printed = |dialect| run_in(dialect, &text).output.trim().parse::<f64>().ok();
        prop_assert_eq!(printed(Dialect::Ecma55), within((value + 0.5).floor()));
        prop_assert_eq!(printed(Dialect::Umass73), Some(within(value.trunc()).unwrap_or(0.0)));
        prop_assert_eq!(printed(Dialect::Lee72), Some(value.floor().clamp(1.0, 3.0)));
    }

    #[test]
    fn for_repeats_as_its_expansion_does(
        initial in "-?[0-3](\\.[0-9])?|I",
        limit in "-?[0-3](\\.[0-9])?|I\\+2|N",
        increment in "-?(\\.[1-9]|[12])|N",
        body in "REM|LET N=1|LET I=I\\+S",
        profile in profiles(),
    ) {
        let set_up = format!("LET I=1 / LET N=2 / LET S={increment}");
        let block = format!("{set_up} / FOR I={initial} TO {limit} STEP {increment} / PRINT I / {body} / NEXT I / PRINT I");
        let twin = Law::Expansion.twin(&Sample::new(numbered(&block), &[""; 0]), Dialect::Ecma55).unwrap();
        let expansion = Program::load(&twin.program, Dialect::Ecma55).unwrap();
        prop_assert!(!twin.program.contains("FOR"));
        prop_assert_eq!(run_under(&block, &profile, &[]).output, State::with_profile(&expansion, &profile).unwrap().run(&[]).output);
    }

    #[test]
    fn for_last_value_used_and_first_value_not_used_differ_by_a_step(initial in -5..5_i32, limit in -5..9_i32, step in 1..4_usize) {
        let text = format!("LET I=99 / LET C=0 / FOR I={initial} TO {limit} STEP {step} / LET C=C+1 / NEXT I");
        let used: Vec<i32> = (initial..=limit).step_by(step).collect();
        let first_unused = used.last().map_or(initial, |last| last + step as i32);
        for (dialect, expected) in [(Dialect::Ecma55, first_unused), (Dialect::Lee72, first_unused), (Dialect::Umass73, *used.last().unwrap_or(&99))] {
            let state = run_in(dialect, &text).state;
            prop_assert_eq!((number(&state, "I"), number(&state, "C")), (f64::from(expected), used.len() as f64));
        }
    }

    #[test]
    fn for_not_interleaved_means_balanced_brackets(lines in prop::collection::vec((any::<bool>(), "[IJ]"), 1..7)) {
        let mut open = Vec::new();
        let balanced = lines.iter().all(|(opens, name)| match opens {
            true => !open.contains(&name) && { open.push(name); true },
            false => open.pop() == Some(name),
        }) && open.is_empty();
        let statement = |(opens, name): &(bool, String)| if *opens { format!("FOR {name}=1 TO 2") } else { format!("NEXT {name}") };
        let text = numbered(&lines.iter().map(statement).collect::<Vec<_>>().join(" / "));
        prop_assert_eq!(Program::load(text, Dialect::Ecma55).is_ok(), balanced);
    }

    #[test]
    fn for_no_jump_in_from_outside(from in prop::sample::select(vec![0, 2, 4, 6, 8]), to in 0..10_usize) {
        let mut lines = ["REM", "FOR I=1 TO 2", "REM", "FOR J=1 TO 2", "REM", "NEXT J", "REM", "NEXT I", "REM"].map(String::from);
        lines[from] = format!("GOTO {}", (to + 1) * 10);
        let allowed = [2..=7, 4..=5].iter().all(|body| !body.contains(&to) || body.contains(&from));
        prop_assert_eq!(Program::load(numbered(&lines.join(" / ")), Dialect::Ecma55).is_ok(), allowed);
    }
}
