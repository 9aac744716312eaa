//! The searches end in feasible layouts whose cost they state truly.

mod common;

use common::{for_feasible_problems, recount};
use dsap_search::{Control, Effort, Tenure};
use dsap_space::Neighbourhood::{Column, M1, M2, M6, M7, Relink};
use dsap_space::*;

const TABU: TabuSearch =
    TabuSearch { patience: 10, tenure: Tenure { shortest: 1, longest: 4, redraw_after: 3 } };

#[test]
fn each_neighbourhood_finds_improvements_and_states_them_truly() {
    for neighbourhood in [M1, M2, M6, M7, Column, Relink] {
        let mut improved = 0;
        for_feasible_problems(60, |problem, layout, _| {
            let mut state = State::new(problem, layout);
            let before = state.cost();
            let claimed = neighbourhood.improve(&mut state, &Control::new(None));
            let after = recount(problem, &state.layout()).unwrap();
            assert_eq!((state.cost(), claimed), (after, after < before));
            improved += usize::from(claimed);
        });
        assert!(improved > 5, "{neighbourhood:?} improved only {improved}");
    }
}

#[test]
fn descent_leaves_no_activity_that_would_gain_from_a_free_workspace() {
    for_feasible_problems(60, |problem, layout, _| {
        let mut state = State::new(problem, layout);
        Neighbourhood::descend(&[M2, M7], &mut state, &Control::new(None));
        for activity in 0..problem.activities.len() {
            for workspace in problem.site.workspaces() {
                let mut moved = state.layout();
                moved.workspaces[activity] = Some(workspace);
                assert!(recount(problem, &moved).is_none_or(|cost| cost >= state.cost()));
            }
        }
    });
}

#[test]
fn tabu_search_escapes_local_optima_and_never_ends_worse() {
    let mut escapes = 0;
    for_feasible_problems(60, |problem, layout, random| {
        let (mut state, control) = (State::new(problem, layout), Control::new(None));
        Neighbourhood::descend(&[M1, M2, M6, M7], &mut state, &control);
        let local_optimum = state.cost();
        TABU.improve(&mut state, random, &control);
        assert_eq!(recount(problem, &state.layout()), Some(state.cost()));
        assert!(state.cost() <= local_optimum);
        escapes += usize::from(state.cost() < local_optimum);
    });
    assert!(escapes > 10, "{escapes}");
}

#[test]
fn gfl_repeats_itself_on_any_number_of_threads() {
    for_feasible_problems(30, |problem, layout, _| {
        let activities = || 0..problem.activities.len();
        let flow =
            |workspace| activities().filter(|&a| layout.workspaces[a] == Some(workspace)).collect();
        let flows: Vec<_> = problem.site.workspaces().map(flow).collect();
        let [one, two] = [1, 2].map(|threads| {
            let effort = Effort { seed: 5, threads, iterations: Some(4) };
            Gfl { alpha: 0.1, tabu: TABU }
                .run(problem, &flows, &effort, &Control::new(None))
                .unwrap()
        });
        assert_eq!(recount(problem, &one.1), Some(one.0));
        assert_eq!(one, two);
    });
}
