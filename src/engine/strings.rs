//! Strings as numbers.
//!
//! BASIC has no operation that makes a string, so a burst meets only those of the program and the
//! replies that variables hold. Each gets a number, and equal strings the same one. Assigning and
//! comparing them is then the same as for numbers. The empty string is 0, as an unassigned one is.

use std::collections::HashMap;
use std::sync::Arc;

pub(super) struct Text {
    pub text: Arc<str>,
    /// In characters.
    pub length: u32,
}

pub(super) struct Strings {
    texts: Vec<Text>,
    numbers: HashMap<Arc<str>, f64>,
    /// How many of the texts are the program's.
    own: usize,
}

impl Strings {
    pub fn new() -> Self {
        let mut strings = Self { texts: Vec::new(), numbers: HashMap::new(), own: 0 };
        strings.number_of_constant(&Arc::default());
        strings
    }

    fn add(&mut self, text: &Arc<str>) -> f64 {
        self.texts.push(Text { text: text.clone(), length: text.chars().count() as u32 });
        (self.texts.len() - 1) as f64
    }

    /// The number of a string that stands in the program.
    pub fn number_of_constant(&mut self, text: &Arc<str>) -> f64 {
        if let Some(number) = self.numbers.get(text) {
            return *number;
        }
        let number = self.add(text);
        self.numbers.insert(text.clone(), number);
        self.own = self.texts.len();
        number
    }

    /// The number of a variable's value, which is most often still `guess`.
    pub fn number_of_value(&mut self, text: &Arc<str>, guess: f64) -> f64 {
        let guess = guess as usize;
        let is_same = |known: &Text| known.text == *text;
        if self.texts.get(guess).is_some_and(is_same) {
            return guess as f64;
        }
        let reply = self.texts[self.own..].iter().position(is_same).map(|n| (self.own + n) as f64);
        self.numbers.get(text).copied().or(reply).unwrap_or_else(|| self.add(text))
    }

    pub fn forget_replies(&mut self) {
        self.texts.truncate(self.own);
    }

    pub fn get(&self, number: f64) -> &Text {
        &self.texts[number as usize]
    }
}
