//! The methods of D. S. Yamashita's thesis (Unicamp, 2003). Sections, figures and tables are hers.

mod asp;
mod combination;
mod diversity;
mod improvement;
mod reference;
mod scatter;
mod search;
mod sizing;
mod subsets;
#[cfg(test)]
mod tests;
mod worst_case;

use dsap_search::Random;

pub use asp::{Sampling, Scheme};
pub use combination::Combination;
pub use diversity::Spread;
pub use reference::Admission;
pub use scatter::{Scatter, Update};
pub use search::Solution;
pub use sizing::{Sizing, Strategy};

/// A whole number from `least` to `most`.
fn uniform(least: i64, most: i64, random: &mut Random) -> i64 {
    least + (random.unit() * (most - least + 1) as f64) as i64
}
