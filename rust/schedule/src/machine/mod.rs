//! One machine, due windows and sequence-dependent setups: least weighted earliness and tardiness.

mod auto;
mod chain;
mod curve;
mod data;
mod duals;
mod gpv;
mod greedy;
mod proof;
#[cfg(test)]
mod tests;

pub use auto::search;
pub use chain::best_starts;
pub use data::{Due, Job, Machine};
pub use gpv::{Gpv, gpv};
