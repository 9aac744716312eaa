//! The tables of `dsap_rs.solve.compile.arrays`, column by column, and reading them as rows.

use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

use crate::input::require;

pub type Column<'py> = PyReadonlyArray1<'py, i64>;
pub type Table<'py> = PyReadonlyArray2<'py, i64>;

#[derive(FromPyObject)]
pub struct ActivityColumns<'py> {
    pub start: Column<'py>,
    pub stop: Column<'py>,
    pub domain: Column<'py>,
    pub place_costs: Column<'py>,
}

#[derive(FromPyObject)]
pub struct LegColumns<'py> {
    pub resource: Column<'py>,
    pub source: Column<'py>,
    pub target: Column<'py>,
    pub start: Column<'py>,
    pub stop: Column<'py>,
    pub domain: Column<'py>,
    pub may_wait: PyReadonlyArray1<'py, bool>,
    pub successor: Column<'py>,
}

#[derive(FromPyObject)]
pub struct DemandColumns<'py> {
    pub activity: Column<'py>,
    pub start: Column<'py>,
    pub stop: Column<'py>,
    pub amounts: Table<'py>,
}

#[derive(FromPyObject)]
pub struct LimitColumns<'py> {
    pub measure: Column<'py>,
    pub places: PyReadonlyArray2<'py, bool>,
    pub ceiling: Table<'py>,
}

#[derive(FromPyObject)]
pub struct ConflictColumns<'py> {
    pub measure: Column<'py>,
    pub place: Column<'py>,
    pub other_measure: Column<'py>,
    pub other_place: Column<'py>,
}

#[derive(FromPyObject)]
pub struct MoveLimitColumns<'py> {
    pub places: PyReadonlyArray2<'py, bool>,
    pub block: Table<'py>,
    pub ceiling: Table<'py>,
}

#[derive(FromPyObject)]
pub struct PinColumns<'py> {
    pub leg: Column<'py>,
    pub place: Column<'py>,
    pub start: Column<'py>,
    pub stop: Column<'py>,
}

#[derive(FromPyObject)]
pub struct Prices<'py> {
    pub distances: Table<'py>,
    pub per_distance: Column<'py>,
    pub per_move: Column<'py>,
    pub places: Table<'py>,
    pub rents: Table<'py>,
    pub rent_row: Column<'py>,
    pub elapsed: Column<'py>,
}

/// The rows of columns that have one length and no negative entry.
pub fn zipped<const N: usize>(columns: [&Column; N], name: &str) -> PyResult<Vec<[usize; N]>> {
    let columns = columns.map(|column| column.as_array());
    let length = columns[0].len();
    require(
        columns.iter().all(|at| at.len() == length),
        &format!("{name} must have columns of one length"),
    )?;
    require(
        columns.iter().flatten().all(|&entry| entry >= 0),
        &format!("{name} must not be negative"),
    )?;
    Ok((0..length).map(|row| columns.each_ref().map(|column| column[row] as usize)).collect())
}

/// The rows of a table that has `width` columns, and entries from 0 to `most`.
pub fn rows(table: &Table, width: usize, most: i64, name: &str) -> PyResult<Vec<Vec<i64>>> {
    let table = table.as_array();
    require(table.ncols() == width, &format!("{name} must have {width} columns"))?;
    require(
        table.iter().all(|entry| (0..=most).contains(entry)),
        &format!("{name} are out of range"),
    )?;
    Ok(table.outer_iter().map(|row| row.to_vec()).collect())
}
