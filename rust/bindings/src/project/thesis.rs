//! The project methods of Yamashita's thesis. Each releases the GIL.

use dsap_schedule::project::thesis::{
    Admission, Combination, Sampling, Scatter, Scheme, Sizing, Spread, Strategy, Update,
};
use dsap_schedule::project::{Goal, lower_bound};
use pyo3::prelude::*;

use super::{Answer, PyProject, answer};
use crate::control::PyControl;
use crate::input::{named, refusal, require};

/// The shortest schedule that ASP finds.
#[pyfunction]
pub fn asp(
    py: Python,
    project: &PyProject,
    run: &PyControl,
    settings: &Bound<PyAny>,
) -> PyResult<Answer> {
    let sampling = settings.extract::<Asp>().map_err(malformed)?.checked()?;
    let (project, goal @ Goal::Makespan(capacities)) = project.goal()? else {
        return Err(refusal("the objective must be the makespan"));
    };
    let best = py.detach(|| {
        run.control.raise_lower_bound(lower_bound(project, goal));
        sampling.shortest(project, capacities, &run.effort, &run.control)
    });
    Ok(answer(capacities.to_vec(), vec![best], None))
}

/// The best capacities that scatter search or a multi-start finds.
#[pyfunction]
pub fn size(
    py: Python,
    project: &PyProject,
    run: &PyControl,
    settings: &Bound<PyAny>,
) -> PyResult<Answer> {
    let sampling = settings.extract::<Asp>().map_err(malformed)?.checked()?;
    let sizing = settings.extract::<Settings>().map_err(malformed)?.checked(sampling)?;
    if let Ok(mut robust) = project.robust() {
        let best = py.detach(|| sizing.most_robust(&mut robust, &run.effort, &run.control));
        return Ok(answer(best.capacities, best.schedules, Some(robust.criterion)));
    }
    let (project, goal @ Goal::Cost(costs, deadline)) = project.goal()? else {
        return Err(refusal("the project must have a deadline"));
    };
    let best = py.detach(|| {
        run.control.raise_lower_bound(lower_bound(project, goal));
        sizing.least_cost(project, costs, deadline, &run.effort, &run.control)
    });
    Ok(answer(best.capacities, best.schedules, None))
}

/// ASP's parameters, under their names in the method table.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Asp {
    scheme: String,
    bias: u32,
}

/// The other parameters.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Settings {
    method: String,
    passes: u64,
    evaluations: u64,
    ideal_iterations: u64,
    reach: f64,
    intervals: i64,
    population: usize,
    good: usize,
    diverse: usize,
    update: String,
    admission: String,
    subset_types: usize,
    combination: String,
    warm_up: u64,
}

impl Asp {
    fn checked(self) -> PyResult<Sampling> {
        use Scheme::{Adaptive, Parallel, Serial};
        require(self.bias <= 10, "bias must be from 0 to 10")?;
        let schemes = [("adaptive", Adaptive), ("serial", Serial), ("parallel", Parallel)];
        Ok(Sampling { scheme: named("scheme", &self.scheme, &schemes)?, bias: self.bias })
    }
}

impl Settings {
    fn checked(self, sampling: Sampling) -> PyResult<Sizing> {
        use Combination::{A, B, C, D, E, F, G, H};
        let Self { passes, ideal_iterations, reach, intervals, warm_up, .. } = self;
        let Self { population, good, diverse, subset_types, .. } = self;
        require(reach >= 1.0 && (1..=1000).contains(&intervals), "the spread is out of range")?;
        require((1..=1000).contains(&population), "population must be from 1 to 1000")?;
        require((1..=50).contains(&good) && diverse <= 50, "the reference set is out of range")?;
        let strategies = [
            ("scatter", Strategy::Scatter),
            ("msa", Strategy::RandomStarts),
            ("msf", Strategy::FrequencyStarts),
        ];
        let updates = [("static", Update::Static), ("dynamic", Update::Dynamic)];
        let admissions = [("Q", Admission::Quality), ("QD", Admission::QualityAndDiversity)];
        let combinations =
            [("A", A), ("B", B), ("C", C), ("D", D), ("E", E), ("F", F), ("G", G), ("H", H)];
        Ok(Sizing {
            strategy: named("method", &self.method, &strategies)?,
            sampling,
            passes,
            evaluations: Some(self.evaluations).filter(|&most| most > 0),
            spread: Spread { reach, intervals },
            scatter: Scatter {
                population,
                good,
                diverse,
                update: named("update", &self.update, &updates)?,
                admission: named("admission", &self.admission, &admissions)?,
                subset_types,
                combination: named("combination", &self.combination, &combinations)?,
                warm_up,
            },
            ideal_iterations,
        })
    }
}

/// A missing key would be a `KeyError`, which callers do not expect of an argument.
fn malformed(error: PyErr) -> PyErr {
    refusal(&format!("the settings are malformed: {error}"))
}
