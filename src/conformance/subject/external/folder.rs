//! The temporary folder in which one run happens.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::time::{Duration, SystemTime};

use tempfile::TempDir;

use super::command::Named;

/// A larger file has an empty one as its copy.
const LARGEST_COPY: u64 = 16 << 20;
/// What each copy has as the time of its last change, so that a write to it shows.
const UNTOUCHED: Duration = Duration::from_secs(1_000_000_000);

/// A new folder for a run, with copies of these files in it.
pub(super) fn new_folder(copied: &[Named]) -> io::Result<TempDir> {
    let folder = tempfile::Builder::new().prefix("vdl-basic-").tempdir()?;
    for Named { full, inside } in copied {
        let copy = folder.path().join(inside);
        if full.is_dir() {
            fs::create_dir_all(copy)?;
            continue;
        }
        copy.parent().map_or(Ok(()), fs::create_dir_all)?;
        let is_small = full.metadata().is_ok_and(|it| it.len() <= LARGEST_COPY);
        if !is_small || fs::copy(full, &copy).is_err() {
            File::create(&copy)?;
        }
        File::open(&copy)?.set_modified(SystemTime::UNIX_EPOCH + UNTOUCHED).ok();
    }
    Ok(folder)
}

/// A text in which the files of a run have their bare names, so that two runs can be compared.
pub(super) fn without_folder(text: &str, folder: &Path) -> String {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    if !text.contains(&*name) {
        return text.to_owned();
    }
    let spellings = folder.canonicalize().into_iter().chain([folder.to_owned()]);
    spellings.fold(text.to_owned(), |text, path| {
        let path = path.to_string_lossy();
        text.replace(&format!("{path}{}", std::path::MAIN_SEPARATOR), "").replace(&*path, ".")
    })
}

/// Whether the copy of a file has been written to, or that of a folder has had something put in it.
pub(super) fn is_changed(file: &Named, folder: &Path) -> bool {
    let copy = folder.join(&file.inside);
    match file.full.is_dir() {
        // The folder of the run itself has the program in it.
        true => fs::read_dir(&copy).map_or(true, |entries| {
            entries.count() > usize::from(file.inside.as_os_str().is_empty())
        }),
        false => !copy
            .metadata()
            .and_then(|it| it.modified())
            .is_ok_and(|time| time == SystemTime::UNIX_EPOCH + UNTOUCHED),
    }
}
