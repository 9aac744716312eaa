//! Emptying overfull depots.

use dsap_search::{Control, Random};

use crate::{Move, Shift, Span, State, Stay};

/// The rounds without fewer legs in overfull depots, before giving up.
const PATIENCE: u32 = 3_000;

/// Raises the tolls of overfull depots until legs would rather go elsewhere, even if they
/// overfill another one. Tolls start low, so that the cheapest ways out are taken first.
/// Says whether the state is feasible, and leaves the tolls prohibitive.
pub(crate) fn relieve_depots(state: &mut State, random: &mut Random, control: &Control) -> bool {
    let legs = 0..state.problem().legs.len();
    let total_size: f32 =
        legs.clone().map(|leg| state.problem().resource_of(leg).size as f32).sum();
    let least_toll = 0.1 * (state.cost() + 1) as f32 / total_size;
    state.revise_tolls(state.problem().horizon(), |_, _| least_toll);
    let (mut fewest, mut stalled) = (usize::MAX, 0);
    while state.storage().is_overfull() && stalled < PATIENCE && !control.is_over() {
        state.set_salt(random.bits());
        let mut troubled = 0;
        for leg in legs.clone() {
            if state.pays_toll(leg) {
                troubled += 1;
                // Always going in order, the same leg would give way every time.
                if random.chance(0.7) {
                    give_way(state, leg, random);
                }
            }
        }
        stalled = if troubled < fewest { 0 } else { stalled + 1 };
        fewest = fewest.min(troubled);
        state.revise_tolls(state.problem().horizon(), |toll, overfull| {
            (toll * if overfull { 1.3 } else { 0.99 }).clamp(least_toll, least_toll * 1e6)
        });
    }
    state.forbid_breaches();
    !state.storage().is_overfull()
}

/// Tries each kind of move that could take a leg out of an overfull depot.
fn give_way(state: &mut State, leg: usize, random: &mut Random) {
    let problem = state.problem();
    state.apply(Move::Restore(leg), 0.0);
    let pool = problem.resource_of(leg);
    for _ in 1..pool.units.min(8) {
        // Legs are in order of their start, so the ones nearby are idle at about the same time.
        let reach = 4 * pool.units as usize;
        let first = leg.saturating_sub(reach).max(pool.legs.start);
        let partner = first + random.below(state.later_partners(leg).end - first);
        if state.can_relink([leg, partner]) {
            state.apply(Move::Relink([leg, partner]), 0.0);
        }
    }
    if problem.idle_moves
        && let Some(part) =
            state.route(leg).iter().find_map(|&stay| state.storage().overfull_part(stay))
    {
        let whole = state.span(leg);
        let spans = [
            part,
            Span::new(part.start, part.start + 1),
            Span::new(whole.start, part.stop),
            Span::new(part.start, whole.stop),
        ];
        let span = random.pick(&spans);
        for &depot in problem.depots_of(leg).places() {
            state.apply(Move::Shift(&[Shift { leg, stay: Stay::new(depot, span) }]), 0.0);
        }
    }
}
