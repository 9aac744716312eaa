//! The dynamic space allocation problem: give each activity and each idle unit a place, at the
//! least cost.
//!
//! A [`Problem`] is fixed data, a [`Solution`] is plain data too, and a [`State`] is a solution
//! that prices [`Move`]s incrementally. Each kind of cost and limit has its one home in `rules`.
//! The methods are compositions of constructions and local searches over a `State`.

mod anneal;
mod bound;
mod construct;
mod local;
mod pools;
mod problem;
mod published;
mod repair;
mod rules;
mod site;
mod solution;
mod span;
mod state;

pub use anneal::{anneal, own_sweeps};
pub use bound::Prover;
pub use construct::{Construction, complete};
pub use local::{Annealing, BestMoves, LocalSearch, Neighbourhood, TabuSearch};
pub use pools::reroute_pools;
pub use problem::{Activity, Amounts, Demand, Domain, Leg, Problem, Resource};
pub use published::Recipe;
pub use rules::{Conflict, Conflicts, EarlierPlan, Limit, Limits, MoveLimit, Pin, Tariff};
pub use site::{Haul, Kinds, MAX_DISTANCE, Place, Site};
pub use solution::{Route, Solution, Stay};
pub use span::Span;
pub use state::{ANY_FEASIBLE, Assignment, Exchange, IMPROVING, Move, Relocation, State};
