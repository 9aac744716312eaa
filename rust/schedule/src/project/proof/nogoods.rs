//! Nogoods learned from conflicts: sets of bounds that cannot all hold.

use std::mem::take;

use super::trail::{Bound, Conflict, Event, Trail};

/// The nogoods that are kept at first, and how many more after each purge.
const FIRST_LIMIT: usize = 2000;
const LIMIT_GROWTH: usize = 100;

pub(super) struct Nogood {
    /// The first two are watched: while neither holds, nothing follows.
    pub bounds: Vec<Bound>,
    /// The number of decision levels that it spanned. The fewer, the more use it is.
    pub levels: usize,
}

#[derive(Clone, Copy)]
struct Watch {
    nogood: usize,
    value: i64,
    /// If this holds, the nogood is harmless and need not be read.
    excuse: Bound,
}

pub(super) struct Nogoods {
    all: Vec<Nogood>,
    /// By cell.
    watches: Vec<Vec<Watch>>,
    limit: usize,
}

impl Nogoods {
    pub fn new(trail: &Trail) -> Self {
        Self { all: Vec::new(), watches: vec![Vec::new(); trail.cells], limit: FIRST_LIMIT }
    }

    pub fn add(&mut self, nogood: Nogood, trail: &Trail) {
        if let [first, second, ..] = nogood.bounds[..] {
            for (bound, other) in [(first, second), (second, first)] {
                let watch = Watch { nogood: self.all.len(), value: bound.value, excuse: !other };
                self.watches[trail.cell(bound)].push(watch);
            }
            self.all.push(nogood);
        }
    }

    /// Forgets the worse half if there are too many. Nothing may be decided.
    pub fn purge(&mut self, trail: &Trail) {
        if self.all.len() < self.limit {
            return;
        }
        let mut all = take(&mut self.all);
        all.retain(|nogood| !nogood.bounds.iter().any(|&bound| trail.holds(!bound)));
        all.reverse();
        all.sort_by_key(|nogood| nogood.levels);
        all.truncate(self.limit / 2);
        self.limit += LIMIT_GROWTH;
        self.watches.iter_mut().for_each(Vec::clear);
        all.into_iter().rev().for_each(|nogood| self.add(nogood, trail));
    }

    /// Draws the conclusions from one change.
    pub fn propagate(&mut self, event: Event, trail: &mut Trail) -> Result<(), Conflict> {
        let Bound { side, value: new } = event.bound;
        for cell in trail.cell(Bound { side, value: event.old + 1 })..=trail.cell(event.bound) {
            let mut position = 0;
            while let Some(&watch) = self.watches[cell].get(position) {
                position += 1;
                if trail.holds(watch.excuse) || watch.value > new || watch.value <= event.old {
                    continue;
                }
                let bounds = &mut self.all[watch.nogood].bounds;
                if bounds[0].side == side {
                    bounds.swap(0, 1);
                }
                let excuse = !bounds[0];
                if trail.holds(excuse) {
                    self.watches[cell][position - 1].excuse = excuse;
                } else if let Some(open) = (2..bounds.len()).find(|&i| !trail.holds(bounds[i])) {
                    bounds.swap(1, open);
                    position -= 1;
                    self.watches[cell].swap_remove(position);
                    let moved = Watch { value: bounds[1].value, excuse, ..watch };
                    self.watches[trail.cell(bounds[1])].push(moved);
                } else {
                    trail.infer(excuse, bounds[1..].iter().copied())?;
                }
            }
        }
        Ok(())
    }
}
