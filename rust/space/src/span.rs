//! Ranges of periods.

use std::ops::Range;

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

    /// The periods as indices.
    pub fn periods(self) -> Range<usize> {
        self.start as usize..self.stop as usize
    }
}
