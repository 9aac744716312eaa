//! What the two tabu searches share: the choice of each step, and when to stop.

use dsap_search::{Control, Random, TabuList, Tenure};

use crate::{ANY_FEASIBLE, State};

/// Makes steps until `patience` of them in a row find no new best, and leaves the best solution
/// met in `state`. A step may find no admissible move, and then only ages the list.
pub(super) fn until_stalled<A: PartialEq>(
    state: &mut State,
    tenure: Tenure,
    patience: usize,
    random: &mut Random,
    control: &Control,
    mut step: impl FnMut(&mut State, &mut TabuList<A>, Selection, &mut Random),
) {
    let mut tabu = TabuList::new(tenure, random);
    let (mut best, mut best_cost) = (state.solution(), state.cost());
    while tabu.stalled() < patience && !control.is_optimal(best_cost) && !control.is_over() {
        let aspiration = (best_cost - state.cost()) as f64;
        step(state, &mut tabu, Selection { least_rise: ANY_FEASIBLE, aspiration, ties: 0 }, random);
        tabu.end_step(state.cost() < best_cost, random);
        if state.cost() < best_cost {
            (best, best_cost) = (state.solution(), state.cost());
            control.record(best_cost);
        }
    }
    *state = State::new(state.problem(), &best);
}

/// The choice of one step's move: the admissible one that adds least, with ties drawn.
pub(super) struct Selection {
    /// That of the move which leads.
    pub least_rise: f64,
    /// A move that adds less gives a new best, and so is admissible even if it is tabu.
    aspiration: f64,
    ties: usize,
}

impl Selection {
    /// Whether a move takes the lead. Its `rise` is at most [`Self::least_rise`].
    #[inline]
    pub fn enter(&mut self, rise: f64, is_tabu: bool, random: &mut Random) -> bool {
        if is_tabu && rise >= self.aspiration {
            return false;
        }
        self.ties = if rise < self.least_rise { 1 } else { self.ties + 1 };
        self.least_rise = rise;
        random.below(self.ties) == 0
    }
}
