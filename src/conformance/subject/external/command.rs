//! A command as words, and the user's files that those name.
//!
//! Each run happens in a folder of its own. So a word that names one of the user's files is given
//! as a full path, unless the command writes to that file: then it gets a copy.

use std::path::{Component, Path, PathBuf};

/// A word, or an option with its value after `=`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Word {
    /// All of it, or what comes before the file.
    pub text: String,
    pub file: Option<Named>,
}

/// A file or a folder of the user's that a relative path names.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Named {
    pub full: PathBuf,
    /// Where a copy of it goes, within the folder of a run.
    pub inside: PathBuf,
}

impl Word {
    /// How it is spelled, given the files that are copied.
    pub fn spelled(&self, copied: &[Named]) -> String {
        let path = self.file.as_ref().map(|file| match copied.contains(file) {
            true => Path::new(".").join(&file.inside),
            false => file.full.clone(),
        });
        format!("{}{}", self.text, path.unwrap_or_default().display())
    }
}

/// Splits a command as a POSIX shell would. Where paths have backslashes, those escape nothing.
fn split(command: &str, has_backslash_paths: bool) -> Result<Vec<String>, String> {
    // No path has a NUL, so that can stand in for a backslash.
    let hidden = if has_backslash_paths { command.replace('\\', "\0") } else { command.to_owned() };
    let words = shell_words::split(&hidden)
        .map_err(|error| format!("cannot split `{command}` into words: {error}"))?;
    Ok(words.iter().map(|word| word.replace('\0', "\\")).collect())
}

/// A word as it has to be typed for a shell to leave it as it is.
pub(crate) fn quoted(word: &str) -> String {
    let is_plain = |each: char| each.is_ascii_alphanumeric() || "_-./:,+@=".contains(each);
    match word == "{}" || (!word.is_empty() && !word.starts_with('=') && word.chars().all(is_plain))
    {
        true => word.to_owned(),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}

/// The program that a bare name stands for. On Windows the name may leave out its extension.
pub(super) fn on_path(name: &str) -> Option<PathBuf> {
    let name = Some(name).filter(|name| !name.contains(std::path::is_separator))?;
    std::path::absolute(which::which_global(name).ok()?).ok()
}

/// The words of a command whose relative paths start from `home`.
pub(super) fn words(command: &str, home: &Path) -> Result<Vec<Word>, String> {
    let home = std::path::absolute(home.join(".")).map_err(|error| error.to_string())?;
    let named = |word: &str| {
        let full =
            std::path::absolute(home.join(word)).ok().filter(|_| Path::new(word).is_relative())?;
        let inside =
            Path::new(word).components().filter(|part| matches!(part, Component::Normal(_)));
        (full.is_file() || (word.contains(std::path::is_separator) && full.exists()))
            .then(|| Named { full: full.components().collect(), inside: inside.collect() })
    };
    let resolve = |(n, word): (usize, &String)| {
        let whole = named(word)
            .filter(|_| n > 0 || on_path(word).is_none())
            .map(|file| (String::new(), file));
        let option = || {
            word.split_once('=').and_then(|(name, value)| Some((format!("{name}="), named(value)?)))
        };
        match whole.or_else(|| option().filter(|_| n > 0)) {
            Some((text, file)) => Word { text, file: Some(file) },
            None => Word { text: word.replace("{dir}", &home.to_string_lossy()), file: None },
        }
    };
    let words: Vec<Word> = split(command, cfg!(windows))?.iter().enumerate().map(resolve).collect();
    Some(words).filter(|words| !words.is_empty()).ok_or("the command to run is empty".to_owned())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_path_keeps_its_backslashes_where_they_part_folders() {
        let command = r#"C:\basic\run.exe "\\host\my files\x" 'a\b' {}"#;
        let words = [r"C:\basic\run.exe", r"\\host\my files\x", r"a\b", "{}"];
        assert_eq!(super::split(command, true).unwrap(), words);
        assert_eq!(super::split(r"my\ basic {}", false).unwrap(), ["my basic", "{}"]);
    }
}
