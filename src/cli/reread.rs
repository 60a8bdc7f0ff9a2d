//! Reading a file for a second time, even if it is a pipe.

use std::cell::RefCell;
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::path::Path;

use tempfile::SpooledTempFile;

use super::exit::Outcome;
use super::files;

/// So many bytes of a pipe are kept in memory. More go to a temporary file.
const IN_MEMORY: usize = 16 << 20;

pub struct Reread<'a> {
    path: &'a Path,
    /// Unless the file can be opened again.
    pipe: Option<RefCell<Pipe>>,
}

struct Pipe {
    rest: Box<dyn BufRead>,
    /// What has been read from it.
    kept: SpooledTempFile,
}

impl<'a> Reread<'a> {
    pub fn open(path: &'a Path) -> Outcome<Self> {
        let is_pipe = files::is_standard_input(path) || !path.is_file();
        let rest = is_pipe.then(|| files::open_as_utf8(path)).transpose()?;
        let pipe = rest.map(|rest| Pipe { rest, kept: SpooledTempFile::new(IN_MEMORY) });
        Ok(Self { path, pipe: pipe.map(RefCell::new) })
    }

    /// The file from its start, as UTF-8. Earlier readers of it must be done with.
    pub fn reader(&self) -> Outcome<Box<dyn BufRead + '_>> {
        let Some(pipe) = &self.pipe else { return files::open_as_utf8(self.path) };
        pipe.borrow_mut().kept.rewind().map_err(|error| files::unreadable(self.path, error))?;
        Ok(Box::new(BufReader::new(PipeReader(pipe))))
    }
}

struct PipeReader<'a>(&'a RefCell<Pipe>);

impl Read for PipeReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Pipe { rest, kept } = &mut *self.0.borrow_mut();
        let mut length = kept.read(buffer)?;
        if length == 0 {
            length = rest.read(buffer)?;
            kept.write_all(&buffer[..length])?;
        }
        Ok(length)
    }
}
