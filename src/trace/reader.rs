//! Reading a trace in JSON Lines, ours or another implementation's.

use std::io::{BufRead, Read};

use super::record::{FORMAT, VERSION};
use super::{Header, Record};

/// The header holds the program, of up to 16 MiB, in which JSON may spell a byte with six.
const LONGEST_LINE: u64 = 128 << 20;

/// Why a trace cannot be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TraceError {
    /// Reading failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The first line is no header.
    #[error(r#"it is not a trace: its first line must be like {{"format":"{FORMAT}","version":{VERSION}}}, in UTF-8"#)]
    NotATrace,
    /// The header has a version that this release does not know.
    #[error("it is a trace of version {0}, and this release reads version {VERSION}")]
    Version(u32),
    /// The trace stops in the middle of this line, or after it and before the run's end.
    #[error("the trace is cut off at line {0}")]
    CutOff(u64),
    /// This line is not what it should be.
    #[error("line {0} of the trace is not valid: {1}")]
    Invalid(u64, String),
}

/// The records of a trace, one at a time.
#[derive(Debug)]
pub struct Reader<R> {
    source: R,
    header: Header,
    line: u64,
    /// Whether the trace may stop here.
    complete: bool,
}

impl<R: BufRead> Reader<R> {
    /// Reads the header.
    ///
    /// # Errors
    /// If there is none, or it is of another format or version.
    pub fn new(source: R) -> Result<Self, TraceError> {
        let mut reader = Self { source, header: Header::default(), line: 0, complete: false };
        let first = reader.next_line()?.unwrap_or_default();
        let first = first.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&first);
        let names_format = first.windows(FORMAT.len()).any(|part| part == FORMAT.as_bytes());
        let loose: serde_json::Value = reader.parse(first).map_err(|error| match names_format {
            true => error,
            false => TraceError::NotATrace,
        })?;
        match loose["version"].as_u64().filter(|_| loose["format"] == FORMAT) {
            None => return Err(TraceError::NotATrace),
            Some(version) if version == u64::from(VERSION) => {}
            Some(version) => {
                return Err(TraceError::Version(version.try_into().unwrap_or(u32::MAX)));
            }
        }
        reader.header = reader.parse(first)?;
        reader.complete = reader.header.narrowed || !reader.header.records("ending");
        Ok(reader)
    }

    /// The first line of the trace.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The next line that is not blank.
    fn next_line(&mut self) -> Result<Option<Vec<u8>>, TraceError> {
        loop {
            let mut line = Vec::new();
            if self.source.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line)? == 0 {
                return Ok(None);
            }
            self.line += 1;
            if !matches!(line.trim_ascii(), b"" | b"\x1A") {
                return Ok(Some(line));
            }
        }
    }

    fn parse<T: serde::de::DeserializeOwned>(&self, line: &[u8]) -> Result<T, TraceError> {
        serde_json::from_slice(line.trim_ascii()).map_err(|error| match error.is_eof() {
            true => TraceError::CutOff(self.line),
            false => {
                TraceError::Invalid(self.line, error.to_string().replace(" at line 1 ", " at "))
            }
        })
    }
}

impl<R: BufRead> Iterator for Reader<R> {
    type Item = Result<Record, TraceError>;

    fn next(&mut self) -> Option<Self::Item> {
        let record: Result<Record, TraceError> = match self.next_line().transpose() {
            Some(line) => line.and_then(|line| self.parse(&line)),
            None if self.complete => return None,
            None => Err(TraceError::CutOff(self.line)),
        };
        self.complete |= record.as_ref().map_or(true, |record| record.ending.is_some());
        Some(record)
    }
}
