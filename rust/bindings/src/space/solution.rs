//! Solutions on their way to and from Python.

use dsap_space::{Problem, Route, Solution, Stay};
use pyo3::prelude::*;

use super::arrays::span;
use crate::input::{is_permutation, require};

/// Some periods that a leg spends idle in one place.
#[pyclass(name = "IdleStay", module = "dsap_rs._native", frozen, get_all, from_py_object)]
#[derive(Clone, Copy)]
pub struct PyIdleStay {
    leg: usize,
    place: usize,
    start: usize,
    stop: usize,
}

#[pymethods]
impl PyIdleStay {
    #[new]
    fn new(leg: usize, place: usize, start: usize, stop: usize) -> Self {
        Self { leg, place, start, stop }
    }

    fn __getnewargs__(&self) -> (usize, usize, usize, usize) {
        (self.leg, self.place, self.start, self.stop)
    }
}

/// A solution, or part of one. Only one that a search returns has a cost.
#[pyclass(name = "Solution", module = "dsap_rs._native", frozen, get_all)]
pub struct PySolution {
    workspaces: Vec<Option<usize>>,
    ends: Vec<u32>,
    stays: Vec<PyIdleStay>,
    cost: i64,
}

#[pymethods]
impl PySolution {
    #[new]
    #[pyo3(signature = (workspaces, ends, stays, cost=0))]
    fn new(
        workspaces: Vec<Option<usize>>,
        ends: Vec<u32>,
        stays: Vec<PyIdleStay>,
        cost: i64,
    ) -> Self {
        Self { workspaces, ends, stays, cost }
    }

    fn __getnewargs__(&self) -> (Vec<Option<usize>>, Vec<u32>, Vec<PyIdleStay>, i64) {
        (self.workspaces.clone(), self.ends.clone(), self.stays.clone(), self.cost)
    }
}

impl From<(i64, Solution)> for PySolution {
    fn from((cost, solution): (i64, Solution)) -> Self {
        let stays = solution.routes.iter().enumerate().flat_map(|(leg, route)| {
            route.iter().map(move |stay| {
                PyIdleStay::new(
                    leg,
                    stay.place(),
                    stay.span.start as usize,
                    stay.span.stop as usize,
                )
            })
        });
        Self { stays: stays.collect(), workspaces: solution.workspaces, ends: solution.ends, cost }
    }
}

impl PySolution {
    /// The core's form, if it is a solution of this problem.
    pub fn checked(&self, problem: &Problem) -> PyResult<Solution> {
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
        let mut solution =
            Solution { workspaces: self.workspaces.clone(), ends: self.ends.clone(), routes };
        for &PyIdleStay { leg, place, start, stop } in &self.stays {
            require(leg < legs.len() && place < site.anywhere(), "unknown leg or place")?;
            solution.routes[leg].push(Stay::new(place, span(start, stop, problem.periods)?));
        }
        for (leg, route) in
            solution.routes.iter().enumerate().filter(|(_, route)| !route.is_empty())
        {
            let whole = solution.span(problem, leg);
            let follow = |at, stay: &Stay| {
                (stay.span.start == at && !stay.span.is_empty()).then_some(stay.span.stop)
            };
            require(
                route.iter().try_fold(whole.start, follow) == Some(whole.stop),
                "stays must fill their leg",
            )?;
            require(problem.idle_moves || route.len() == 1, "a leg may not change place")?;
        }
        Ok(solution)
    }
}
