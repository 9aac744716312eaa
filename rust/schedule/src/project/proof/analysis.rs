//! First-UIP learning: traces a conflict to a nogood with one bound of the last decision level.

use std::cmp::Reverse;

use super::nogoods::Nogood;
use super::trail::{Bound, Cause, Conflict, Trail};

const UNUSED: i64 = i64::MIN;

/// How many causes deep a bound is followed, to see whether the others imply it.
const DEPTH: usize = 3;

pub(super) struct Analysis {
    /// By event of the last level: the value for which it is to blame.
    blamed: Vec<i64>,
    /// By side: its value in the nogood.
    kept: Vec<i64>,
}

impl Analysis {
    pub fn new(trail: &Trail) -> Self {
        Self { blamed: Vec::new(), kept: vec![UNUSED; trail.values.len()] }
    }

    /// The nogood, latest bound first, and the level at which it rules that bound out.
    /// `None` if no decision is to blame. Every bound on the way is shown to `involved`.
    pub fn learn(
        &mut self,
        mut reasons: Conflict,
        trail: &Trail,
        mut involved: impl FnMut(Bound),
    ) -> Option<(Nogood, usize)> {
        let mut index = reasons.iter().filter_map(|&bound| trail.origin(bound)).max()?;
        let (level, mut open, mut sides) = (trail.events[index].level, 0, Vec::new());
        self.blamed.resize(self.blamed.len().max(index + 1), UNUSED);
        let last = loop {
            for bound in reasons.drain(..) {
                let Some(origin) = trail.origin(bound) else { continue };
                let is_recent = trail.events[origin].level == level;
                let value =
                    if is_recent { &mut self.blamed[origin] } else { &mut self.kept[bound.side] };
                match (*value == UNUSED, is_recent) {
                    (true, true) => open += 1,
                    (true, false) => sides.push(bound.side),
                    (false, _) => {}
                }
                *value = bound.value.max(*value);
            }
            while self.blamed[index] == UNUSED {
                index -= 1;
            }
            let event = trail.events[index];
            let bound = Bound { side: event.bound.side, value: self.blamed[index] };
            self.blamed[index] = UNUSED;
            involved(bound);
            open -= 1;
            if open == 0 {
                break bound;
            }
            reasons.extend(trail.reasons(bound, event.cause));
        };
        self.kept[last.side] = last.value;
        let mut earlier = Vec::new();
        for side in sides.into_iter().filter(|&side| side != last.side) {
            let bound = Bound { side, value: self.kept[side] };
            involved(bound);
            self.kept[side] = UNUSED;
            if !self.is_implied(bound, trail, DEPTH) {
                self.kept[side] = bound.value;
                earlier.push((trail.origin(bound).map_or(0, |i| trail.events[i].level), bound));
            }
        }
        earlier.sort_by_key(|&(level, _)| Reverse(level));
        let bounds: Vec<_> = [last].into_iter().chain(earlier.iter().map(|pair| pair.1)).collect();
        bounds.iter().for_each(|bound| self.kept[bound.side] = UNUSED);
        let levels = earlier.chunk_by(|a, b| a.0 == b.0).count();
        Some((Nogood { bounds, levels }, earlier.first().map_or(0, |pair| pair.0)))
    }

    fn is_implied(&self, bound: Bound, trail: &Trail, depth: usize) -> bool {
        if self.kept[bound.side] >= bound.value {
            return true;
        }
        let Some(origin) = trail.origin(bound) else { return true };
        let cause = trail.events[origin].cause;
        depth > 0
            && !matches!(cause, Cause::None)
            && trail.reasons(bound, cause).all(|reason| self.is_implied(reason, trail, depth - 1))
    }
}
