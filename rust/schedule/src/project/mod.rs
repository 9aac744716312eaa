//! Projects: activities with precedences that share renewable resources.

mod auto;
mod bounds;
mod costs;
mod data;
mod generator;
mod goal;
mod packing;
mod profile;
mod proof;
mod robust;
mod sampling;
pub mod thesis;

pub use auto::{Hedge, Proof, search, search_scenarios};
pub use bounds::{least_capacities, lower_bound};
pub use costs::{Costs, Tariff};
pub use data::{Direction, Project, Scenario, Schedule, Time};
pub use generator::Generator;
pub use goal::{Goal, Solution};
pub use proof::{Prover, Step};
pub use robust::{Criterion, Robust};
pub use sampling::{Scheme, generate};
