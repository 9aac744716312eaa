//! The local searches of the published methods. They take a feasible state and keep it so.

mod annealing;
mod best_moves;
mod exchanges;
mod neighbourhood;
mod relinking;
mod relocations;
mod steps;
mod tabu;

pub use annealing::Annealing;
pub use best_moves::BestMoves;
use dsap_search::{Control, Random};
pub use neighbourhood::Neighbourhood;
pub(crate) use relinking::relink_path;
pub use tabu::TabuSearch;

use crate::State;

/// A way to improve a solution.
#[derive(Clone, Debug)]
pub enum LocalSearch {
    /// Variable neighbourhood descent.
    Vnd(Vec<Neighbourhood>),
    /// bG, HGT's descent, and McKendall and Jaramillo's tabu search.
    BestMoves(BestMoves),
    /// bG1, and the tabu search of HGT and GFL.
    Tabu(TabuSearch),
    /// SA I and SA II.
    Annealing(Annealing),
}

impl LocalSearch {
    /// Leaves the best solution met in `state`.
    pub fn improve(&self, state: &mut State, random: &mut Random, control: &Control) {
        match self {
            Self::Vnd(order) => Neighbourhood::descend(order, state, control),
            Self::BestMoves(search) => search.improve(state, random, control),
            Self::Tabu(search) => search.improve(state, random, control),
            Self::Annealing(search) => search.improve(state, random, control),
        }
    }
}
