//! Solutions on their way to and from Python.

use dsap_space::{Layout, Problem, Route, Stay};
use pyo3::prelude::*;

use super::tables::span;
use crate::input::{is_permutation, require};

/// Leg, depot, start and stop.
type StayRow = (usize, usize, usize, usize);

/// A solution, or part of one, as lists.
#[pyclass(name = "Layout", module = "dsap_rs._native", frozen, get_all)]
pub struct PyLayout {
    workspaces: Vec<Option<usize>>,
    ends: Vec<u32>,
    stays: Vec<StayRow>,
}

#[pymethods]
impl PyLayout {
    #[new]
    fn new(workspaces: Vec<Option<usize>>, ends: Vec<u32>, stays: Vec<StayRow>) -> Self {
        Self { workspaces, ends, stays }
    }
}

impl From<Layout> for PyLayout {
    fn from(layout: Layout) -> Self {
        let stays = layout.routes.iter().enumerate().flat_map(|(leg, route)| {
            route.iter().map(move |stay| {
                (leg, stay.depot(), stay.span.start as usize, stay.span.stop as usize)
            })
        });
        Self { stays: stays.collect(), workspaces: layout.workspaces, ends: layout.ends }
    }
}

impl PyLayout {
    /// The core's form, if it is a layout of this problem.
    pub fn checked(&self, problem: &Problem) -> PyResult<Layout> {
        let (site, legs) = (&problem.site, &problem.legs);
        require(
            self.workspaces.len() == problem.activities.len(),
            "one workspace per activity is needed",
        )?;
        require(
            self.workspaces.iter().flatten().all(|at| site.workspaces().contains(at)),
            "unknown workspace",
        )?;
        let ends = self.ends.iter().map(|&end| end as usize);
        require(is_permutation(ends, legs.len()), "each leg must have an end of its own")?;
        for (leg, &end) in legs.iter().zip(&self.ends) {
            let end = &legs[end as usize];
            require(
                leg.resource == end.resource && leg.span.start <= end.span.stop,
                "a leg cannot reach its end",
            )?;
        }
        let routes = vec![Route::new(); legs.len()];
        let mut layout =
            Layout { workspaces: self.workspaces.clone(), ends: self.ends.clone(), routes };
        for &(leg, depot, start, stop) in &self.stays {
            require(leg < legs.len() && site.depots().contains(&depot), "unknown leg or depot")?;
            layout.routes[leg].push(Stay::new(depot, span(start, stop, problem.periods)?));
        }
        for (leg, route) in layout.routes.iter().enumerate().filter(|(_, route)| !route.is_empty())
        {
            let whole = layout.span(problem, leg);
            let follow = |at, stay: &Stay| {
                (stay.span.start == at && !stay.span.is_empty()).then_some(stay.span.stop)
            };
            require(
                route.iter().try_fold(whole.start, follow) == Some(whole.stop),
                "stays must fill their leg",
            )?;
            require(problem.idle_moves || route.len() == 1, "a leg may not change depot")?;
        }
        Ok(layout)
    }
}
