//! Making the best of all moves, even if it raises the cost (Silva et al. 2008, 3.2 and 4.3).

use dsap_search::{Control, Random, TabuList, Tenure};

use super::steps::{Selection, until_stalled};
use crate::{ANY_FEASIBLE, Move, Neighbourhood, Place, Relocation, State};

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
        let mut relocations = Vec::new();
        until_stalled(
            state,
            tenure,
            self.patience,
            random,
            control,
            |state, tabu, selection, random| {
                if let Some(change) =
                    self.choose(state, tabu, selection, &mut relocations, random, control)
                {
                    for_each_change(state, change, |before, _| tabu.forbid(before));
                    state.apply(change, ANY_FEASIBLE);
                }
            },
        );
    }

    /// The best admissible move, ties drawn. `relocations` is room for its relocations to outlive the scan.
    fn choose<'s>(
        &self,
        state: &mut State,
        tabu: &TabuList<Attribute>,
        mut selection: Selection,
        relocations: &'s mut Vec<Relocation>,
        random: &mut Random,
        control: &Control,
    ) -> Option<Move<'s>> {
        let mut chosen = None;
        for neighbourhood in &self.neighbourhoods {
            neighbourhood.scan(state, control, selection.least_rise, |state, change| {
                if let Some(rise) = state.evaluate(change, selection.least_rise) {
                    let mut goes_back = false;
                    for_each_change(state, change, |_, after| goes_back |= tabu.contains(&after));
                    if selection.enter(rise, goes_back, random) {
                        chosen = Some(change.with_relocations(&[]));
                        change.relocations().clone_into(relocations);
                    }
                }
                selection.least_rise
            });
        }
        chosen.map(|change| change.with_relocations(relocations))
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
    for &Relocation { leg, stay } in change.relocations() {
        for old in state.route(leg).iter().filter(|old| old.span.overlap(stay.span).is_some()) {
            visit(LegAt(leg, old.place()), LegAt(leg, stay.place()));
        }
    }
}
