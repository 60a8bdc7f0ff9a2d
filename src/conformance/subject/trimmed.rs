//! Taking out of every run what an implementation prints whatever the program.

use std::io;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use super::Implementation;
use super::noise::{Noise, after_like, before_like};
use super::steadiness::Steadiness;
use crate::conformance::judge::{Observation, Sample};

/// What the simplest program prints. It has six characters, which every dialect allows.
const GREETING: &str = "VDL OK";

/// An implementation less what it prints for every program: a banner, a farewell, a log.
pub(crate) struct Trimmed<'a> {
    inner: &'a dyn Implementation,
    banner: String,
    farewell: String,
    noise: Noise,
    /// The milliseconds of the longest run that has ended by itself.
    slowest: AtomicU64,
    /// What came of the simplest program, if not its greeting.
    pub failure: Option<Observation>,
    pub steadiness: Steadiness,
}

impl<'a> Trimmed<'a> {
    pub fn new(inner: &'a dyn Implementation) -> io::Result<Self> {
        let sample = Sample::new(format!("10 PRINT \"{GREETING}\"\n20 END\n"), &[""; 0]);
        let steadiness = Steadiness::default();
        let rows = |seen: &Observation| {
            let greeting = seen.output.lines().position(|row| row.trim() == GREETING);
            (greeting, seen.messages.as_deref().map(|all| all.lines().count()))
        };
        let seen = steadiness.agree(inner, &sample, rows)?;
        let mut rows = seen.output.split_inclusive('\n');
        let banner: String = rows.by_ref().take_while(|row| row.trim() != GREETING).collect();
        if banner.len() == seen.output.len() || seen.is_cut_short() {
            let (banner, farewell, noise, slowest) = Default::default();
            return Ok(Self {
                inner,
                banner,
                farewell,
                noise,
                slowest,
                failure: Some(seen),
                steadiness,
            });
        }
        // Blank rows are more likely a fault of PRINT than a banner.
        let [banner, farewell] = [banner, rows.collect()]
            .map(|text| if text.trim().is_empty() { String::new() } else { text });
        let mut noise = Noise::default();
        noise.learn(&seen.messages.unwrap_or_default());
        Ok(Self {
            inner,
            banner,
            farewell,
            noise,
            slowest: AtomicU64::default(),
            failure: None,
            steadiness,
        })
    }

    /// A time limit with room to spare for a program like those that have run so far.
    pub fn ample_time(&self) -> Duration {
        Duration::from_millis(100 + 2 * self.slowest.load(Ordering::Relaxed))
    }

    /// Whether even the simplest program gets messages.
    pub fn is_noisy(&self) -> bool {
        !self.noise.is_empty()
    }

    /// What comes of a program that is not judged, once its runs agree.
    pub fn run_until_agreed(&self, sample: &Sample) -> io::Result<Observation> {
        self.steadiness.agree(self, sample, |seen| (seen.output.clone(), seen.has_message()))
    }

    /// Runs a program that is much longer than the others, so that its time says nothing of theirs.
    pub fn run_apart(&self, sample: &Sample) -> io::Result<Observation> {
        Ok(self.trim(sample, self.inner.run(sample)?))
    }

    fn trim(&self, sample: &Sample, seen: Observation) -> Observation {
        let output = after_like(&seen.output, &self.banner).unwrap_or(&seen.output);
        let output = before_like(output, &self.farewell).unwrap_or(output).to_owned();
        let messages = seen.messages.map(|all| self.noise.taken_from(&all, &sample.program));
        Observation { output, messages, ..seen }
    }
}

impl Implementation for Trimmed<'_> {
    fn run(&self, sample: &Sample) -> io::Result<Observation> {
        self.run_within(sample, Duration::MAX)
    }

    fn run_within(&self, sample: &Sample, limit: Duration) -> io::Result<Observation> {
        let started = Instant::now();
        let seen = self.inner.run_within(sample, limit)?;
        if !seen.is_cut_short() {
            self.slowest.fetch_max(started.elapsed().as_millis() as u64, Ordering::Relaxed);
        }
        Ok(self.trim(sample, seen))
    }

    fn run_patiently(&self, sample: &Sample) -> io::Result<Observation> {
        Ok(self.trim(sample, self.inner.run_patiently(sample)?))
    }

    fn time_limit(&self) -> Option<Duration> {
        self.inner.time_limit()
    }

    fn let_time_pass(&self) {
        self.inner.let_time_pass();
    }
}
