//! The parts that Python composes the published methods from.

use dsap_search::Tenure;
use dsap_space::{
    Annealing, BestMoves, Construction, LocalSearch, Neighbourhood, Problem, TabuSearch,
};
use pyo3::prelude::*;

use super::solution::PySolution;
use crate::input::{is_permutation, named, require, require_fraction};

const CONSTRUCTIONS: [(&str, Construction); 6] = [
    ("fa1", Construction::Fa1),
    ("fa2", Construction::Fa2),
    ("rc", Construction::Rc),
    ("gfa", Construction::Gfa),
    ("gfa1", Construction::Gfa1),
    ("hgt", Construction::Hgt),
];

const MOVES: [(&str, Neighbourhood); 10] = [
    ("M1", Neighbourhood::M1),
    ("M2", Neighbourhood::M2),
    ("M3", Neighbourhood::M3),
    ("M4", Neighbourhood::M4),
    ("M5", Neighbourhood::M5),
    ("M6", Neighbourhood::M6),
    ("M7", Neighbourhood::M7),
    ("M8", Neighbourhood::M8),
    ("column", Neighbourhood::Column),
    ("pool", Neighbourhood::Relink),
];

/// A construction's name, a solution to begin with, or GFL's flows.
#[derive(FromPyObject)]
pub enum Start<'py> {
    Named(String),
    Given(PyRef<'py, PySolution>),
    Flows(Vec<Vec<usize>>),
}

impl Start<'_> {
    /// The core's form, if it suits this problem.
    pub fn checked(self, problem: &Problem) -> PyResult<Construction> {
        let is_exclusive = problem.site.workspaces().all(|at| problem.site.is_exclusive(at));
        let is_plain = is_exclusive && problem.pins.is_empty() && problem.move_limits.is_empty();
        require(is_plain, "the published methods do not know these rules")?;
        Ok(match self {
            Self::Named(name) => named("construction", &name, &CONSTRUCTIONS)?,
            Self::Given(solution) => Construction::Given(solution.checked(problem)?),
            Self::Flows(flows) => {
                require(
                    is_permutation(flows.concat(), problem.activities.len()),
                    "flows must hold each activity once",
                )?;
                require(
                    flows.len() <= problem.site.workspaces().len(),
                    "there are more flows than workspaces",
                )?;
                Construction::Flows(flows)
            }
        })
    }
}

/// A way to improve a solution.
#[pyclass(name = "LocalSearch", module = "dsap_rs._native", frozen)]
pub struct PyLocalSearch(pub LocalSearch);

#[pymethods]
impl PyLocalSearch {
    /// Descends through `moves` in order, by first improvement.
    #[staticmethod]
    fn vnd(moves: Vec<String>) -> PyResult<Self> {
        Ok(Self(LocalSearch::Vnd(neighbourhoods(&moves)?)))
    }

    /// Makes the best of `moves`, and does not undo it for `duration` steps.
    #[staticmethod]
    #[pyo3(signature = (moves, *, patience, duration=0))]
    fn best_moves(moves: Vec<String>, patience: usize, duration: u32) -> PyResult<Self> {
        let (neighbourhoods, duration) = (neighbourhoods(&moves)?, duration as usize);
        Ok(Self(LocalSearch::BestMoves(BestMoves { neighbourhoods, patience, duration })))
    }

    /// Makes the best move of activities, which idle resources follow. `tenure` is the shortest,
    /// the longest, and the steps between redraws.
    #[staticmethod]
    #[pyo3(signature = (*, patience, tenure, with_m3))]
    fn activity_moves(patience: usize, tenure: (u32, u32, u32), with_m3: bool) -> Self {
        let [shortest, longest, redraw_after] =
            <[u32; 3]>::from(tenure).map(|steps| steps as usize);
        let tenure = Tenure { shortest, longest, redraw_after };
        Self(LocalSearch::Tabu(TabuSearch { patience, tenure, with_m3 }))
    }

    /// Simulated annealing as published.
    #[staticmethod]
    #[pyo3(signature = (*, temperature, cooling, sweeps, patience, idle_share, by_period))]
    fn annealing(
        temperature: f64,
        cooling: f64,
        sweeps: u64,
        patience: usize,
        idle_share: f64,
        by_period: bool,
    ) -> PyResult<Self> {
        require((0.0..=1e9).contains(&temperature), "the temperature is out of range")?;
        require_fraction(cooling, "cooling")?;
        let annealing = Annealing { temperature, cooling, sweeps, patience, idle_share, by_period };
        Ok(Self(LocalSearch::Annealing(annealing)))
    }
}

fn neighbourhoods(names: &[String]) -> PyResult<Vec<Neighbourhood>> {
    names.iter().map(|name| named("move", name, &MOVES)).collect()
}
