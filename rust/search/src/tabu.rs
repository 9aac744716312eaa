//! A first-in, first-out tabu list whose length changes when the search stalls.

use std::collections::VecDeque;

use crate::Random;

/// How long moves stay tabu.
#[derive(Clone, Copy, Debug)]
pub struct Tenure {
    /// The least number of steps.
    pub shortest: usize,
    /// The greatest number of steps.
    pub longest: usize,
    /// A new length is drawn after this many steps without a new best.
    pub redraw_after: usize,
}

/// The attributes of recent moves.
#[derive(Debug)]
pub struct TabuList<A> {
    tenure: Tenure,
    length: usize,
    step: usize,
    stalled: usize,
    entries: VecDeque<(usize, A)>,
}

impl<A: PartialEq> TabuList<A> {
    /// An empty list.
    pub fn new(tenure: Tenure, random: &mut Random) -> Self {
        let mut list = Self { tenure, length: 0, step: 0, stalled: 0, entries: VecDeque::new() };
        list.redraw(random);
        list
    }

    /// Whether a recent move forbade `attribute`.
    pub fn contains(&self, attribute: &A) -> bool {
        self.entries.iter().any(|(_, entry)| entry == attribute)
    }

    /// Adds an attribute of the move made in this step.
    pub fn forbid(&mut self, attribute: A) {
        self.entries.push_back((self.step, attribute));
    }

    /// Ends a step, and lets the oldest moves go.
    pub fn end_step(&mut self, found_new_best: bool, random: &mut Random) {
        self.step += 1;
        self.stalled = if found_new_best { 0 } else { self.stalled + 1 };
        if self.stalled > 0 && self.stalled.is_multiple_of(self.tenure.redraw_after) {
            self.redraw(random);
        }
        while self.entries.front().is_some_and(|&(step, _)| self.step - step > self.length) {
            self.entries.pop_front();
        }
    }

    /// The steps since the last new best.
    pub fn stalled(&self) -> usize {
        self.stalled
    }

    fn redraw(&mut self, random: &mut Random) {
        let Tenure { shortest, longest, .. } = self.tenure;
        self.length = shortest + random.below(longest.saturating_sub(shortest) + 1);
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn a_move_is_tabu_for_exactly_its_tenure() {
        let random = &mut Random::new(0, 0);
        let mut list = TabuList::new(Tenure { shortest: 2, longest: 2, redraw_after: 1 }, random);
        list.forbid('a');
        let tabu = [(); 3].map(|()| {
            list.end_step(false, random);
            list.contains(&'a')
        });
        assert_eq!(tabu, [true, true, false]);
    }

    #[test]
    fn the_length_changes_only_while_the_search_stalls() {
        let random = &mut Random::new(0, 0);
        let tenure = Tenure { shortest: 3, longest: 5, redraw_after: 2 };
        let mut list = TabuList::<char>::new(tenure, random);
        let mut lengths = |improving| {
            let steps = (0..60).map(|_| {
                list.end_step(improving, random);
                list.length
            });
            steps.collect::<BTreeSet<_>>()
        };
        assert_eq!(lengths(true).len(), 1);
        assert_eq!(lengths(false), BTreeSet::from([3, 4, 5]));
    }
}
