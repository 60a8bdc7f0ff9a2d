//! Testing a clause of your own choosing as a property.
//!
//! ECMA-55 16.4 and 11.4 together imply that reading a datum is the same as assigning it as a
//! constant. Run this with `cargo run --example own_clause --features proptest`.

use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use vdl_basic::conformance::{exercised, strategies};
use vdl_basic::{Dialect, Program, Requirement, State};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    TestRunner::default().run(&strategies::numerals(), |numeral| {
        let text = format!("10 READ A\n20 LET B={numeral}\n30 DATA {numeral}\n40 END\n");
        let start = State::new(&Program::load(text, Dialect::Ecma55)?);

        // The program does reach the rule under test, and the rule holds.
        prop_assert!(exercised(start.clone(), &[""; 0]).contains(Requirement::ReadNumber));
        let end = start.run(&[]).state;
        prop_assert_eq!(end.variable("A"), end.variable("B"));
        Ok(())
    })?;
    println!("READ gives a numeral the same value as LET does.");
    Ok(())
}
