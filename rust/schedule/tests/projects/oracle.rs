//! Random projects, and slow, plain answers that share no code with the searches.

use dsap_schedule::project::{Costs, Project, Schedule, Tariff, Time};
use dsap_search::Random;

/// A project with milestones and idle resources, and with predecessors after their successors.
pub fn random_project(
    activities: usize,
    resources: usize,
    longest: usize,
    random: &mut Random,
) -> Project {
    let durations = (0..activities).map(|_| random.below(longest + 1) as Time).collect();
    let needs =
        (0..activities).map(|_| (0..resources).map(|_| random.below(5) as i64).collect()).collect();
    let density = 1.5 / activities as f64;
    let predecessors =
        (0..activities).map(|i| (i + 1..activities).filter(|_| random.chance(density)).collect());
    Project::new(resources, durations, needs, predecessors.collect()).unwrap()
}

pub fn random_capacities(project: &Project, random: &mut Random) -> Vec<i64> {
    project.greatest_needs().iter().map(|need| need + random.below(5) as i64).collect()
}

/// Linear, stepwise and free resources.
pub fn random_costs(resources: usize, random: &mut Random) -> Costs {
    let tariff = |_| {
        let [a, b, c] = [(); 3].map(|()| random.below(6) as i64);
        if c % 2 == 0 { Tariff::Linear(a) } else { Tariff::Steps(vec![(2, a), (2 + c, a + b)]) }
    };
    Costs((0..resources).map(tariff).collect())
}

/// Whether these activities are within the capacities at the start of each.
fn fit(project: &Project, placed: &[usize], starts: &[Time], capacities: &[i64]) -> bool {
    placed.iter().all(|&i| {
        let runs =
            |&&j: &&usize| (starts[j]..starts[j] + project.durations[j]).contains(&starts[i]);
        let used = |k: usize| placed.iter().filter(runs).map(|&j| project.needs[j][k]).sum::<i64>();
        (0..project.resources).all(|k| used(k) <= capacities[k])
    })
}

pub fn assert_feasible(project: &Project, schedule: &Schedule, capacities: &[i64]) {
    let (starts, all) = (&schedule.starts, 0..project.activities());
    let finish = |i: usize| starts[i] + project.durations[i];
    assert!(
        all.clone()
            .all(|i| starts[i] >= 0
                && project.predecessors[i].iter().all(|&j| finish(j) <= starts[i]))
    );
    assert_eq!(all.clone().map(finish).max(), Some(schedule.makespan));
    assert!(fit(project, &all.collect::<Vec<_>>(), starts, capacities));
}

/// Starts the last of `placed` as early as it fits.
pub fn place(project: &Project, placed: &[usize], starts: &mut [Time], capacities: &[i64]) {
    let (&last, others) = placed.split_last().unwrap();
    let finish = |&i: &usize| starts[i] + project.durations[i];
    let ready = project.predecessors[last].iter().map(finish).max().unwrap_or(0);
    let mut times: Vec<_> =
        others.iter().map(finish).filter(|&time| time > ready).chain([ready]).collect();
    times.sort_unstable();
    assert!(times.into_iter().any(|time| {
        starts[last] = time;
        fit(project, placed, starts, capacities)
    }));
}

/// The least makespan of all activity lists.
pub fn shortest(project: &Project, capacities: &[i64]) -> Time {
    fn extend(
        project: &Project,
        list: &mut Vec<usize>,
        starts: &mut [Time],
        capacities: &[i64],
        best: &mut Time,
    ) {
        let end = list.iter().map(|&i| starts[i] + project.durations[i]).max().unwrap_or(0);
        if list.len() == starts.len() {
            *best = end.min(*best);
        }
        for next in 0..starts.len() {
            if end < *best
                && !list.contains(&next)
                && project.predecessors[next].iter().all(|i| list.contains(i))
            {
                list.push(next);
                place(project, list, starts, capacities);
                extend(project, list, starts, capacities, best);
                list.pop();
            }
        }
    }
    let mut best = Time::MAX;
    extend(project, &mut Vec::new(), &mut vec![0; project.activities()], capacities, &mut best);
    best
}

/// All capacities from the greatest need of one activity to the need of all.
pub fn all_capacities(project: &Project) -> Vec<Vec<i64>> {
    let ranges = project.greatest_needs().into_iter().zip(project.total_needs());
    ranges.fold(vec![vec![]], |heads, (least, most)| {
        let longer = |head: &Vec<i64>| {
            (least..=most).map(|last| [&head[..], &[last]].concat()).collect::<Vec<_>>()
        };
        heads.iter().flat_map(longer).collect()
    })
}

/// The least cost of all capacities that meet the deadline.
pub fn cheapest(project: &Project, costs: &Costs, deadline: Time) -> i64 {
    let mut all = all_capacities(project);
    all.sort_by_key(|capacities| costs.total(capacities));
    costs.total(all.iter().find(|capacities| shortest(project, capacities) <= deadline).unwrap())
}
