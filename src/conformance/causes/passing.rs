//! The programs that have been seen to pass. What they have is not by itself the cause of a failure.

use std::collections::VecDeque;

use crate::conformance::programs::{Trait, Traits};
use crate::standard::Requirements;

/// How many of the latest are kept.
const MOST: usize = 2_000;

#[derive(Debug, Default)]
pub(super) struct Passing {
    /// The traits of each, and whether its layout was right too.
    latest: VecDeque<(Traits, bool)>,
    /// The rules of all that have run to their ends with no message.
    pub accepted: Requirements,
}

impl Passing {
    pub fn add(&mut self, traits: Traits, has_right_layout: bool) {
        self.latest.truncate(MOST);
        self.latest.push_front((traits, has_right_layout));
    }

    /// Those that tell against a fault of layout, or against one of another kind.
    pub fn against(&self, is_of_layout: bool) -> impl Iterator<Item = &Traits> + Clone {
        self.latest.iter().filter(move |(_, is_right)| *is_right || !is_of_layout).map(|(it, _)| it)
    }

    pub fn has(&self, wanted: Trait, is_of_layout: bool) -> bool {
        self.against(is_of_layout).any(|traits| traits.contains(wanted))
    }
}
