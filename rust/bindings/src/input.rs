//! Checks of what Python passes. The core trusts its input, so every index is checked first.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// The most that any solution may cost, which leaves room for sums in 64 bits.
pub const MAX_COST: u128 = 1 << 61;

/// The `ValueError` for a wrong argument.
pub fn refusal(message: &str) -> PyErr {
    PyValueError::new_err(message.to_owned())
}

/// Raises `ValueError` unless the condition holds.
pub fn require(holds: bool, message: &str) -> PyResult<()> {
    if holds { Ok(()) } else { Err(refusal(message)) }
}

/// Raises `ValueError` unless the value is from 0 to 1.
pub fn require_fraction(value: f64, name: &str) -> PyResult<()> {
    require((0.0..=1.0).contains(&value), &format!("{name} must be from 0 to 1"))
}

/// Whether `items` has each number below `count` once.
pub fn is_permutation(items: impl IntoIterator<Item = usize>, count: usize) -> bool {
    let mut sorted = Vec::from_iter(items);
    sorted.sort_unstable();
    sorted.into_iter().eq(0..count)
}

/// The choice of that name. `kind` says what is being chosen.
pub fn named<T: Clone>(kind: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
    let choice = choices.iter().find(|choice| choice.0 == name);
    choice.map(|choice| choice.1.clone()).ok_or_else(|| refusal(&format!("unknown {kind} {name}")))
}
