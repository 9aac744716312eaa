//! A project and its searches. Each releases the GIL.

mod thesis;

use dsap_schedule::project::{
    Costs, Criterion, Goal, Project, Proof, Robust, Scenario, Schedule, Scheme, Tariff, Time,
    generate, search, search_scenarios,
};
use pyo3::prelude::*;

pub use self::thesis::{asp, size};
use crate::control::PyControl;
use crate::input::{MAX_COST, refusal, require};

/// The most activities, and the greatest duration and need. Their product fits 64 bits.
const MOST: i64 = 1 << 20;

/// The capacities, the starts in each scenario, and the ideal costs if the objective is regret.
type Answer = (Vec<i64>, Vec<Vec<Time>>, Option<Vec<i64>>);

/// A project with the figures of its objective. One without scenarios is its only scenario.
#[pyclass(name = "Project", module = "dsap_rs._native", frozen)]
pub struct PyProject {
    scenarios: Vec<Scenario>,
    aim: Aim,
}

/// The objective. Python gives a dict with the keys of one of these.
#[derive(FromPyObject)]
enum Given {
    #[pyo3(from_item_all)]
    Makespan { capacities: Vec<i64> },
    #[pyo3(from_item_all)]
    Cost { steps: Vec<Vec<(i64, i64)>>, deadline: Time, risk: Option<Risk> },
}

/// The lateness penalty, and the weight of the variance unless the objective is regret.
type Risk = (i64, Option<f64>);

enum Aim {
    Makespan(Vec<i64>),
    Cost(Costs, Time, Option<Risk>),
}

#[pymethods]
impl PyProject {
    /// `scenarios` has the probability and the durations of each.
    #[new]
    fn new(
        scenarios: Vec<(f64, Vec<Time>)>,
        needs: Vec<Vec<i64>>,
        predecessors: Vec<Vec<usize>>,
        aim: Given,
    ) -> PyResult<Self> {
        let (count, resources) = (needs.len(), needs.first().map_or(0, Vec::len));
        let fits =
            |row: &[i64], length| row.len() == length && row.iter().all(|x| (0..=MOST).contains(x));
        require((1..=MOST as usize).contains(&count), "the activities are too few or too many")?;
        require(needs.iter().all(|row| fits(row, resources)), "the needs are out of range")?;
        require(
            predecessors.len() == count && predecessors.iter().flatten().all(|&i| i < count),
            "the predecessors are out of range",
        )?;
        let scenario = |(probability, durations): (f64, Vec<Time>)| {
            require((0.0..=1.0).contains(&probability), "a probability is out of range")?;
            require(fits(&durations, count), "the durations are out of range")?;
            let project = Project::new(resources, durations, needs.clone(), predecessors.clone());
            let project = project.ok_or_else(|| refusal("the precedences have a cycle"))?;
            Ok(Scenario { probability, project })
        };
        let scenarios = scenarios.into_iter().map(scenario).collect::<PyResult<Vec<_>>>()?;
        require(!scenarios.is_empty(), "there are no durations")?;
        Ok(Self { aim: aim.checked(&scenarios)?, scenarios })
    }

    fn auto(&self, py: Python, run: &PyControl) -> PyResult<Answer> {
        let Ok(mut robust) = self.robust() else { return self.search(py, run, Proof::Try) };
        let best = py.detach(|| search_scenarios(&mut robust, &run.effort, &run.control));
        Ok(answer(best.capacities, best.schedules, Some(robust.criterion)))
    }

    fn exact(&self, py: Python, run: &PyControl) -> PyResult<Answer> {
        self.search(py, run, Proof::Insist)
    }

    fn generate(&self, py: Python, run: &PyControl, parallel: bool) -> PyResult<Answer> {
        let (project, Goal::Makespan(capacities)) = self.goal()? else {
            return Err(refusal("the objective must be the makespan"));
        };
        let scheme = if parallel { Scheme::Parallel } else { Scheme::Serial };
        let best = py.detach(|| generate(project, capacities, scheme, &run.effort, &run.control));
        Ok(answer(capacities.to_vec(), vec![best], None))
    }
}

impl PyProject {
    /// The project and its objective, unless it has scenarios.
    fn goal(&self) -> PyResult<(&Project, Goal<'_>)> {
        let goal = match &self.aim {
            Aim::Makespan(capacities) => Goal::Makespan(capacities),
            Aim::Cost(costs, deadline, None) => Goal::Cost(costs, *deadline),
            Aim::Cost(..) => return Err(refusal("the project has scenarios")),
        };
        Ok((&self.scenarios[0].project, goal))
    }

    /// The objective, if it has scenarios. The ideals of a regret are yet to be filled in.
    fn robust(&self) -> PyResult<Robust<'_>> {
        let Aim::Cost(ref costs, deadline, Some((penalty, weight))) = self.aim else {
            return Err(refusal("the project has no scenarios"));
        };
        let criterion = match weight {
            Some(weight) => Criterion::MeanVariance { weight },
            None => Criterion::Regret { ideals: Vec::new() },
        };
        Ok(Robust { scenarios: &self.scenarios, costs, deadline, penalty, criterion })
    }

    fn search(&self, py: Python, run: &PyControl, proof: Proof) -> PyResult<Answer> {
        let (project, goal) = self.goal()?;
        let best = py.detach(|| search(project, goal, proof, &run.effort, &run.control));
        Ok(answer(best.capacities, vec![best.schedule], None))
    }
}

/// What a search returns to Python.
fn answer(capacities: Vec<i64>, schedules: Vec<Schedule>, criterion: Option<Criterion>) -> Answer {
    let ideals = match criterion {
        Some(Criterion::Regret { ideals }) => Some(ideals),
        _ => None,
    };
    (capacities, schedules.into_iter().map(|schedule| schedule.starts).collect(), ideals)
}

impl Given {
    fn checked(self, scenarios: &[Scenario]) -> PyResult<Aim> {
        let first = &scenarios[0].project;
        let is_robust = matches!(self, Self::Cost { risk: Some(_), .. });
        require(is_robust || scenarios.len() == 1, "scenarios need a robust objective")?;
        match self {
            Self::Makespan { capacities } => {
                require(capacities.len() == first.resources, "each resource needs a capacity")?;
                let enough = first.greatest_needs().iter().zip(&capacities).all(|(a, b)| a <= b);
                require(enough, "a need is above its capacity")?;
                let useful = capacities.iter().zip(first.total_needs());
                Ok(Aim::Makespan(useful.map(|(&given, total)| given.min(total)).collect()))
            }
            Self::Cost { steps, deadline, risk } => {
                let soonest = if is_robust { 0 } else { first.earliest().makespan };
                require(
                    (soonest..=MOST * MOST).contains(&deadline),
                    "the deadline is out of range",
                )?;
                require(steps.len() == first.resources, "each resource needs a cost")?;
                let tariffs = steps.iter().map(|steps| tariff(steps)).collect::<PyResult<_>>()?;
                let (penalty, weight) = risk.unwrap_or_default();
                require(penalty >= 0, "the penalty is negative")?;
                require(
                    weight.is_none_or(|w| (0.0..1e200).contains(&w)),
                    "the weight is out of range",
                )?;
                let cheap =
                    scenarios.iter().all(|s| dearest(&s.project, &steps, penalty) <= MAX_COST / 2);
                require(cheap, "the costs are too large")?;
                Ok(Aim::Cost(Costs(tariffs), deadline, risk))
            }
        }
    }
}

fn tariff(steps: &[(i64, i64)]) -> PyResult<Tariff> {
    let sane = |&(units, cost): &(i64, i64)| (1..=MOST * MOST).contains(&units) && cost >= 0;
    let rising = steps.is_sorted_by(|a, b| a.0 < b.0 && a.1 <= b.1);
    require(!steps.is_empty() && steps.iter().all(sane) && rising, "the steps must rise")?;
    Ok(if let [(1, unit)] = *steps { Tariff::Linear(unit) } else { Tariff::Steps(steps.to_vec()) })
}

/// No useful capacities and no lateness together cost more than this.
fn dearest(project: &Project, steps: &[Vec<(i64, i64)>], penalty: i64) -> u128 {
    let prices = steps.iter().map(|steps| steps[steps.len() - 1].1).chain([penalty]);
    let amounts = project.total_needs().into_iter().chain([project.durations.iter().sum()]);
    prices.zip(amounts).map(|(price, amount)| price as u128 * (amount as u128 + 1)).sum()
}
