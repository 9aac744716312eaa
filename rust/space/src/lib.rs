//! The dynamic space allocation problem: give each activity a workspace and each idle resource
//! a depot, at the least cost of travel.
//!
//! A [`Problem`] is fixed data, a [`Layout`] is a solution as plain data, and a [`State`] is a
//! solution that prices [`Move`]s incrementally. The methods are compositions of constructions
//! and local searches over a `State`.

mod anneal;
mod bound;
mod construct;
mod layout;
mod local;
mod problem;
mod published;
mod repair;
mod site;
mod span;
mod state;

pub use anneal::{anneal, own_sweeps};
pub use bound::Prover;
pub use construct::{Construction, complete};
pub use layout::{Layout, Route, Stay};
pub use local::{Annealing, BestMoves, LocalSearch, Neighbourhood, TabuSearch};
pub use problem::{Activity, Domain, Leg, Precedent, Problem, Resource, Tariff};
pub use published::Recipe;
pub use site::{Haul, MAX_DISTANCE, Place, Site};
pub use span::Span;
pub use state::{ANY_FEASIBLE, Exchange, IMPROVING, Move, Shift, State};
