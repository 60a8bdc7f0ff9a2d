//! Reading the files that commands name, and writing results.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::exit::{Failure, Outcome};
use crate::analyser::decode;
use crate::conformance::Sample;
use crate::standard::Limit;

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// A path as a word of a command, which cannot be taken for a flag.
pub fn as_argument(path: &Path) -> String {
    match path.to_string_lossy() {
        name if name.starts_with('-') && name != "-" => format!("./{name}"),
        name => name.into_owned(),
    }
}

pub fn unreadable(path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::Unusable(format!("cannot read {}: {cause}", path.display()))
}

pub fn open(path: &Path) -> Outcome<Box<dyn BufRead>> {
    if is_standard_input(path) {
        return Ok(Box::new(BufReader::new(io::stdin())));
    }
    Ok(Box::new(BufReader::new(File::open(path).map_err(|error| unreadable(path, error))?)))
}

/// A file of any size. If it is UTF-16 it is read whole, and decoded.
pub fn open_as_utf8(path: &Path) -> Outcome<Box<dyn BufRead>> {
    let mut file = open(path)?;
    if !matches!(
        file.fill_buf().map_err(|error| unreadable(path, error))?,
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]
    ) {
        return Ok(file);
    }
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes).map_err(|error| unreadable(path, error))?;
    Ok(Box::new(io::Cursor::new(decode(&bytes).map_err(|cause| unreadable(path, cause))?.text)))
}

/// A file's bytes, up to one more than a source file may have.
pub fn bytes(path: &Path) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut limited = open(path)?.take(Limit::SourceSize.most() + 1);
    limited.read_to_end(&mut bytes).map_err(|error| unreadable(path, error))?;
    Ok(bytes)
}

/// All of a file's bytes, if it is no larger than a source file may be.
pub fn whole(path: &Path) -> Outcome<Vec<u8>> {
    let bytes = bytes(path)?;
    match Limit::SourceSize.is_passed_by(bytes.len()) {
        true => Err(unreadable(path, Limit::SourceSize)),
        false => Ok(bytes),
    }
}

/// A file's text, however it was saved.
pub fn text(path: &Path) -> Outcome<String> {
    Ok(decode(&whole(path)?).map_err(|cause| unreadable(path, cause))?.text)
}

/// The text of a saved report, which may be larger than any program.
pub fn report(path: &Path) -> Outcome<String> {
    let mut bytes = Vec::new();
    open(path)?.read_to_end(&mut bytes).map_err(|error| unreadable(path, error))?;
    Ok(decode(&bytes).map_err(|cause| unreadable(path, cause))?.text)
}

/// The files among these paths, and the `.bas` files in the folders among them, at any depth.
pub fn programs_in(paths: &[PathBuf]) -> Outcome<Vec<PathBuf>> {
    let mut found = Vec::new();
    for path in paths {
        if !path.is_dir() {
            found.push(path.clone());
            continue;
        }
        let before = found.len();
        for entry in walkdir::WalkDir::new(path).sort_by_file_name() {
            let file = entry.map_err(|error| unreadable(path, error))?.into_path();
            if file.is_file() && file.extension().is_some_and(|end| end.eq_ignore_ascii_case("bas"))
            {
                found.push(file);
            }
        }
        if found.len() == before {
            return Err(Failure::Usage(format!("there is no .bas file in {}", path.display())));
        }
    }
    Ok(found)
}

/// The replies in `NAME.in` beside a program, if there is such a file.
pub fn replies_for(program: &Path) -> Outcome<Vec<String>> {
    let beside = ["in", "IN"].map(|extension| program.with_extension(extension));
    beside.iter().find(|path| path.is_file()).map_or(Ok(Vec::new()), |path| lines(path))
}

/// The replies in the file that `--input` names, or else those beside the program.
pub fn replies_given(input: Option<&Path>, program: &Path) -> Outcome<Vec<String>> {
    input.map_or_else(|| replies_for(program), lines)
}

fn lines(path: &Path) -> Outcome<Vec<String>> {
    Ok(text(path)?.lines().map(str::to_owned).collect())
}

/// A program, with its replies.
pub fn sample(path: &Path) -> Outcome<Sample> {
    Ok(Sample::new(text(path)?, &replies_for(path)?))
}

/// Lines, each with its line end.
pub fn joined(lines: &[String]) -> String {
    lines.iter().flat_map(|line| [line, "\n"]).collect()
}

/// Standard output. Once nobody reads it any more, what is written to it is dropped, so that the
/// command can still end with its own status.
pub struct Output {
    stream: BufWriter<io::StdoutLock<'static>>,
    pub is_closed: bool,
}

impl Output {
    pub fn new() -> Self {
        Self { stream: BufWriter::new(io::stdout().lock()), is_closed: false }
    }

    fn unless_closed(
        &mut self,
        act: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        match (!self.is_closed).then(|| act(&mut self.stream)) {
            Some(Err(error)) if error.kind() == io::ErrorKind::BrokenPipe => self.is_closed = true,
            Some(result) => result?,
            None => {}
        }
        Ok(())
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.unless_closed(|stream| stream.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.unless_closed(|stream| stream.flush())
    }
}

pub fn print(text: impl std::fmt::Display) -> Outcome<()> {
    let mut out = Output::new();
    write!(out, "{text}")?;
    Ok(out.flush()?)
}

/// Writes to standard error. If that is closed there is nobody to tell.
pub fn tell(text: impl std::fmt::Display) {
    write!(io::stderr(), "{text}").unwrap_or_default();
}

pub fn print_json(value: &impl Serialize) -> Outcome<()> {
    let mut out = Output::new();
    serde_json::to_writer_pretty(&mut out, value).map_err(io::Error::from)?;
    writeln!(out)?;
    Ok(out.flush()?)
}
