//! Clauses 15 to 17: INPUT, READ and DATA.

use proptest::prelude::*;
use vdl_basic::conformance::strategies::{numerals, replies};
use vdl_basic::{Ending, Profile, Run, Value};

use super::config;
use super::support::{number, reported, run, run_under};

fn reply_to(statements: &str, replies: &[&str]) -> Run {
    run_under(statements, &Profile::default(), replies)
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn input_assigns_in_order_just_as_read_does((variables, reply) in replies()) {
        let (typed, read) = (reply_to(&format!("INPUT {variables}"), &[&reply]), run(&format!("READ {variables} / DATA {reply}")));
        prop_assert!(typed.exceptions.is_empty() && typed.state.variables().count() > 0);
        prop_assert!(typed.state.variables().eq(read.state.variables()));
    }

    #[test]
    fn input_validated_first_so_a_refused_reply_changes_nothing(
        (variables, reply) in replies(),
        spoiler in "|,X|,\"1\"|,1E999|,1,2|,|,\"|,1 2",
    ) {
        let run = reply_to(&format!("INPUT {variables},Z"), &[&format!("{reply}{spoiler}")]);
        prop_assert!(reported(&run.exceptions).into_iter().eq(["bad-reply@10", "input-exhausted@10"]));
        prop_assert_eq!(run.state.variables().count(), 0);
    }

    #[test]
    fn input_ask_again_once_for_each_fault(faults in 0..6_usize) {
        let run = reply_to("INPUT A / INPUT B", &[vec!["X"; faults], vec!["7", "8"]].concat());
        prop_assert_eq!((run.output, run.exceptions.len()), ("? ".repeat(faults + 2), faults));
        prop_assert_eq!((number(&run.state, "A"), number(&run.state, "B")), (7.0, 8.0));
    }

    #[test]
    fn read_number_gives_the_value_that_is_written(sign in "[+-]?", numeral in numerals()) {
        let datum = format!("{sign}{numeral}");
        let state = run(&format!("READ A / RESTORE / READ A$ / DATA {datum}")).state;
        prop_assert_eq!(number(&state, "A"), datum.parse::<f64>().unwrap());
        prop_assert!(datum.len() > 18 || state.variable("A$") == Some(Value::String(datum.into())));
    }

    #[test]
    fn restore_rewinds_like_a_pointer(actions in prop::collection::vec(prop::bool::weighted(0.75), 1..14)) {
        let (mut pointer, mut expected, mut ending) = (0, String::new(), Ending::End);
        for reads in &actions {
            pointer = if *reads { pointer + 1 } else { 0 };
            if pointer > 4 {
                ending = Ending::Fatal;
                break;
            }
            expected += &if *reads { format!(" {pointer} \n") } else { String::new() };
        }
        let lines: Vec<&str> = actions.iter().map(|reads| if *reads { "READ A / PRINT A" } else { "RESTORE" }).collect();
        let run = run(&format!("{} / DATA 1,2,3,4", lines.join(" / ")));
        prop_assert_eq!((run.output, run.ending), (expected, ending));
    }
}
