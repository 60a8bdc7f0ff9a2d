//! Taking out of every run what an implementation prints whatever the program.

use std::io;

use super::Implementation;
use crate::conformance::judge::{Observation, Sample};

/// What the simplest program prints.
const GREETING: &str = "VDL GREETING";

/// An implementation less what it prints for every program: a banner, a farewell, a notice.
pub(crate) struct Trimmed<'a> {
    inner: &'a dyn Implementation,
    banner: String,
    farewell: String,
    notices: String,
    /// What came of the simplest program, if not its greeting.
    pub failure: Option<Observation>,
}

impl<'a> Trimmed<'a> {
    pub fn new(inner: &'a dyn Implementation) -> io::Result<Self> {
        let seen =
            inner.run(&Sample::new(format!("10 PRINT \"{GREETING}\"\n20 END\n"), &[""; 0]))?;
        let mut rows = seen.output.split_inclusive('\n');
        let banner: String = rows.by_ref().take_while(|row| row.trim() != GREETING).collect();
        if banner.len() == seen.output.len() || seen.trouble.is_some() {
            let (banner, farewell, notices) = Default::default();
            return Ok(Self { inner, banner, farewell, notices, failure: Some(seen) });
        }
        // Blank rows are more likely a fault of PRINT than a banner.
        let [banner, farewell] = [banner, rows.collect()]
            .map(|text| if text.trim().is_empty() { String::new() } else { text });
        Ok(Self {
            inner,
            banner,
            farewell,
            notices: seen.messages.unwrap_or_default(),
            failure: None,
        })
    }
}

impl Implementation for Trimmed<'_> {
    fn run(&self, sample: &Sample) -> io::Result<Observation> {
        let seen = self.inner.run(sample)?;
        let output = seen.output.strip_prefix(&self.banner).unwrap_or(&seen.output);
        let output = output.strip_suffix(&self.farewell).unwrap_or(output).to_owned();
        let is_new =
            |line: &&str| !self.notices.lines().any(|notice| notice == line.trim_end_matches('\n'));
        Ok(Observation {
            output,
            messages: seen.messages.map(|all| all.split_inclusive('\n').filter(is_new).collect()),
            ..seen
        })
    }

    fn let_time_pass(&self) {
        self.inner.let_time_pass();
    }
}
