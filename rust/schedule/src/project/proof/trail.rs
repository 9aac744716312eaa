//! The bounds of integer variables, with the order and the cause of every change.

use std::ops::Not;

/// The most cells into which a variable's values are grouped.
const CELLS: i64 = 128;

const NO_EVENT: usize = usize::MAX;

/// `side >= value`. Side `2 * v` is variable `v`, and side `2 * v + 1` is its negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Bound {
    pub side: usize,
    pub value: i64,
}

impl Bound {
    pub fn at_least(variable: usize, value: i64) -> Self {
        Self { side: 2 * variable, value }
    }

    pub fn at_most(variable: usize, value: i64) -> Self {
        Self { side: 2 * variable + 1, value: -value }
    }
}

impl Not for Bound {
    type Output = Self;

    fn not(self) -> Self {
        Self { side: self.side ^ 1, value: 1 - self.value }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Cause {
    /// A decision, or a fact.
    None,
    /// That side plus that lag.
    Link(usize, i64),
    /// That range of the trail's premises.
    Premises(usize, usize),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Event {
    pub bound: Bound,
    pub old: i64,
    pub level: usize,
    pub cause: Cause,
    /// The side's event before this one.
    previous: usize,
}

/// Bounds that all hold, but cannot hold together.
pub(super) type Conflict = Vec<Bound>;

pub(super) struct Trail {
    /// The bound of each side.
    pub values: Vec<i64>,
    pub events: Vec<Event>,
    latest: Vec<usize>,
    premises: Vec<Bound>,
    /// The numbers of events and of premises before each decision.
    decisions: Vec<(usize, usize)>,
    /// For each side: its first cell, its first value, and the log of the values in a cell.
    grids: Vec<(usize, i64, u32)>,
    pub cells: usize,
}

impl Trail {
    /// Variables with these least and greatest values.
    pub fn new(domains: &[(i64, i64)]) -> Self {
        let (mut values, mut grids, mut cells) = (Vec::new(), Vec::new(), 0);
        for &(least, most) in domains {
            let shift = i64::BITS - ((most - least) / CELLS).leading_zeros();
            for first in [least, -most] {
                values.push(first);
                grids.push((cells, first, shift));
                cells += ((most - least) >> shift) as usize + 1;
            }
        }
        let latest = vec![NO_EVENT; values.len()];
        Self { values, events: vec![], latest, premises: vec![], decisions: vec![], grids, cells }
    }

    pub fn least(&self, variable: usize) -> i64 {
        self.values[2 * variable]
    }

    pub fn most(&self, variable: usize) -> i64 {
        -self.values[2 * variable + 1]
    }

    pub fn holds(&self, bound: Bound) -> bool {
        self.values[bound.side] >= bound.value
    }

    pub fn level(&self) -> usize {
        self.decisions.len()
    }

    /// A place in a table of bounds, whose size does not grow with the durations.
    pub fn cell(&self, bound: Bound) -> usize {
        let (cell, first, shift) = self.grids[bound.side];
        cell + ((bound.value - first) >> shift) as usize
    }

    /// Assumes a bound that is still open.
    pub fn decide(&mut self, bound: Bound) {
        self.decisions.push((self.events.len(), self.premises.len()));
        self.push(bound, Cause::None);
    }

    pub fn set(&mut self, bound: Bound, cause: Cause) -> Result<(), Conflict> {
        if self.holds(!bound) {
            return Err(self.reasons(bound, cause).chain([!bound]).collect());
        }
        if !self.holds(bound) {
            self.push(bound, cause);
        }
        Ok(())
    }

    /// Sets a bound that follows from premises which hold.
    pub fn infer(
        &mut self,
        bound: Bound,
        premises: impl IntoIterator<Item = Bound>,
    ) -> Result<(), Conflict> {
        let from = self.premises.len();
        self.premises.extend(premises);
        self.set(bound, Cause::Premises(from, self.premises.len()))
    }

    /// What makes `bound` hold, given the cause of it or of a stronger one.
    pub fn reasons(&self, bound: Bound, cause: Cause) -> impl Iterator<Item = Bound> {
        let (link, range) = match cause {
            Cause::None => (None, 0..0),
            Cause::Link(side, lag) => (Some(Bound { side, value: bound.value - lag }), 0..0),
            Cause::Premises(from, to) => (None, from..to),
        };
        link.into_iter().chain(self.premises[range].iter().copied())
    }

    /// The event since which a bound has held. `None` if it holds whatever was decided.
    pub fn origin(&self, bound: Bound) -> Option<usize> {
        let mut index = self.latest[bound.side];
        loop {
            let event = self.events.get(index).filter(|event| event.level > 0)?;
            if event.old < bound.value {
                return Some(index);
            }
            index = event.previous;
        }
    }

    /// Keeps only the first `level` decisions.
    pub fn undo(&mut self, level: usize) {
        let Some(&(events, premises)) = self.decisions.get(level) else { return };
        for event in self.events.drain(events..).rev() {
            self.values[event.bound.side] = event.old;
            self.latest[event.bound.side] = event.previous;
        }
        self.premises.truncate(premises);
        self.decisions.truncate(level);
    }

    fn push(&mut self, bound: Bound, cause: Cause) {
        let (old, previous) = (self.values[bound.side], self.latest[bound.side]);
        self.values[bound.side] = bound.value;
        self.latest[bound.side] = self.events.len();
        self.events.push(Event { bound, old, level: self.level(), cause, previous });
    }
}
