//! Files as people save them: byte-order marks, UTF-16, any line ends, a final Ctrl-Z.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

/// The text of a file, with `\n` for every kind of line end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Decoded {
    pub text: String,
    /// Whether the bytes were not UTF-8, and so were taken to be Windows-1252.
    pub guessed: bool,
}

/// Why a file is not text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum NotText {
    #[error(
        "the file is full of NUL bytes: it is UTF-16 without a byte-order mark, UTF-32 or not text; save it as UTF-8"
    )]
    Nul,
    #[error("the file starts with the byte-order mark of {0}, but the rest is not {0}")]
    Damaged(&'static str),
}

pub(crate) fn decode(bytes: &[u8]) -> Result<Decoded, NotText> {
    let marked = Encoding::for_bom(bytes);
    let (encoding, mark_length) = marked.unwrap_or((UTF_8, 0));
    let mut body = &bytes[mark_length..];
    if encoding != UTF_8 && body.len() % 2 == 1 {
        // A copy command adds one byte of Ctrl-Z whatever the encoding.
        body = body.strip_suffix(b"\x1A").unwrap_or(body);
    }
    // `encoding_rs` first asks what the processor can do, which is slow in a virtual machine.
    let exact = match encoding == UTF_8 {
        true => str::from_utf8(body).ok().map(Cow::Borrowed),
        false => encoding.decode_without_bom_handling_and_without_replacement(body),
    };
    let guessed = exact.is_none();
    let text = match exact {
        Some(text) => text,
        None if marked.is_some() => return Err(NotText::Damaged(encoding.name())),
        None => WINDOWS_1252.decode_without_bom_handling(body).0,
    };
    if text.bytes().filter(|byte| *byte == 0).count() * 4 > text.len() {
        return Err(NotText::Nul);
    }
    let text = match text.trim_end_matches(['\r', '\n']).strip_suffix('\x1A') {
        Some(before) => before.trim_end_matches('\x1A'),
        None => &text,
    };
    let text = match text.contains('\r') {
        true => text.replace("\r\n", "\n").replace('\r', "\n"),
        false => text.to_owned(),
    };
    Ok(Decoded { text, guessed })
}
