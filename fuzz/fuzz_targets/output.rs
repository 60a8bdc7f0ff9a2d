//! Any text as the output of a generated program. Two bytes choose the program and the place.

#![no_main]

use vdl_basic::conformance::{
    Implementation, Latitude, Observation, Recipe, Reference, generate, judge,
};
use vdl_basic::{Dialect, Profile};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [seed, place, text @ ..] = bytes else { return };
    let dialect = Dialect::ALL[usize::from(*seed) % Dialect::ALL.len()];
    let mut recipe = Recipe::new(dialect);
    recipe.size = 3;
    let sample = generate(u64::from(*seed), &recipe);

    // The text goes into the right output, so that the judge reads some way before it meets it.
    let mut output = Reference::new(dialect, Profile::default()).run(&sample).unwrap().output;
    let at = output.floor_char_boundary(usize::from(*place));
    output.insert_str(at, &String::from_utf8_lossy(text));
    judge(&sample, &Observation::of_output(output), &Latitude::any(dialect));
});
