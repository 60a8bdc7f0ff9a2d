//! Clauses 7 and 18: variables and arrays.

use std::collections::BTreeMap;

use proptest::prelude::*;
use vdl_basic::{Ending, Value};

use super::config;
use super::support::{number, profile, run, run_under};

proptest! {
    #![proptest_config(config())]

    #[test]
    fn variable_table_element_behaves_like_a_map(
        base in 0..2_u32,
        (rows, columns) in (1..600_u32, 1..600_u32),
        writes in prop::collection::vec((any::<bool>(), any::<u32>(), any::<u32>()), 1..20),
    ) {
        let mut text = format!("OPTION BASE {base} / DIM A({rows},{columns}),B({columns})");
        let mut model = BTreeMap::new();
        for (n, (table, row, column)) in writes.into_iter().enumerate() {
            let (row, column) = (base + row % (rows + 1 - base), base + column % (columns + 1 - base));
            let name = if table { format!("A({row},{column})") } else { format!("B({column})") };
            text += &format!(" / LET {name}={n}");
            model.insert(name, Value::Number(n as f64));
        }
        let state = run(&text).state;
        prop_assert!(model.iter().all(|(name, value)| state.variable(name).as_ref() == Some(value)));
        prop_assert_eq!(state.variables().collect::<BTreeMap<_, _>>(), model);
    }

    #[test]
    fn subscript_rounded_to_the_nearest_integer(hundredths in -50..1050_i32) {
        let state = run(&format!("FOR I=0 TO 10 / LET A(I)=I / NEXT I / LET B=A({hundredths}/100)")).state;
        prop_assert_eq!(number(&state, "B"), f64::from((hundredths + 50) / 100));
    }

    #[test]
    fn dim_bounds_and_option_base_set_the_range(base in 0..2_i32, bounds in (1..5_i32, 1..5_i32), at in (-1..7_i32, -1..7_i32)) {
        let inside = (base..=bounds.0).contains(&at.0) && (base..=bounds.1).contains(&at.1);
        for statement in [format!("LET A{at:?}=1"), format!("LET B=A{at:?}")] {
            let run = run(&format!("OPTION BASE {base} / DIM A{bounds:?} / {statement}"));
            prop_assert_eq!(run.ending, if inside { Ending::End } else { Ending::Fatal });
        }
    }

    #[test]
    fn variable_undefined_reported_only_where_unassigned(set in 0..4_i32, got in 0..4_i32) {
        let run = run_under(&format!("LET A({set})=0 / LET B=A({got})"), &profile("minimal"), &[]);
        prop_assert_eq!(run.ending == Ending::End, set == got);
    }
}
