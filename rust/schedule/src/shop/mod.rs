//! The job shop: each job visits machines in its own order, and the last should end soonest.

mod auto;
mod bound;
mod data;
mod dispatch;
mod graph;
mod vns;

pub use auto::search;
pub use data::{LONGEST_TOTAL, Shop, Time};
pub use vns::Vns;
