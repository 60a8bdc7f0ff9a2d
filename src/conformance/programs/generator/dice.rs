//! The generator's only source of choice. The lowest throw always picks the simplest option.

use crate::number::Seed;

#[derive(Clone)]
pub(crate) struct Dice(Throws);

#[derive(Clone)]
enum Throws {
    Seeded(Seed),
    /// Given throws, then zeros. Shrinking the tape shrinks what is generated.
    #[cfg(feature = "proptest")]
    Tape(std::vec::IntoIter<u32>),
}

impl Dice {
    pub fn seeded(seed: u64) -> Self {
        Self(Throws::Seeded(Seed(Seed(seed).next_bits())))
    }

    #[cfg(feature = "proptest")]
    pub fn from_tape(tape: Vec<u32>) -> Self {
        Self(Throws::Tape(tape.into_iter()))
    }

    /// A number from 0 to `count - 1`.
    pub fn below(&mut self, count: usize) -> usize {
        let throw = match &mut self.0 {
            Throws::Seeded(seed) => seed.next_bits() >> 32,
            #[cfg(feature = "proptest")]
            Throws::Tape(tape) => tape.next().unwrap_or(0).into(),
        };
        ((throw * count as u64) >> 32) as usize
    }

    pub fn between(&mut self, least: i32, most: i32) -> i32 {
        least + self.below((most - least + 1) as usize) as i32
    }

    /// True about one time in `count`.
    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    pub fn word(&mut self, alphabet: &str, length: i32) -> String {
        (0..length).map(|_| char::from(self.pick(alphabet.as_bytes()))).collect()
    }
}
