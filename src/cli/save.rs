//! Writing files so that nothing is lost: each is written beside itself, and then renamed.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::exit::{Failure, Outcome};

fn unwritable(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| Failure::Unusable(format!("cannot write {}: {error}", path.display()))
}

/// The file that a path leads to through links, which need not be there yet.
fn destination(path: &Path) -> PathBuf {
    let next = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(40).last().unwrap_or_default()
}

/// Whether two paths lead to one file, which need not be there yet.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    let whole = |path: &Path| {
        let path = std::path::absolute(destination(path)).ok()?;
        let resolved =
            |part: &Path| Some(part.canonicalize().ok()?.join(path.strip_prefix(part).ok()?));
        path.ancestors().find_map(resolved)
    };
    whole(one).is_some_and(|it| Some(it) == whole(other))
}

/// A device or a pipe cannot be replaced, and is written as it is.
fn is_special(path: &Path) -> bool {
    path.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir())
}

fn new_file_in(folder: &Path) -> io::Result<NamedTempFile> {
    let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let create = |path: &Path| File::options().write(true).create_new(true).open(path);
    tempfile::Builder::new().prefix(".vdl-basic-").make_in(folder, create)
}

/// Replaces a file or makes it, and its folder if need be. If that fails, the old file stays.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Outcome<()> {
    let replace = || {
        if is_special(path) {
            return fs::write(path, &contents);
        }
        let path = destination(path);
        let folder = path.parent().unwrap_or(&path);
        fs::create_dir_all(folder)?;
        let mut new = new_file_in(folder)?;
        if let Ok(old) = path.metadata() {
            File::options().write(true).open(&path)?;
            new.as_file().set_permissions(old.permissions())?;
        }
        new.as_file_mut().write_all(contents.as_ref())?;
        new.persist(&path).map(drop).map_err(|failed| failed.error)
    };
    replace().map_err(unwritable(path))
}

/// Checks that a file can be written, before the work whose result it is to hold. It leaves nothing.
pub fn check_file(path: &Path) -> Outcome<()> {
    let file = destination(path);
    match file.exists() {
        _ if is_special(path) => Ok(()),
        true => File::options()
            .write(true)
            .open(&file)
            .and_then(|_| can_make_file_in(file.parent().unwrap_or(&file))),
        false => can_make_file_in(file.parent().unwrap_or(&file)),
    }
    .map_err(unwritable(path))
}

/// The same, for a folder that files are to be written in.
pub fn check_folder(path: &Path) -> Outcome<()> {
    can_make_file_in(path).map_err(unwritable(path))
}

fn can_make_file_in(folder: &Path) -> io::Result<()> {
    let is_there =
        |folder: &&Path| folder.symlink_metadata().is_ok() || folder.as_os_str().is_empty();
    // The error names the trial file, which would mean nothing to the user.
    new_file_in(folder.ancestors().find(is_there).unwrap_or(folder))
        .map(drop)
        .map_err(|error| error.kind().into())
}
