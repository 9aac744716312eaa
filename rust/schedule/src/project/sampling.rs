//! Priority rules, and the methods that only generate schedules from them.

use dsap_search::{Control, Effort, Random, multistart};

use super::{Direction, Generator, Goal, Project, Schedule, Time, lower_bound};

/// A way to generate a schedule.
#[derive(Clone, Copy, Debug)]
pub enum Scheme {
    /// [`Generator::serial`].
    Serial,
    /// [`Generator::parallel`].
    Parallel,
}

/// The shortest of the schedules of a scheme, one in each iteration. The first takes the
/// activities by latest finish, and the others by latest start with random noise.
pub fn generate(
    project: &Project,
    capacities: &[i64],
    scheme: Scheme,
    effort: &Effort,
    control: &Control,
) -> Schedule {
    control.raise_lower_bound(lower_bound(project, Goal::Makespan(capacities)));
    let build = |list: &[usize]| match scheme {
        Scheme::Serial => Generator::new(project).serial(list, capacities),
        Scheme::Parallel => Generator::new(project).parallel(list, capacities),
    };
    let (first, tails) = (build(&by_latest_finish(project)), project.heads(Direction::Backward));
    control.record(first.makespan);
    let best = multistart(effort, control, |index, random| {
        let noise = first.makespan as f64 * random.unit() / 2.0;
        let schedule =
            if index == 0 { first.clone() } else { build(&sample(project, &tails, noise, random)) };
        control.advance(1, effort.iterations);
        Some((schedule.makespan, schedule))
    });
    best.filter(|best| best.0 < first.makespan).map_or(first, |best| best.1)
}

/// The activity list by latest finish.
pub(super) fn by_latest_finish(project: &Project) -> Vec<usize> {
    let keys: Vec<_> = project.heads(Direction::Backward).iter().map(|tail| -tail).collect();
    project.list_by(&keys)
}

/// An activity list by latest start, each put off by up to `noise` at random.
pub(super) fn sample(
    project: &Project,
    tails: &[Time],
    noise: f64,
    random: &mut Random,
) -> Vec<usize> {
    let mut keys = vec![0; project.activities()];
    for &activity in &project.order {
        let own = (noise * random.unit()) as Time - tails[activity] - project.durations[activity];
        keys[activity] =
            project.predecessors[activity].iter().map(|&i| keys[i]).fold(own, Time::max);
    }
    project.list_by(&keys)
}
