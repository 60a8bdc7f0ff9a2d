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

/// The same, for a text that a console may break anywhere but within a number.
pub(super) fn even_if_broken(text: &str) -> String {
    let pieces =
        masked(text).chars().map(|it| with_any_numbers(&it.to_string())).collect::<Vec<_>>();
    pieces.join(r"\n??")
}

/// A text in which the echo of each of these numbers is whole, where a console has broken it.
pub(super) fn with_whole_echoes(text: &str, numbers: &[u32]) -> String {
    numbers.iter().map(u32::to_string).fold(text.to_owned(), |text, number| {
        let broken = |at: usize| format!("{}\n{}\n", &number[..at], &number[at..]);
        (1..number.len())
            .fold(text, |text, at| text.replacen(&broken(at), &format!("{number}\n"), 1))
    })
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

#[cfg(test)]
mod tests {
    use super::{even_if_broken, with_whole_echoes};

    #[test]
    fn a_question_for_a_seed_is_found_wherever_the_console_breaks_it() {
        let (pattern, asked) = (even_if_broken("SEED (1 TO 99)? 7\n"), "SEED (1 TO 99)? 4591");
        for at in [2, 14, 16, 18] {
            let output = format!("AB{}\n{}\n\n12\n", &asked[..at], &asked[at..]);
            let (question, output) =
                (regex_lite::Regex::new(&pattern).unwrap(), with_whole_echoes(&output, &[4591]));
            assert_eq!(question.replace(&output, ""), "AB\n12\n", "{at}");
        }
    }
}
