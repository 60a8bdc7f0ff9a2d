//! Taking out of every run what an implementation prints whatever the program.

use std::io;

use super::Implementation;
use super::noise::{Noise, after_like, before_like};
use crate::conformance::judge::{Observation, Sample};

/// What the simplest program prints. It has six characters, which every dialect allows.
const GREETING: &str = "VDL OK";

/// An implementation less what it prints for every program: a banner, a farewell, a log.
pub(crate) struct Trimmed<'a> {
    inner: &'a dyn Implementation,
    banner: String,
    farewell: String,
    noise: Noise,
    /// What came of the simplest program, if not its greeting.
    pub failure: Option<Observation>,
}

impl<'a> Trimmed<'a> {
    pub fn new(inner: &'a dyn Implementation) -> io::Result<Self> {
        let seen =
            inner.run(&Sample::new(format!("10 PRINT \"{GREETING}\"\n20 END\n"), &[""; 0]))?;
        let mut rows = seen.output.split_inclusive('\n');
        let banner: String = rows.by_ref().take_while(|row| row.trim() != GREETING).collect();
        if banner.len() == seen.output.len() || seen.is_cut_short() {
            let (banner, farewell, noise) = Default::default();
            return Ok(Self { inner, banner, farewell, noise, failure: Some(seen) });
        }
        // Blank rows are more likely a fault of PRINT than a banner.
        let [banner, farewell] = [banner, rows.collect()]
            .map(|text| if text.trim().is_empty() { String::new() } else { text });
        let mut noise = Noise::default();
        noise.learn(&seen.messages.unwrap_or_default());
        Ok(Self { inner, banner, farewell, noise, failure: None })
    }

    /// Whether even the simplest program gets messages.
    pub fn is_noisy(&self) -> bool {
        !self.noise.is_empty()
    }
}

impl Implementation for Trimmed<'_> {
    fn run(&self, sample: &Sample) -> io::Result<Observation> {
        let seen = self.inner.run(sample)?;
        let output = after_like(&seen.output, &self.banner).unwrap_or(&seen.output);
        let output = before_like(output, &self.farewell).unwrap_or(output).to_owned();
        let messages = seen.messages.map(|all| self.noise.taken_from(&all, &sample.program));
        Ok(Observation { output, messages, ..seen })
    }

    fn let_time_pass(&self) {
        self.inner.let_time_pass();
    }
}
