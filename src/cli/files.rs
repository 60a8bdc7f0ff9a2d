//! Reading the files that commands name, and writing results.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::Path;

use serde::Serialize;

use super::exit::{Failure, Outcome};
use crate::analyser::decode;
use crate::standard::Limit;

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn unreadable(path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::Usage(format!("cannot read {}: {cause}", path.display()))
}

pub fn open(path: &Path) -> Outcome<Box<dyn BufRead>> {
    if is_standard_input(path) {
        return Ok(Box::new(BufReader::new(io::stdin())));
    }
    Ok(Box::new(BufReader::new(File::open(path).map_err(|error| unreadable(path, error))?)))
}

/// A file's bytes, up to one more than a source file may have.
pub fn bytes(path: &Path) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut limited = open(path)?.take(Limit::SourceSize.most() + 1);
    limited.read_to_end(&mut bytes).map_err(|error| unreadable(path, error))?;
    Ok(bytes)
}

/// A file's text, however it was saved.
pub fn text(path: &Path) -> Outcome<String> {
    let bytes = bytes(path)?;
    if Limit::SourceSize.is_passed_by(bytes.len()) {
        return Err(unreadable(path, Limit::SourceSize));
    }
    Ok(decode(&bytes).map_err(|cause| unreadable(path, cause))?.text)
}

pub fn print(text: impl std::fmt::Display) -> Outcome<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    write!(out, "{text}")?;
    Ok(out.flush()?)
}

pub fn print_json(value: &impl Serialize) -> Outcome<()> {
    print(serde_json::to_string_pretty(value)? + "\n")
}
