//! The library's other jobs, in this process and on one core.

use vdl_basic::conformance::{
    Campaign, Examiner, Latitude, Observation, Recipe, Reference, Sample, Verdict, generate, judge,
};
use vdl_basic::trace::{Level, Recorder};
use vdl_basic::{Dialect, Profile, Program, Script, State};

use super::clock::best;

const DIALECT: Dialect = Dialect::Ecma55;

pub fn loading() {
    let mut recipe = Recipe::new(DIALECT);
    recipe.size = Recipe::LARGEST;
    let text = generate(1, &recipe).program;
    let (lines, time) = (text.lines().count(), best(|| Program::load(&text, DIALECT).unwrap()));
    println!("{lines} generated lines: {:.0} lines/s", lines as f64 / time);
}

pub fn tracing() {
    const RECORDS: usize = 200_000;
    let program = Program::load(include_str!("workloads/mandel.bas"), DIALECT).unwrap();
    for level in [Level::Statement, Level::Instruction] {
        let time = best(|| {
            let records = Recorder::new(State::new(&program), level, Script::default());
            records
                .take(RECORDS)
                .map(|each| serde_json::to_vec(&each).unwrap().len())
                .sum::<usize>()
        });
        println!("{level:?} level, as JSON Lines: {:.0} records/s", RECORDS as f64 / time);
    }
}

pub fn judging() {
    let reference = Reference::new(DIALECT, Profile::default());
    let examiner = Examiner::probing(&reference, DIALECT).unwrap();
    let campaign = Campaign::new(Recipe::new(DIALECT), 1, 1000);
    let time = best(|| examiner.fuzz(&campaign, &|_| Ok(())));
    println!("generated, run and judged: {:.0} programs/s", campaign.count as f64 / time);

    let times = [20_000, 200_000].map(|passes| {
        let program = format!("10 FOR I=1 TO {passes}\n20 PRINT I,I/7\n30 NEXT I\n40 END\n");
        let sample = Sample::new(program, &[""; 0]);
        let output = State::new(&Program::load(&sample.program, DIALECT).unwrap()).run(&[]).output;
        let (seen, latitude) = (Observation::new(output, ""), Latitude::any(DIALECT));
        best(|| assert_eq!(judge(&sample, &seen, &latitude).verdict, Verdict::Conforms))
    });
    println!("judging a run ten times as long: {:.1} times the time", times[1] / times[0]);
}
