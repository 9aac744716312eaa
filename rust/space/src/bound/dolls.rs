//! Branch and bound over the workspaces, as a Russian doll search.
//!
//! The *doll* of an activity is the relaxation with only that activity and the later ones. The
//! dolls are solved from the last, so each search knows the least that its open rest can cost.

use super::DEEPEST;
use super::budget::Budget;
use super::relaxation::{BARRED, Relaxation, add};
use crate::Place;

/// What it takes to visit a pair, in steps beyond one for each workspace.
const PAIR_STEPS: usize = 6;

/// Gets the workspaces, their relaxed cost and the cutoff. Returns a cutoff that is no higher,
/// or `None` to give up.
pub(super) type Evaluate<'a> = dyn FnMut(&[Place], i64, i64, &mut Budget) -> Option<i64> + 'a;

#[derive(Debug)]
pub(super) struct Dolls<'a> {
    relaxation: &'a Relaxation,
    width: usize,
    /// The optimum of each doll that is solved, and of the empty one.
    optima: Vec<i64>,
    /// The first activity of the largest of them.
    solved: usize,
    /// Rows of what each workspace would cost an activity in pairs with those that are placed,
    /// each followed by its least value.
    rows: Vec<i64>,
    /// Where each activity's current row begins.
    row_of: Vec<usize>,
    places: Vec<Place>,
    cutoff: i64,
    /// The search may end once the cutoff is down to this.
    enough: i64,
}

impl<'a> Dolls<'a> {
    pub fn new(relaxation: &'a Relaxation, width: usize) -> Self {
        let count = relaxation.own.len();
        Self {
            relaxation,
            width,
            optima: vec![0; count + 1],
            solved: count,
            rows: vec![0; width + 1],
            row_of: vec![0; count],
            places: vec![0; count],
            cutoff: 0,
            enough: 0,
        }
    }

    /// The optimum of the largest doll solved.
    pub fn bound(&self) -> i64 {
        self.optima[self.solved]
    }

    /// Solves them all. Gives up early if the small ones already take much of the budget,
    /// and at a doll of more than [`DEEPEST`] activities.
    pub fn solve(&mut self, ceiling: i64, budget: &mut Budget) -> Option<()> {
        while let Some(first) = self.solved.checked_sub(1) {
            (self.places.len() - first <= DEEPEST).then_some(())?;
            let share = (1.0 - first as f64 / self.places.len() as f64).powi(2);
            let (mut bound, evaluate) =
                (self.bound(), &mut |_: &_, cost, _, _: &mut Budget| Some(cost));
            budget.up_to(share, |part| self.raise(first, &mut bound, ceiling, evaluate, part))?;
            (self.optima[first], self.solved) = (bound, first);
        }
        Some(())
    }

    /// Raises `bound` to the least cost that `evaluate` allows for a doll, or else to `ceiling`.
    /// A search with a low cutoff is quick, so the cutoff starts low and grows.
    pub fn raise(
        &mut self,
        first: usize,
        bound: &mut i64,
        ceiling: i64,
        evaluate: &mut Evaluate,
        budget: &mut Budget,
    ) -> Option<()> {
        let mut stride = 1 + ceiling.min(BARRED / 2) / 256;
        while *bound < ceiling {
            let cutoff = ceiling.min(*bound + stride);
            (self.cutoff, self.enough) = (cutoff, *bound);
            self.place(first, 0, 0, evaluate, budget)?;
            *bound = self.cutoff;
            if self.cutoff < cutoff {
                break;
            }
            stride += stride / 2;
        }
        Some(())
    }

    /// Tries each workspace for `activity`. Those placed have cost `paid`, and their pairs will
    /// cost this and the later ones at least `owed`.
    fn place(
        &mut self,
        activity: usize,
        paid: i64,
        owed: i64,
        evaluate: &mut Evaluate,
        budget: &mut Budget,
    ) -> Option<()> {
        let Some(own) = self.relaxation.own.get(activity) else {
            self.cutoff = evaluate(&self.places, paid, self.cutoff, budget)?;
            return Some(());
        };
        let (row, pairs) = (self.row_of[activity], &self.relaxation.pairs[activity]);
        let (owed, rest) = (owed - self.rows[row + self.width], self.optima[activity + 1]);
        budget.spend(self.width + PAIR_STEPS)?;
        for (workspace, &own) in own.iter().enumerate() {
            let paid = paid + add(own, self.rows[row + workspace]);
            let room = self.cutoff - paid - rest;
            if owed >= room || self.cutoff <= self.enough {
                continue;
            }
            let (mut owed, mut added) = (owed, 0);
            while added < pairs.len() && owed < room {
                owed += self
                    .push_row(pairs[added].later, &pairs[added].costs[workspace * self.width..]);
                added += 1;
            }
            budget.spend(added * 2 * (self.width + PAIR_STEPS))?;
            if owed < room {
                self.places[activity] = workspace;
                self.place(activity + 1, paid, owed, evaluate, budget)?;
            }
            pairs[..added].iter().rev().for_each(|pair| self.pop_row(pair.later));
        }
        Some(())
    }

    /// Adds `costs` to an activity's row, and returns the rise in its least value.
    #[inline]
    fn push_row(&mut self, activity: usize, costs: &[i64]) -> i64 {
        let (old, new, width) = (self.row_of[activity], self.rows.len() + 1, self.width);
        // Each row is preceded by the position of the one that it replaces.
        self.rows.push(old as i64);
        self.rows.extend_from_within(old..=old + width);
        let mut least = BARRED;
        for (sum, &cost) in self.rows[new..new + width].iter_mut().zip(costs) {
            *sum = add(*sum, cost);
            least = least.min(*sum);
        }
        self.row_of[activity] = new;
        least - std::mem::replace(&mut self.rows[new + width], least)
    }

    #[inline]
    fn pop_row(&mut self, activity: usize) {
        let start = self.row_of[activity] - 1;
        self.row_of[activity] = self.rows[start] as usize;
        self.rows.truncate(start);
    }
}
