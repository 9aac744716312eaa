//! The private Python module `dsap_rs._native`. `_native.pyi` states its types.

mod control;
mod input;
mod machine;
mod project;
mod shop;
mod space;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        control::PyControl,
        machine::PyMachine,
        project::{PyProject, asp, size},
        shop::PyShop,
        space::{PyIdleStay, PyLocalSearch, PyProblem, PySolution},
    };

    #[pymodule_export]
    const MAX_DISTANCE: u32 = dsap_space::MAX_DISTANCE;

    #[pymodule_export]
    const MAX_SIZE: usize = crate::space::MAX_SIZE;

    #[pymodule_export]
    const MAX_COST: u128 = crate::input::MAX_COST;
}
