//! The dynamic space allocation problem: give each activity a workspace and each idle resource
//! a depot, at the least cost of travel.
//!
//! A [`Problem`] is fixed data, a [`Layout`] is a solution as plain data, and a [`State`] is a
//! solution that prices [`Move`]s incrementally. The methods are compositions of constructions
//! and local searches over a `State`.

mod anneal;
mod bound;
mod construct;
mod gfl;
mod layout;
mod local;
mod problem;
mod repair;
mod site;
mod span;
mod state;

pub use anneal::{anneal, own_sweeps};
pub use bound::Prover;
pub use construct::complete;
pub use gfl::Gfl;
pub use layout::{Layout, Route, Stay};
pub use local::{Neighbourhood, TabuSearch};
pub use problem::{Activity, Domain, Leg, Precedent, Problem, Resource, Tariff};
pub use site::{Haul, MAX_DISTANCE, Place, Site};
pub use span::Span;
pub use state::{ANY_FEASIBLE, Exchange, IMPROVING, Move, Shift, State};
