//! The space allocation problem and its searches. Each releases the GIL.

mod arrays;
mod layout;
mod published;
mod tables;

use dsap_search::{Effort, Random};
use dsap_space::{Layout, Precedent, Problem, Prover, Recipe, anneal, complete, own_sweeps};
use pyo3::prelude::*;

use self::arrays::Arrays;
pub use self::arrays::MAX_SIZE;
pub use self::layout::PyLayout;
pub use self::published::PyLocalSearch;
use self::published::Start;
use crate::control::PyControl;
use crate::input::{MAX_COST, require, require_fraction};

/// A compiled instance.
#[pyclass(name = "Problem", module = "dsap_rs._native", frozen)]
pub struct PyProblem(Problem);

#[pymethods]
impl PyProblem {
    #[new]
    #[pyo3(signature = (arrays, precedent=None, change_penalty=0))]
    fn new(arrays: Arrays, precedent: Option<&PyLayout>, change_penalty: u64) -> PyResult<Self> {
        let mut problem = arrays.to_problem(change_penalty)?;
        if let Some(layout) = precedent {
            let layout = layout.checked(&problem)?;
            problem.precedent = Some(Precedent { layout, penalty: change_penalty as i64 });
        }
        Ok(Self(problem))
    }

    /// A feasible layout and its cost, keeping what it can of `start`. The same for any seed.
    #[pyo3(signature = (run, start=None))]
    fn complete(
        &self,
        py: Python,
        run: &PyControl,
        start: Option<&PyLayout>,
    ) -> PyResult<Option<(i64, PyLayout)>> {
        let start =
            start.map_or_else(|| Ok(Layout::open(&self.0)), |start| start.checked(&self.0))?;
        Ok(py.detach(|| {
            let state = complete(&self.0, start, &mut Random::new(0, 0), &run.control)?;
            Some((state.cost(), state.layout().into()))
        }))
    }

    /// The best that annealing finds from `start`. A `warm_up` does not fill the time limit.
    #[pyo3(signature = (run, start, *, warm_up=false))]
    fn anneal(
        &self,
        py: Python,
        run: &PyControl,
        start: &PyLayout,
        warm_up: bool,
    ) -> PyResult<Option<(i64, PyLayout)>> {
        let start = start.checked(&self.0)?;
        let own = warm_up.then(|| own_sweeps(&self.0, run.effort.threads));
        let effort = Effort { iterations: run.effort.iterations.or(own), ..run.effort };
        Ok(py.detach(|| anneal(&self.0, &start, &effort, &run.control).map(for_python)))
    }

    /// A warm-up of at most `seconds`, which does not count towards the run's progress.
    fn pilot(
        &self,
        py: Python,
        run: &PyControl,
        start: &PyLayout,
        seconds: f64,
    ) -> PyResult<Option<(i64, PyLayout)>> {
        require(seconds >= 0.0, "the seconds must not be negative")?;
        let control = run.control.part(Some(seconds));
        self.anneal(py, &PyControl { control, effort: run.effort }, start, true)
    }

    /// Raises the run's lower bound, and returns any solution below `ceiling` that it meets.
    #[pyo3(signature = (run, ceiling, *, branching, spreading, exact_room))]
    fn prove(
        &self,
        py: Python,
        run: &PyControl,
        ceiling: u64,
        branching: u64,
        spreading: u64,
        exact_room: bool,
    ) -> PyResult<Option<(i64, PyLayout)>> {
        require(u128::from(ceiling) < MAX_COST, "the ceiling is above any cost")?;
        let prover = Prover { branching, spreading, exact_room };
        Ok(py.detach(|| prover.run(&self.0, ceiling as i64, &run.control).map(for_python)))
    }

    /// The best of the iterations, each of which is `start` followed by `searches`. An `alpha` of
    /// `None` is reactive, and an `elite` above 0 adds path relinking.
    #[pyo3(signature = (run, start, searches, *, alpha, elite))]
    fn multistart(
        &self,
        py: Python,
        run: &PyControl,
        start: Start,
        searches: Vec<PyRef<PyLocalSearch>>,
        alpha: Option<f64>,
        elite: usize,
    ) -> PyResult<Option<(i64, PyLayout)>> {
        require_fraction(alpha.unwrap_or(0.0), "alpha")?;
        let searches = searches.iter().map(|search| search.0.clone()).collect();
        let recipe = Recipe { construction: start.checked(&self.0)?, alpha, searches, elite };
        Ok(py.detach(|| recipe.run(&self.0, &run.effort, &run.control).map(for_python)))
    }
}

fn for_python((cost, layout): (i64, Layout)) -> (i64, PyLayout) {
    (cost, layout.into())
}
