//! Finding every activity a workspace that it may use.

use dsap_search::{Control, Random};

use crate::rules::{Bookings, Constraint, empty_constraints};
use crate::{Place, Problem};

/// The evictions spent on making room for one activity before giving up.
const PATIENCE: u32 = 200_000;

/// Keeps the given workspaces that are allowed and do not clash. Every other activity, the
/// earliest first, takes its first free workspace, with room if any has, or evicts the activities
/// of least weight.
pub(crate) fn assign_workspaces(
    problem: &Problem,
    workspaces: &mut [Option<Place>],
    random: &mut Random,
    control: &Control,
) -> Option<()> {
    let mut bookings = Bookings::new(problem);
    // Only a guide: it does not follow evictions.
    let mut constraints = empty_constraints(problem);
    let span = |activity: usize| problem.activities[activity].span;
    for (activity, given) in workspaces.iter_mut().enumerate() {
        let allowed = problem.workspaces_of(activity);
        *given =
            given.filter(|&place| allowed.allows(place) && bookings.is_free(place, span(activity)));
        if let Some(workspace) = *given {
            bookings.insert(activity, workspace, span(activity));
            problem.usages_of(activity, workspace, 1).for_each(|usage| constraints.add(usage));
        }
    }
    let mut weights = vec![1.0; workspaces.len()];
    let mut waiting = Vec::new();
    for first in 0..workspaces.len() {
        waiting.extend(workspaces[first].is_none().then_some(first));
        let mut evictions = 0;
        while !waiting.is_empty() {
            let activity = waiting.swap_remove(random.below(waiting.len()));
            let allowed = problem.workspaces_of(activity).places().iter().copied();
            let mut free = allowed.clone().filter(|&place| bookings.is_free(place, span(activity)));
            let has_room = |&place: &Place| {
                problem.usages_of(activity, place, 1).all(|usage| constraints.spare(usage) > 0)
            };
            let workspace = match free.clone().find(has_room).or_else(|| free.next()) {
                Some(free) => free,
                None => {
                    evictions += 1;
                    if evictions > PATIENCE || (evictions % 256 == 0 && control.is_over()) {
                        return None;
                    }
                    weights[activity] += 1.0;
                    let resistance = |place| {
                        let mut total = 0.0;
                        bookings.for_each_during(place, span(activity), |other| {
                            total += weights[other]
                        });
                        // The noise keeps two activities from evicting each other for ever.
                        (total * (1.0 + random.unit()), place)
                    };
                    allowed.map(resistance).min_by(|a, b| a.0.total_cmp(&b.0))?.1
                }
            };
            let already_waiting = waiting.len();
            bookings.for_each_during(workspace, span(activity), |other| waiting.push(other));
            for &evicted in &waiting[already_waiting..] {
                bookings.remove(workspace, span(evicted));
                workspaces[evicted] = None;
            }
            bookings.insert(activity, workspace, span(activity));
            problem.usages_of(activity, workspace, 1).for_each(|usage| constraints.add(usage));
            workspaces[activity] = Some(workspace);
        }
    }
    Some(())
}
