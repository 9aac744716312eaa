//! Annealing ends in feasible solutions whose cost it states truly, also when threads share one.

mod common;

use common::{for_feasible_problems, problem_of_length, recount};
use dsap_search::{Control, Effort, Random};
use dsap_space::Neighbourhood::{M1, M2, M6, M7};
use dsap_space::*;

fn annealed(problem: &Problem, start: &Solution, threads: usize, sweeps: u64) -> (i64, Solution) {
    let effort = Effort { seed: 3, threads, iterations: Some(sweeps) };
    anneal(problem, start, &effort, &Control::new(None)).unwrap()
}

#[test]
fn it_is_never_worse_than_its_start_and_mostly_as_good_as_descent() {
    let (mut better, mut worse) = (0, 0);
    for_feasible_problems(80, false, |problem, solution, _| {
        let (cost, found) = annealed(problem, solution, 1, 300);
        assert_eq!(recount(problem, &found), Some(cost));
        let mut state = State::new(problem, solution);
        assert!(cost <= state.cost());
        Neighbourhood::descend(&[M1, M2, M6, M7], &mut state, &Control::new(None));
        better += usize::from(cost < state.cost());
        worse += usize::from(cost > state.cost());
    });
    assert!(better > 20 && worse <= 2, "{better} better, {worse} worse");
}

#[test]
fn threads_that_share_a_long_horizon_agree_on_one_solution_every_time() {
    let mut tested = 0;
    for seed in 0..12 {
        let random = &mut Random::new(seed, 0);
        let problem = &problem_of_length(1500, 1, seed % 2 == 1, random);
        let Some(start) = complete(problem, Solution::open(problem), random, &Control::new(None))
        else {
            continue;
        };
        let (cost, found) = annealed(problem, &start.solution(), 3, 80);
        assert_eq!(recount(problem, &found), Some(cost));
        assert!(cost < start.cost());
        assert_eq!(annealed(problem, &start.solution(), 3, 80), (cost, found));
        let by_the_clock = Effort { seed, threads: 3, iterations: None };
        let found = anneal(problem, &start.solution(), &by_the_clock, &Control::new(Some(0.1)));
        assert!(found.is_none_or(|(cost, found)| recount(problem, &found) == Some(cost)));
        tested += 1;
    }
    assert!(tested >= 3, "only {tested} problems were feasible");
}

#[test]
fn an_open_start_is_completed_first() {
    for_feasible_problems(120, true, |problem, _, _| {
        let (cost, found) = annealed(problem, &Solution::open(problem), 1, 60);
        assert_eq!(recount(problem, &found), Some(cost));
    });
}

#[test]
fn routing_pools_as_flows_leaves_no_move_of_one_unit_that_gains() {
    let mut gains = 0;
    for_feasible_problems(450, true, |problem, solution, _| {
        let (mut state, control) = (State::new(problem, solution), &Control::new(None));
        let before = state.cost();
        reroute_pools(&mut state, control);
        assert_eq!(recount(problem, &state.solution()), Some(state.cost()));
        assert!(state.cost() <= before);
        gains += usize::from(state.cost() < before);
        let last = problem.resources.iter().rfind(|pool| pool.units == 6);
        if let Some(pool) = last.filter(|_| {
            problem.earlier.is_none()
                && !problem.idle_moves
                && problem.pins.is_empty()
                && problem.move_limits.is_empty()
        }) {
            let mut state = State::new(problem, &state.solution());
            for leg in pool.legs.clone() {
                assert_eq!(state.evaluate(Move::BestDepot(leg), IMPROVING), None);
                for other in state.later_partners(leg) {
                    if state.can_relink([leg, other]) {
                        assert_eq!(state.evaluate(Move::Relink([leg, other]), IMPROVING), None);
                    }
                }
            }
        }
    });
    assert!(gains > 20, "{gains}");
}
