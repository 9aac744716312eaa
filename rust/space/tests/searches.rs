//! The searches end in feasible solutions whose cost they state truly.

mod common;

use common::{for_feasible_problems, recount};
use dsap_search::{Control, Effort, Tenure};
use dsap_space::Neighbourhood::{Column, M1, M2, M3, M4, M5, M6, M7, M8, Relink};
use dsap_space::*;

const TABU: TabuSearch = TabuSearch {
    patience: 10,
    tenure: Tenure { shortest: 1, longest: 4, redraw_after: 3 },
    with_m3: false,
};
const ALL: [Neighbourhood; 10] = [M1, M2, M3, M4, M5, M6, M7, M8, Column, Relink];
const ANNEALING: Annealing = Annealing {
    temperature: 0.5,
    cooling: 0.7,
    sweeps: 30,
    patience: 8,
    idle_share: 0.5,
    by_period: true,
};

fn best_moves(patience: usize, duration: usize) -> LocalSearch {
    LocalSearch::BestMoves(BestMoves { neighbourhoods: ALL.into(), patience, duration })
}

#[test]
fn each_neighbourhood_finds_improvements_and_states_them_truly() {
    for neighbourhood in ALL {
        let mut improved = 0;
        for_feasible_problems(200, false, |problem, solution, _| {
            let mut state = State::new(problem, solution);
            let before = state.cost();
            let claimed = neighbourhood.improve(&mut state, &Control::new(None));
            let after = recount(problem, &state.solution()).unwrap();
            assert_eq!((state.cost(), claimed), (after, after < before));
            improved += usize::from(claimed);
        });
        assert!(improved > 5, "{neighbourhood:?} improved only {improved}");
    }
}

#[test]
fn descent_leaves_no_activity_that_would_gain_from_a_free_workspace() {
    for_feasible_problems(60, false, |problem, solution, _| {
        let mut state = State::new(problem, solution);
        Neighbourhood::descend(&[M2, M7], &mut state, &Control::new(None));
        for activity in 0..problem.activities.len() {
            for workspace in problem.site.workspaces() {
                let mut moved = state.solution();
                moved.workspaces[activity] = Some(workspace);
                assert!(recount(problem, &moved).is_none_or(|cost| cost >= state.cost()));
            }
        }
    });
}

#[test]
fn a_scan_passes_over_no_move_within_its_limit() {
    for_feasible_problems(60, false, |problem, solution, _| {
        let (mut state, control) = (State::new(problem, solution), Control::new(None));
        for neighbourhood in ALL {
            let [pruned, whole] = [IMPROVING, ANY_FEASIBLE].map(|limit| {
                let mut gains = Vec::new();
                neighbourhood.scan(&mut state, &control, limit, |state, change| {
                    gains.extend(state.evaluate(change, IMPROVING));
                    limit
                });
                gains
            });
            assert_eq!(pruned, whole, "{neighbourhood:?}");
        }
    });
}

#[test]
fn steepest_descent_ends_where_no_move_improves() {
    for_feasible_problems(60, false, |problem, solution, random| {
        let (mut state, control) = (State::new(problem, solution), Control::new(None));
        best_moves(1, 0).improve(&mut state, random, &control);
        assert!(!ALL.iter().any(|neighbourhood| neighbourhood.improve(&mut state, &control)));
    });
}

#[test]
fn searches_escape_local_optima_and_never_end_worse() {
    let searches = [
        LocalSearch::Tabu(TABU),
        LocalSearch::Tabu(TabuSearch { with_m3: true, ..TABU }),
        best_moves(20, 8),
        LocalSearch::Annealing(ANNEALING),
        LocalSearch::Annealing(Annealing { by_period: false, ..ANNEALING }),
    ];
    for search in searches {
        let mut escapes = 0;
        for_feasible_problems(60, false, |problem, solution, random| {
            let (mut state, control) = (State::new(problem, solution), Control::new(None));
            Neighbourhood::descend(&ALL, &mut state, &control);
            let local_optimum = state.cost();
            search.improve(&mut state, random, &control);
            assert_eq!(recount(problem, &state.solution()), Some(state.cost()));
            assert!(state.cost() <= local_optimum);
            escapes += usize::from(state.cost() < local_optimum);
        });
        assert!(escapes > 2, "{search:?}: {escapes}");
    }
}

fn run(recipe: &Recipe, problem: &Problem, threads: usize) -> (i64, Solution) {
    let effort = Effort { seed: 5, threads, iterations: Some(5) };
    let (cost, solution) = recipe.run(problem, &effort, &Control::new(None)).unwrap();
    assert_eq!(recount(problem, &solution), Some(cost), "{recipe:?}");
    (cost, solution)
}

#[test]
fn each_construction_repeats_itself_on_any_number_of_threads() {
    use Construction::{Fa1, Fa2, Flows, Gfa, Gfa1, Given, Hgt, Rc};
    for_feasible_problems(30, false, |problem, solution, _| {
        let activities = || 0..problem.activities.len();
        let flow = |workspace| {
            activities().filter(|&a| solution.workspaces[a] == Some(workspace)).collect()
        };
        let flows = Flows(problem.site.workspaces().map(flow).collect());
        for construction in [Fa1, Fa2, Rc, Gfa, Gfa1, Hgt, flows, Given(solution.clone())] {
            let searches = vec![LocalSearch::Tabu(TABU)];
            let recipe = Recipe { construction, alpha: Some(0.5), searches, elite: 0 };
            assert_eq!(run(&recipe, problem, 1), run(&recipe, problem, 2));
        }
    });
}

#[test]
fn path_relinking_often_gains_and_never_loses() {
    let mut gains = 0;
    for_feasible_problems(60, false, |problem, _, _| {
        let searches = vec![LocalSearch::Vnd(vec![M7])];
        let plain =
            Recipe { construction: Construction::Gfa, alpha: Some(1.0), searches, elite: 0 };
        let relinking = Recipe { elite: 3, ..plain.clone() };
        let [without, with] = [&plain, &relinking].map(|recipe| run(recipe, problem, 2).0);
        assert!(with <= without);
        gains += usize::from(with < without);
        let reactive = Recipe { alpha: None, ..relinking };
        assert_eq!(run(&reactive, problem, 2), run(&reactive, problem, 2));
    });
    assert!(gains > 10, "{gains}");
}
