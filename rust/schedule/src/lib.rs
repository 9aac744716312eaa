//! Scheduling problems and their searches. The input is trusted: the bindings check it.

pub mod machine;
pub mod project;
pub mod shop;
