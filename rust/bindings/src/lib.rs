//! The private Python module `dsap_rs._native`. `_native.pyi` states its types.

mod arrays;
mod control;
mod input;
mod layout;
mod machine;
mod project;
mod published;
mod shop;
mod space;
mod thesis;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::{control::PyControl, layout::PyLayout, project::PyProject, space::PyProblem};

    #[pymodule_export]
    use crate::published::PyLocalSearch;

    #[pymodule_export]
    use crate::thesis::{asp, size};

    #[pymodule_export]
    use crate::{machine::PyMachine, shop::PyShop};

    #[pymodule_export]
    const MAX_DISTANCE: u32 = dsap_space::MAX_DISTANCE;

    #[pymodule_export]
    const MAX_SIZE: usize = crate::arrays::MAX_SIZE;

    #[pymodule_export]
    const MAX_COST: u128 = crate::arrays::MAX_COST;
}
