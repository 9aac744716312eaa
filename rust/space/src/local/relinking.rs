//! Path relinking (Laguna and Martí 1999) over the workspaces of activities.

use dsap_search::Control;

use crate::{ANY_FEASIBLE, Exchange, Move, Solution, State};

/// Walks towards `guide`, each time by the cheapest move M1 or M2 that leaves more activities
/// where `guide` has them. Returns the best solution strictly between the two, if it met any.
pub(crate) fn relink_path<'p>(
    mut state: State<'p>,
    guide: &Solution,
    control: &Control,
) -> Option<State<'p>> {
    let mut best: Option<(i64, Solution)> = None;
    while let Some(exchange) = cheapest_step(&mut state, guide, control) {
        state.apply(Move::ExchangeAndFollow(exchange), ANY_FEASIBLE);
        let is_astray = |(activity, &goal)| goal != Some(state.place(activity));
        if best.as_ref().is_none_or(|&(cost, _)| state.cost() < cost)
            && guide.workspaces.iter().enumerate().any(is_astray)
        {
            best = Some((state.cost(), state.solution()));
        }
    }
    best.map(|(_, solution)| State::new(state.problem(), &solution))
}

/// `None` if no feasible move leads nearer, or time is up.
fn cheapest_step(state: &mut State, guide: &Solution, control: &Control) -> Option<Exchange> {
    let (mut chosen, mut limit) = (None, ANY_FEASIBLE);
    for (index, activity) in state.problem().activities.iter().enumerate() {
        if index % 64 == 0 && control.is_over() {
            return None;
        }
        let home = state.place(index);
        let Some(goal) = guide.workspaces[index].filter(|&goal| goal != home) else { continue };
        let exchange = state.exchange([home, goal], activity.span);
        let mut progress = 0;
        state.for_each_mover(exchange, |mover| {
            let is_goal = |workspace| i32::from(guide.workspaces[mover] == Some(workspace));
            progress += is_goal(exchange.other(state.place(mover))) - is_goal(state.place(mover));
        });
        if progress > 0
            && let Some(rise) = state.evaluate(Move::ExchangeAndFollow(exchange), limit)
        {
            (chosen, limit) = (Some(exchange), rise.next_down());
        }
    }
    chosen
}
