//! Why an implementation fails: which rule to name, and the smallest program that shows it.

mod attribution;
mod climb;
mod edits;
mod experiments;
mod inquiry;
mod learnt;
mod likeliest;
mod meetings;
mod shrink;
mod signatures;

pub(crate) use attribution::Tried;
pub use experiments::Shrunk;
pub(crate) use inquiry::Inquiry;
pub(crate) use learnt::{Fault, Learnt};
pub(crate) use likeliest::with_likeliest;
pub(crate) use signatures::{SignatureId, Signatures};

use super::judge::{Judge, Judgement, Latitude, Limits, Observation, Sample};

/// Judges what was seen of one run of a program.
///
/// ```
/// use vdl_basic::conformance::{Latitude, Observation, Sample, Verdict, judge};
/// use vdl_basic::Dialect;
///
/// let sample = Sample::new("10 PRINT 2/3\n20 END", &[""; 0]);
/// let verdict = |output| judge(&sample, &Observation::of_output(output), &Latitude::any(Dialect::Ecma55)).verdict;
/// assert_eq!(verdict(" .666667 \n"), Verdict::Conforms);
/// assert_eq!(verdict(" .66666666667 \n"), Verdict::Conforms);
/// assert_eq!(verdict(" 0.666667 \n"), Verdict::Violates);
/// ```
pub fn judge(sample: &Sample, observation: &Observation, latitude: &Latitude) -> Judgement {
    judge_within(sample, observation, latitude, Limits::default())
}

pub(crate) fn judge_within(
    sample: &Sample,
    observation: &Observation,
    latitude: &Latitude,
    limits: Limits<'_>,
) -> Judgement {
    with_likeliest(
        Judge::new(sample, latitude, limits.fitted_to(observation)).judge(observation),
        latitude.dialect(),
    )
}
