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

pub use auto::{Proof, RobustSolution, search, search_scenarios};
use bounds::least_capacities;
pub use bounds::lower_bound;
pub use costs::{Costs, Tariff};
use data::Direction;
pub use data::{Project, Scenario, Schedule, Time};
pub use generator::Generator;
pub use goal::{Goal, Solution};
pub use proof::{Prover, Step};
pub use robust::{Criterion, Robust};
pub use sampling::{Scheme, generate};
