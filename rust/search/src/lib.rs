//! What all searches share. Nothing here knows which problem is being solved.

mod control;
mod elite;
mod parallel;
mod random;
mod rcl;
mod reactive;
mod tabu;
mod vnd;

pub use control::Control;
pub use elite::Elite;
pub use parallel::{Effort, in_parallel, multistart, side_by_side};
pub use random::Random;
pub use rcl::pick_by_value;
pub use reactive::ReactiveAlpha;
pub use tabu::{TabuList, Tenure};
pub use vnd::descend;
