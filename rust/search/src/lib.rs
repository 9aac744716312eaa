//! What all searches share. Nothing here knows which problem is being solved.

mod control;
mod effort;
mod elite;
mod parallel;
mod random;
mod rcl;
mod reactive;
mod tabu;
mod team;
mod vnd;

pub use control::Control;
pub use effort::{Effort, even_share};
pub use elite::Elite;
pub use parallel::{in_parallel, multistart, side_by_side};
pub use random::Random;
pub use rcl::pick_by_value;
pub use reactive::ReactiveAlpha;
pub use tabu::{TabuList, Tenure};
pub use team::Team;
pub use vnd::descend;
