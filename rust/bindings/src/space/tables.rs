//! Reading tables of integers from Python.

use dsap_space::Span;
use numpy::PyReadonlyArray2;
use pyo3::prelude::*;

use crate::input::require;

/// Rows of 64-bit integers.
pub type Table<'py> = PyReadonlyArray2<'py, i64>;

/// The rows of a table that has `N` columns and no negative entry.
pub fn rows<const N: usize>(table: &Table, name: &str) -> PyResult<Vec<[usize; N]>> {
    let table = table.as_array();
    require(table.ncols() == N, &format!("{name} must have {N} columns"))?;
    require(table.iter().all(|&entry| entry >= 0), &format!("{name} must not be negative"))?;
    Ok(table
        .rows()
        .into_iter()
        .map(|row| std::array::from_fn(|column| row[column] as usize))
        .collect())
}

/// The periods `start..stop` of a horizon.
pub fn span(start: usize, stop: usize, periods: usize) -> PyResult<Span> {
    require(start <= stop && stop <= periods, "a span must lie within the horizon")?;
    Ok(Span::new(start as u32, stop as u32))
}
