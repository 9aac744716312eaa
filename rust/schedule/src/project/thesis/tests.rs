//! The thesis's 12-activity example. Its graph is deduced from the times in table 1.2.

use dsap_search::{Control, Effort, Random};

use super::search::{Budget, Goal, Search};
use super::*;
use crate::project::{Costs, Criterion, Project, Robust, Scenario, Tariff, Time};

const TABLE_1_1: [Time; 12] = [0, 2, 3, 4, 2, 5, 2, 5, 4, 3, 7, 0];
const TABLE_3_1: [[Time; 12]; 3] = [
    [0, 7, 3, 4, 2, 5, 2, 5, 4, 3, 2, 0],
    [0, 7, 3, 4, 5, 5, 2, 5, 4, 3, 2, 0],
    [0, 2, 3, 4, 7, 5, 9, 7, 4, 3, 2, 0],
];
const SIZING: Sizing = Sizing {
    strategy: Strategy::Scatter,
    sampling: Sampling { scheme: Scheme::Adaptive, bias: 1 },
    passes: 200,
    evaluations: None,
    spread: Spread { reach: 1.9, intervals: 10 },
    scatter: Scatter {
        population: 10,
        good: 3,
        diverse: 2,
        update: Update::Dynamic,
        admission: Admission::Quality,
        subset_types: 4,
        combination: Combination::G,
        warm_up: 0,
    },
    ideal_iterations: 1,
};

fn project(durations: [Time; 12]) -> Project {
    let needs = [
        [0, 0, 2, 0, 2, 0, 1, 0, 2, 2, 0, 0],
        [0, 0, 0, 1, 0, 1, 1, 0, 2, 0, 0, 0],
        [0, 1, 1, 2, 0, 0, 0, 1, 1, 0, 2, 0],
    ];
    let before: [&[usize]; 12] =
        [&[], &[1], &[1], &[1], &[2], &[2], &[3], &[4], &[5, 6], &[7, 8], &[9], &[10, 11]];
    let needs = (0..12).map(|i| needs.map(|row| row[i]).to_vec()).collect();
    let before = before.map(|numbers| numbers.iter().map(|number| number - 1).collect());
    Project::new(3, durations.to_vec(), needs, before.to_vec()).unwrap()
}

fn costs() -> Costs {
    Costs(vec![Tariff::Linear(2); 3])
}

fn search<'a>(goal: Goal<'a>, evaluations: Option<u64>, control: &'a Control) -> Search<'a> {
    let budget = Budget { iterations: None, evaluations, until: f64::INFINITY, reports: true };
    Search::new(goal, &SIZING, budget, Random::new(0, 0), control)
}

fn with_scenarios(criterion: Criterion, test: impl FnOnce(Robust)) {
    let scenarios = &TABLE_3_1.map(|d| Scenario { probability: 1.0 / 3.0, project: project(d) });
    test(Robust { scenarios, costs: &costs(), deadline: 18, penalty: 10, criterion });
}

#[test]
fn the_two_phases_go_from_2_2_2_to_2_2_3_as_in_section_1_2() {
    let (project, costs, control) = (&project(TABLE_1_1), &costs(), Control::new(None));
    let mut search = search(Goal::Cost { project, costs, deadline: 18 }, None, &control);
    let latest: Vec<_> = search.asps[0].latest_finishes.iter().map(|time| 18 + time).collect();
    assert_eq!(latest, [0, 2, 13, 10, 7, 7, 15, 15, 11, 18, 18, 18]);
    let start = search.evaluate(&[2, 2, 2]).ok().unwrap();
    assert!(!search.is_feasible(&start));
    let improved = search.improve(&[2, 2, 2]).ok().unwrap();
    assert_eq!((improved.capacities, improved.schedules[0].makespan), (vec![2, 2, 3], 18));
}

#[test]
fn the_ideals_are_those_of_table_3_2() {
    with_scenarios(Criterion::Regret { ideals: vec![] }, |mut robust| {
        let effort = Effort { seed: 0, threads: 2, iterations: Some(1) };
        SIZING.most_robust(&mut robust, &effort, &Control::new(None));
        assert!(matches!(robust.criterion, Criterion::Regret { ideals } if ideals == [16, 18, 16]));
    });
}

#[test]
fn capacities_3_3_4_have_the_makespans_and_values_of_section_3_4() {
    let regret = Criterion::Regret { ideals: vec![16, 18, 16] };
    for (criterion, value) in [(regret, 12.0), (Criterion::MeanVariance { weight: 0.05 }, 24.44)] {
        with_scenarios(criterion, |robust| {
            let effort = Effort { seed: 0, threads: 1, iterations: Some(200) };
            let makespan = |Scenario { project, .. }: &Scenario| {
                SIZING.sampling.shortest(project, &[3, 3, 4], &effort, &Control::new(None)).makespan
            };
            let makespans: Vec<_> = robust.scenarios.iter().map(makespan).collect();
            assert_eq!(makespans, [18, 19, 17]);
            assert!((robust.value(&[3, 3, 4], &makespans) - value).abs() < 0.005);
        });
    }
}

#[test]
fn the_descent_on_regret_gains_what_table_3_5_does() {
    with_scenarios(Criterion::Regret { ideals: vec![16, 18, 16] }, |robust| {
        let (robust, control) = (&robust, Control::new(None));
        let ideal_capacities = &[vec![2, 2, 4], vec![4, 2, 3], vec![3, 3, 2]];
        let mut search = search(Goal::Robust { robust, ideal_capacities }, None, &control);
        let improved = search.improve(&[3, 3, 4]).ok().unwrap();
        assert!(improved.value <= 6.0 && improved.capacities[0] == 4, "{improved:?}");
    });
}

#[test]
fn a_search_stops_after_max_sol_evaluations() {
    let (project, costs, control) = (&project(TABLE_1_1), &costs(), Control::new(None));
    let mut search = search(Goal::Cost { project, costs, deadline: 18 }, Some(2), &control);
    assert_eq!([(); 3].map(|()| search.evaluate(&[4; 3]).is_ok()), [true, true, false]);
}
