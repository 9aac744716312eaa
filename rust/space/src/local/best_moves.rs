//! Making the best of all moves, even if it raises the cost (Silva et al. 2008, 3.2 and 4.3).

use dsap_search::{Control, Random, TabuList, Tenure};

use crate::{ANY_FEASIBLE, Move, Neighbourhood, Place, Shift, State};

/// Each step makes the best move that is not tabu, or that beats the best solution.
#[derive(Clone, Debug)]
pub struct BestMoves {
    /// The moves to choose from.
    pub neighbourhoods: Vec<Neighbourhood>,
    /// It ends after this many steps without a new best.
    pub patience: usize,
    /// The steps for which a move may not be undone; 0 for none.
    pub duration: usize,
}

/// Something that a move ends, and that a move which undoes it would bring back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Attribute {
    ActivityAt(usize, Place),
    LegAt(usize, Place),
    LegTo(usize, usize),
}

impl BestMoves {
    /// Leaves the best solution met in `state`.
    pub fn improve(&self, state: &mut State, random: &mut Random, control: &Control) {
        let tenure = Tenure { shortest: self.duration, longest: self.duration, redraw_after: 0 };
        let mut tabu = TabuList::new(tenure, random);
        let (mut best, mut best_cost) = (state.layout(), state.cost());
        let mut shifts = Vec::new();
        while tabu.stalled() < self.patience && !control.is_optimal(best_cost) && !control.is_over()
        {
            if let Some(change) = self.choose(state, &tabu, best_cost, &mut shifts, random, control)
            {
                for_each_change(state, change, |before, _| tabu.forbid(before));
                state.apply(change, ANY_FEASIBLE);
            }
            tabu.end_step(state.cost() < best_cost, random);
            if state.cost() < best_cost {
                (best, best_cost) = (state.layout(), state.cost());
                control.record(best_cost);
            }
        }
        *state = State::new(state.problem(), &best);
    }

    /// The best admissible move, ties drawn. `shifts` is room for its shifts to outlive the scan.
    fn choose<'s>(
        &self,
        state: &mut State,
        tabu: &TabuList<Attribute>,
        best_cost: i64,
        shifts: &'s mut Vec<Shift>,
        random: &mut Random,
        control: &Control,
    ) -> Option<Move<'s>> {
        let (mut chosen, mut least_rise, mut ties) = (None, ANY_FEASIBLE, 0);
        for neighbourhood in &self.neighbourhoods {
            neighbourhood.scan(state, control, least_rise, |state, change| {
                let Some(rise) = state.evaluate(change, least_rise) else { return least_rise };
                let mut goes_back = false;
                for_each_change(state, change, |_, after| goes_back |= tabu.contains(&after));
                if !goes_back || rise < (best_cost - state.cost()) as f64 {
                    ties = if rise < least_rise { 1 } else { ties + 1 };
                    least_rise = rise;
                    if random.below(ties) == 0 {
                        chosen = Some(change.with_shifts(&[]));
                        change.shifts().clone_into(shifts);
                    }
                }
                least_rise
            });
        }
        chosen.map(|change| change.with_shifts(shifts))
    }
}

/// Visits each attribute that a move would end, with the one that would take its place.
fn for_each_change(state: &State, change: Move, mut visit: impl FnMut(Attribute, Attribute)) {
    use Attribute::{ActivityAt, LegAt, LegTo};
    if let Move::Exchange(exchange, _) = change {
        state.for_each_mover(exchange, |activity| {
            let home = state.place(activity);
            visit(ActivityAt(activity, home), ActivityAt(activity, exchange.other(home)));
        });
    }
    if let Move::Relink([a, b]) = change {
        for (leg, other) in [(a, b), (b, a)] {
            visit(LegTo(leg, state.anchors(leg)[1]), LegTo(leg, state.anchors(other)[1]));
        }
    }
    for &Shift { leg, stay } in change.shifts() {
        for old in state.route(leg).iter().filter(|old| old.span.overlap(stay.span).is_some()) {
            visit(LegAt(leg, old.depot()), LegAt(leg, stay.depot()));
        }
    }
}
