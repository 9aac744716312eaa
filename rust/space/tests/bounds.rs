//! No bound is above a solution's cost, and branch and bound ends at a true optimum.

mod common;

use common::{for_feasible_problems, random_problem, recount};
use dsap_search::{Control, Effort, Random};
use dsap_space::*;

fn good_cost(problem: &Problem, start: &Layout) -> i64 {
    let effort = Effort { seed: 0, threads: 1, iterations: Some(500) };
    anneal(problem, start, &effort, &Control::new(None)).unwrap().0
}

#[test]
fn each_stage_raises_the_bound_and_none_passes_a_solution() {
    let mut raised = [0, 0];
    for_feasible_problems(150, |problem, layout, _| {
        let (ceiling, good) = (State::new(problem, layout).cost(), good_cost(problem, layout));
        let [floor, spread, branched] = [(0, 0), (0, 300_000), (30_000_000, 0)].map(|steps| {
            let prover = Prover { branching: steps.0, spreading: steps.1, exact_room: true };
            let control = Control::new(None);
            if let Some((cost, found)) = prover.run(problem, ceiling, &control) {
                assert_eq!(recount(problem, &found), Some(cost));
            }
            control.lower_bound()
        });
        assert!(floor <= spread.min(branched) && spread.max(branched) <= good);
        raised[0] += usize::from(spread > floor);
        raised[1] += usize::from(branched > spread);
    });
    assert!(raised[0] >= 2 && raised[1] >= 30, "{raised:?}");
}

#[test]
fn without_pools_or_idle_moves_it_proves_a_solution_that_annealing_cannot_beat() {
    let mut proved = 0;
    for seed in 0..150 {
        let (random, control) = (&mut Random::new(seed, 0), &Control::new(None));
        let mut problem = random_problem(random);
        problem.idle_moves = false;
        problem.resources.iter_mut().for_each(|resource| resource.units = 1);
        let Some(start) = complete(&problem, Layout::open(&problem), random, control) else {
            continue;
        };
        let prover = Prover { branching: 100_000_000, spreading: 0, exact_room: true };
        if let Some((cost, found)) = prover.run(&problem, start.cost(), control) {
            assert_eq!(recount(&problem, &found), Some(cost));
            assert!(control.lower_bound() <= cost.min(good_cost(&problem, &found)));
            proved += usize::from(control.is_optimal(cost));
        }
    }
    assert!(proved >= 70, "{proved}");
}
