//! Regular expressions for text that may not be quite the same next time.

use regex_lite::escape;

/// A text with each run of digits as one 0, for comparing.
pub(super) fn masked(text: &str) -> String {
    let mut masked = String::with_capacity(text.len());
    for each in text.chars().map(|each| if each.is_ascii_digit() { '0' } else { each }) {
        masked.extend((each != '0' || !masked.ends_with('0')).then_some(each));
    }
    masked
}

/// A pattern for this text with any other numbers in it, which is fit to be written in a file.
pub(super) fn with_any_numbers(text: &str) -> String {
    let piece = |each: char| match each {
        '0' => r"\d+".to_owned(),
        '\n' => r"\n".to_owned(),
        _ if each.is_ascii_control() || each == '\'' => format!(r"\x{:02x}", each as u32),
        '-' | '#' | '&' | '~' => each.to_string(),
        _ => escape(each.encode_utf8(&mut [0; 4])),
    };
    masked(text).chars().map(piece).collect()
}

/// A pattern for two texts that are one thing in two runs. A word that differs may be any word,
/// and so may a path.
pub(super) fn for_both(one: &str, other: &str) -> String {
    let [ones, others] =
        [one, other].map(|text| text.split_inclusive(char::is_whitespace).collect::<Vec<_>>());
    let others = if others.len() == ones.len() { &others } else { &ones };
    let word = |(one, other): (&&str, &&str)| {
        let (word, space) = one.split_at(one.trim_end().len());
        match masked(one) == masked(other) && word.matches('/').count() < 2 {
            true => with_any_numbers(one),
            false => format!(r"\S+{}", with_any_numbers(space)),
        }
    };
    ones.iter().zip(others).map(word).collect()
}

/// How many bytes two texts have in common at their start.
pub(super) fn common_start(one: &str, other: &str) -> usize {
    one.chars().zip(other.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
}

/// Whether a program is most unlikely to print this: it has a small letter, or several capitals.
pub(super) fn is_distinctive(text: &str) -> bool {
    text.contains(char::is_lowercase) || text.matches(char::is_alphabetic).count() >= 5
}
