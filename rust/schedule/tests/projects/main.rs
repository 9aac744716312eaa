//! Schedule generation and the searches for projects, against enumeration.

mod oracle;

use dsap_schedule::project::{
    Criterion, Generator, Goal, Project, Proof, Prover, Robust, Scenario, Solution, Step, Time,
    lower_bound, search, search_scenarios,
};
use dsap_search::{Control, Effort, Random};
use oracle::*;

/// Short durations are booked in slots, and long ones as a step function.
const LONGEST: [usize; 2] = [5, 1_000_000];

fn effort(threads: usize, iterations: Option<u64>) -> Effort {
    Effort { seed: 1, threads, iterations }
}

/// The optimum by the exact search alone, from the poorest start.
fn prove(project: &Project, goal: Goal) -> Solution {
    let schedule = match goal {
        Goal::Makespan(_) => {
            Generator::new(project).serial(&project.order, &project.greatest_needs())
        }
        Goal::Cost(..) => project.earliest(),
    };
    let mut best = goal.solution(project, schedule);
    let mut prover = Prover::new(project, goal, &best);
    loop {
        match prover.step() {
            Step::Open => {}
            Step::Better(solution) => {
                assert!(solution.objective < best.objective);
                best = solution;
            }
            Step::Proved => return best,
        }
    }
}

fn assert_solves(project: &Project, goal: Goal, optimum: i64) {
    let control = Control::new(None);
    let exact = search(project, goal, Proof::Insist, &effort(1, None), &control);
    assert_eq!((control.lower_bound(), control.best()), (optimum, Some(optimum)));
    assert!(lower_bound(project, goal) <= optimum);
    for found in [exact, prove(project, goal)] {
        assert_eq!(found.objective, optimum);
        assert_feasible(project, &found.schedule, &found.capacities);
        match goal {
            Goal::Makespan(given) => {
                assert_eq!((&found.capacities[..], found.schedule.makespan), (given, optimum))
            }
            Goal::Cost(costs, deadline) => {
                assert!(found.schedule.makespan <= deadline);
                assert_eq!(costs.total(&found.capacities), optimum);
            }
        }
    }
}

#[test]
fn the_serial_scheme_starts_each_activity_as_early_as_it_fits() {
    for seed in 0..120 {
        let random = &mut Random::new(seed, 0);
        // Twenty resources take more than one word.
        let project =
            random_project(15, [0, 3, 20][seed as usize % 3], LONGEST[seed as usize % 2], random);
        let mut generator = Generator::new(&project);
        for _ in 0..3 {
            let (capacities, mut starts) = (random_capacities(&project, random), vec![0; 15]);
            (1..=15).for_each(|count| {
                place(&project, &project.order[..count], &mut starts, &capacities)
            });
            let schedule = generator.serial(&project.order, &capacities);
            assert_eq!(schedule.starts, starts);
            assert_feasible(&project, &schedule, &capacities);
            assert_feasible(
                &project,
                &generator.parallel(&project.order, &capacities),
                &capacities,
            );
        }
    }
}

#[test]
fn only_the_serial_scheme_keeps_a_resource_waiting() {
    let (needs, links) = (vec![vec![0], vec![1], vec![1]], vec![vec![], vec![0], vec![]]);
    let project = Project::new(1, vec![1, 2, 3], needs, links).unwrap();
    let mut generator = Generator::new(&project);
    assert_eq!(generator.serial(&[0, 1, 2], &[1]).starts, [0, 1, 3]);
    assert_eq!(generator.parallel(&[0, 1, 2], &[1]).starts, [0, 3, 0]);
}

#[test]
fn the_shortest_makespan_is_that_of_enumeration() {
    for seed in 0..300 {
        let random = &mut Random::new(seed, 1);
        let project = random_project(
            1 + random.below(8),
            random.below(4),
            LONGEST[seed as usize % 2],
            random,
        );
        let capacities = random_capacities(&project, random);
        assert_solves(&project, Goal::Makespan(&capacities), shortest(&project, &capacities));
    }
}

#[test]
fn the_least_cost_is_that_of_enumeration() {
    for seed in 0..300 {
        let (random, longest) = (&mut Random::new(seed, 2), LONGEST[seed as usize % 2]);
        let project = random_project(1 + random.below(6), random.below(4), longest, random);
        let costs = random_costs(project.resources, random);
        let deadline = project.earliest().makespan + random.below(longest) as Time;
        assert_solves(&project, Goal::Cost(&costs, deadline), cheapest(&project, &costs, deadline));
    }
}

/// These take enough conflicts for restarts, so a nogood that cut too much would show.
#[test]
fn proofs_from_different_starts_agree() {
    for seed in 0..20 {
        let random = &mut Random::new(seed, 3);
        let project = random_project(16, 3, 9, random);
        let (capacities, costs) = (random_capacities(&project, random), random_costs(3, random));
        for goal in
            [Goal::Makespan(&capacities), Goal::Cost(&costs, project.earliest().makespan + 6)]
        {
            assert_solves(&project, goal, prove(&project, goal).objective);
        }
    }
}

#[test]
fn a_run_with_iterations_makes_that_many_and_repeats() {
    let random = &mut Random::new(0, 4);
    let project = random_project(60, 4, 9, random);
    let (capacities, costs) = (random_capacities(&project, random), random_costs(4, random));
    for goal in [Goal::Makespan(&capacities), Goal::Cost(&costs, project.earliest().makespan + 20)]
    {
        let run = |iterations| {
            let control = Control::new(None);
            let found = search(&project, goal, Proof::Try, &effort(3, Some(iterations)), &control);
            assert_feasible(&project, &found.schedule, &found.capacities);
            assert_eq!((control.iterations(), control.best()), (iterations, Some(found.objective)));
            found
        };
        assert_eq!(run(5000), run(5000));
        assert!(run(5000).objective < run(0).objective);
    }
}

#[test]
fn both_robust_objectives_are_those_of_enumeration() {
    for seed in 0..40 {
        let random = &mut Random::new(seed, 5);
        let base = random_project(5, 2, 4, random);
        let scenarios = [0.5, 0.3, 0.2].map(|probability| {
            let vary = |&duration: &Time| duration + duration.min(1) * random.below(3) as Time;
            let durations = base.durations.iter().map(vary).collect();
            Scenario { probability, project: Project { durations, ..base.clone() } }
        });
        let (costs, penalty) = (&random_costs(2, random), random.below(8) as i64);
        let deadline = scenarios[0].project.earliest().makespan + 1;
        let criterion = Criterion::MeanVariance { weight: 0.05 };
        let spread = Robust { scenarios: &scenarios, costs, deadline, penalty, criterion };
        let ideal =
            |s: usize| spread.ideal(s, cheapest(&scenarios[s].project, costs, spread.target(s)));
        let regret = Robust {
            criterion: Criterion::Regret { ideals: (0..3).map(ideal).collect() },
            ..spread
        };
        for robust in [regret, spread] {
            let value = |given: &Vec<i64>| {
                robust.value(given, &scenarios.each_ref().map(|s| shortest(&s.project, given)))
            };
            let optimum = all_capacities(&base).iter().map(value).fold(f64::INFINITY, f64::min);
            let found =
                search_scenarios(&mut robust.clone(), &effort(1, None), &Control::new(None));
            assert_eq!((found.value, value(&found.capacities)), (optimum, optimum), "{seed}");
            for (scenario, schedule) in scenarios.iter().zip(&found.schedules) {
                assert_feasible(&scenario.project, schedule, &found.capacities);
            }
        }
    }
}
