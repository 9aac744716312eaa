//! Ranges of periods.

use std::ops::Range;

use dsap_search::Random;

/// The periods `start..stop`, counted from 0. May be empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// The first period.
    pub start: u32,
    /// The period after the last.
    pub stop: u32,
}

impl Span {
    /// The periods `start..stop`.
    pub fn new(start: u32, stop: u32) -> Self {
        Self { start, stop }
    }

    /// The number of periods.
    pub fn len(self) -> usize {
        (self.stop - self.start) as usize
    }

    /// Whether it has no period.
    pub fn is_empty(self) -> bool {
        self.start >= self.stop
    }

    /// The periods that both have.
    pub fn overlap(self, other: Self) -> Option<Self> {
        let both = Self::new(self.start.max(other.start), self.stop.min(other.stop));
        (!both.is_empty()).then_some(both)
    }

    /// Whether it has every period of `other`.
    pub fn covers(self, other: Self) -> bool {
        self.start <= other.start && other.stop <= self.stop
    }

    /// All of it, its head, its tail, or a part in between. It must not be empty.
    pub(crate) fn random_part(self, random: &mut Random) -> Self {
        let [a, b] = [(); 2].map(|()| self.start + random.below(self.len()) as u32);
        let start = random.pick(&[self.start, a.min(b)]);
        Self::new(start, random.pick(&[self.stop, a.max(b) + 1]))
    }

    /// The periods as indices.
    pub fn periods(self) -> Range<usize> {
        self.start as usize..self.stop as usize
    }
}
