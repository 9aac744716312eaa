//! Kolisch and Drexl's adaptive search procedure (appendix A): the best of many passes, each of
//! which picks activities at random with a bias towards the urgent.

use dsap_search::{Control, Effort, Random, multistart};

use super::worst_case::parallel_pass;
use crate::project::{Direction, Generator, Project, Schedule, Time};

/// Above this resource factor, the parallel scheme does better.
const DENSEST_FOR_SERIAL: f64 = 0.75;
/// Choosing among more activities than this is slow enough to read the clock each time.
const WIDE: usize = 32;

/// How a pass builds its schedule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scheme {
    /// One of the other two, by the resource factor.
    Adaptive,
    /// The serial scheme, by latest finish time (LFT).
    Serial,
    /// The parallel scheme, by worst-case slack (WCS).
    Parallel,
}

/// The settings of ASP.
#[derive(Clone, Copy, Debug)]
pub struct Sampling {
    /// The scheme and its priority rule.
    pub scheme: Scheme,
    /// The exponent α that the passes settle at: 0 is uniformly random.
    pub bias: u32,
}

impl Sampling {
    /// The shortest schedule found. An iteration is one pass.
    pub fn shortest(
        self,
        project: &Project,
        capacities: &[i64],
        effort: &Effort,
        control: &Control,
    ) -> Schedule {
        let asp = Asp::new(project, self, control);
        control.raise_lower_bound(asp.lower_bound(capacities));
        let best = multistart(effort, control, |pass, random| {
            let schedule = asp.pass(pass, capacities, &mut Generator::new(project), random)?;
            control.advance(1, effort.iterations);
            Some((schedule.makespan, schedule))
        });
        let schedule = best.map_or_else(|| one_at_a_time(project), |(_, schedule)| schedule);
        control.record(schedule.makespan);
        schedule
    }

    /// α for a pass. The first has none, and always takes the most urgent activity.
    fn exponent(self, pass: u64) -> Option<u32> {
        match pass {
            0 => None,
            1..3 => Some(self.bias + 2),
            3..6 => Some(self.bias + 1),
            _ => Some(self.bias),
        }
    }
}

/// The activities one after another: the answer if not even one pass could end.
fn one_at_a_time(project: &Project) -> Schedule {
    let (mut starts, mut makespan) = (vec![0; project.activities()], 0);
    for &activity in &project.order {
        starts[activity] = makespan;
        makespan += project.durations[activity];
    }
    Schedule { starts, makespan }
}

/// ASP, set up for one project.
pub(super) struct Asp<'a> {
    pub project: &'a Project,
    /// The latest finish of each activity, counted from the deadline: zero or less.
    pub latest_finishes: Vec<Time>,
    pub critical_path: Time,
    /// Duration times need over all activities, by resource.
    work: Vec<u128>,
    serial: bool,
    sampling: Sampling,
    control: &'a Control,
}

impl<'a> Asp<'a> {
    pub fn new(project: &'a Project, sampling: Sampling, control: &'a Control) -> Self {
        let work = |k: usize| {
            let activities = project.needs.iter().zip(&project.durations);
            activities.map(|(needs, &duration)| needs[k] as u128 * duration as u128).sum()
        };
        Self {
            project,
            latest_finishes: project.heads(Direction::Backward).iter().map(|tail| -tail).collect(),
            critical_path: project.earliest().makespan,
            work: (0..project.resources).map(work).collect(),
            serial: match sampling.scheme {
                Scheme::Adaptive => resource_factor(project) <= DENSEST_FOR_SERIAL,
                scheme => scheme == Scheme::Serial,
            },
            sampling,
            control,
        }
    }

    /// No schedule within these capacities is shorter.
    pub fn lower_bound(&self, capacities: &[i64]) -> Time {
        let loads = self.work.iter().zip(capacities);
        let times = loads.map(|(work, &capacity)| work.div_ceil(capacity.max(1) as u128) as Time);
        times.fold(self.critical_path, Time::max)
    }

    /// The schedule of one pass; `None` if the run ended meanwhile.
    pub fn pass(
        &self,
        pass: u64,
        capacities: &[i64],
        generator: &mut Generator,
        random: &mut Random,
    ) -> Option<Schedule> {
        let (exponent, mut weights) = (self.sampling.exponent(pass), Vec::new());
        let choose = |priorities: &[Time]| {
            let over = priorities.len() > WIDE && self.control.is_over();
            (!over).then(|| choose_by_regret(priorities, exponent, &mut weights, random))
        };
        if self.control.is_over() {
            None
        } else if self.serial {
            Some(generator.serial(&self.activity_list(choose)?, capacities))
        } else {
            parallel_pass(self.project, &self.latest_finishes, capacities, choose)
        }
    }

    fn activity_list(
        &self,
        mut choose: impl FnMut(&[Time]) -> Option<usize>,
    ) -> Option<Vec<usize>> {
        let mut waiting: Vec<_> = self.project.predecessors.iter().map(Vec::len).collect();
        let mut ready: Vec<_> = (0..waiting.len()).filter(|&i| waiting[i] == 0).collect();
        let mut priorities: Vec<_> = ready.iter().map(|&i| self.latest_finishes[i]).collect();
        let mut list = Vec::with_capacity(waiting.len());
        while !ready.is_empty() {
            let chosen = choose(&priorities)?;
            let activity = ready.swap_remove(chosen);
            priorities.swap_remove(chosen);
            list.push(activity);
            for &next in &self.project.successors[activity] {
                waiting[next] -= 1;
                if waiting[next] == 0 {
                    ready.push(next);
                    priorities.push(self.latest_finishes[next]);
                }
            }
        }
        Some(list)
    }
}

/// The mean share of the resource types that an activity needs. Dummies do not count.
fn resource_factor(project: &Project) -> f64 {
    let uses = project.needs.iter().flatten().filter(|&&need| need > 0).count();
    let activities = project.durations.iter().filter(|&&duration| duration > 0).count();
    uses as f64 / (activities * project.resources).max(1) as f64
}

/// Equation 1: the odds are `(regret + 1)^α`, where regret is the lead over the least urgent.
fn choose_by_regret(
    priorities: &[Time],
    exponent: Option<u32>,
    weights: &mut Vec<f64>,
    random: &mut Random,
) -> usize {
    let Some(exponent) = exponent else {
        return (0..priorities.len()).min_by_key(|&index| priorities[index]).unwrap_or(0);
    };
    let worst = priorities.iter().copied().max().unwrap_or(0);
    // Unlike `powi`, a product is the same on every platform.
    let power = |base: Time| (0..exponent).fold(1.0, |product, _| product * base as f64);
    weights.clear();
    weights.extend(priorities.iter().map(|priority| power(worst - priority + 1)));
    random.roulette(weights)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_odds_are_those_of_equation_1() {
        let mut random = Random::new(0, 0);
        let third = 1.0 / 3.0;
        for (exponent, odds) in [
            (None, [0.0, 1.0, 0.0]),
            (Some(0), [third; 3]),
            (Some(2), [4.0 / 21.0, 16.0 / 21.0, 1.0 / 21.0]),
        ] {
            let mut shares = [0.0f64; 3];
            for _ in 0..10_000 {
                shares[choose_by_regret(&[7, 5, 8], exponent, &mut vec![], &mut random)] += 1e-4;
            }
            assert!((0..3).all(|i| (shares[i] - odds[i]).abs() < 0.02), "{shares:?}");
        }
    }

    #[test]
    fn the_scheme_is_serial_up_to_a_resource_factor_of_three_quarters() {
        let serial = |needs| {
            let project = Project::new(4, vec![0, 1], vec![vec![0; 4], needs], vec![vec![]; 2]);
            let sampling = Sampling { scheme: Scheme::Adaptive, bias: 1 };
            Asp::new(&project.unwrap(), sampling, &Control::new(None)).serial
        };
        assert!(serial(vec![1, 2, 3, 0]) && !serial(vec![1, 2, 3, 4]));
    }
}
