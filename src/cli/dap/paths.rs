//! How the client names files: by their paths, or by `file:` URIs (RFC 8089).

use std::path::{Path, PathBuf};

use serde::Deserialize;

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum PathFormat {
    Uri,
    /// The protocol allows other formats, and defines none.
    #[default]
    #[serde(other)]
    Path,
}

impl PathFormat {
    /// The file that the client means. A user writes the keys of `launch`, so a path is always taken.
    pub fn read(self, name: &str) -> Result<PathBuf, String> {
        match (self, name.split_once(':')) {
            (Self::Uri, Some((scheme, rest))) if scheme.eq_ignore_ascii_case("file") => {
                local_path(rest).map_err(|cause| format!("the URI `{name}` {cause}"))
            }
            (Self::Uri, Some((scheme, rest))) if scheme.len() > 1 && rest.starts_with("//") => {
                Err(format!("`{name}` is not a `file:` URI"))
            }
            _ => Ok(name.into()),
        }
    }

    /// The client's name for the file with this absolute path.
    pub fn write(self, path: &Path) -> String {
        let path = path.to_string_lossy();
        let Self::Uri = self else { return path.into_owned() };
        let path = path.replace(std::path::MAIN_SEPARATOR, "/");
        let escape = |byte: u8| match byte.is_ascii_alphanumeric() || b"-._~/:".contains(&byte) {
            true => char::from(byte).to_string(),
            false => format!("%{byte:02X}"),
        };
        let escaped: String = path.strip_prefix('/').unwrap_or(&path).bytes().map(escape).collect();
        format!("file:///{escaped}")
    }
}

/// The path in what follows `file:`, or what is wrong with it.
fn local_path(rest: &str) -> Result<PathBuf, &'static str> {
    let path = match rest.strip_prefix("//") {
        Some(after) => after.strip_prefix("localhost").unwrap_or(after),
        None => rest,
    };
    if !path.starts_with('/') {
        return Err("does not give a full path on this computer");
    }
    let path = unescaped(path).ok_or("has a `%` that does not stand for a character in UTF-8")?;
    let has_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
    Ok(path[usize::from(has_drive)..].into())
}

fn unescaped(text: &str) -> Option<String> {
    let (mut bytes, mut plain) = (text.bytes(), Vec::new());
    while let Some(byte) = bytes.next() {
        let mut digit = || char::from(bytes.next()?).to_digit(16);
        plain.push(if byte == b'%' { (digit()? * 16 + digit()?) as u8 } else { byte });
    }
    String::from_utf8(plain).ok()
}
