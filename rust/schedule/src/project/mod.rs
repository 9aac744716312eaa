//! Projects: activities with precedences that share renewable resources.

mod costs;
mod data;
mod generator;
mod packing;
mod profile;
mod robust;
pub mod thesis;

pub use costs::{Costs, Tariff};
pub use data::{Direction, Project, Scenario, Schedule, Time};
pub use generator::Generator;
pub use robust::{Criterion, Robust};
