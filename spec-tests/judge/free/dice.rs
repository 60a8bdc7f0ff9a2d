//! Seeded chance.

use std::cell::Cell;

/// How often an implementation uses a freedom that it need not use consistently.
#[derive(Clone, Copy, Debug)]
pub enum Habit {
    Never,
    Sometimes,
    Always,
}

/// A SplitMix64 generator.
pub struct Dice(Cell<u64>);

impl Dice {
    /// Starts a sequence that depends on both the seed and the text.
    pub fn new(seed: u64, text: &str) -> Self {
        let mix = |state: u64, byte| Self(Cell::new(state ^ u64::from(byte))).next();
        Self(Cell::new(text.bytes().fold(mix(seed, 0), mix)))
    }

    fn next(&self) -> u64 {
        self.0.set(self.0.get().wrapping_add(0x9E37_79B9_7F4A_7C15));
        let z = self.0.get();
        let z = (z ^ (z >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        z ^ (z >> 31)
    }

    pub fn below(&self, count: usize) -> usize {
        (self.next() % count as u64) as usize
    }

    pub fn one_in(&self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<T: Copy>(&self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    /// A number that is at least 0 and less than 1.
    pub fn fraction(&self) -> f64 {
        (self.next() >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn habit(&self) -> Habit {
        self.pick(&[Habit::Never, Habit::Never, Habit::Sometimes, Habit::Always])
    }

    /// Whether the freedom is used on this occasion.
    pub fn follows(&self, habit: Habit) -> bool {
        match habit {
            Habit::Never => false,
            Habit::Sometimes => self.one_in(2),
            Habit::Always => true,
        }
    }
}
