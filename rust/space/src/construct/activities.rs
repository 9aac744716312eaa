//! Giving activities their workspaces in order of start. One that finds none free is left open.

use dsap_search::{Control, Random, pick_by_value};

use crate::rules::Bookings;
use crate::{Place, Problem, Solution};

/// A solution in the making.
struct Partial<'p> {
    problem: &'p Problem,
    solution: Solution,
    bookings: Bookings,
}

impl<'p> Partial<'p> {
    fn new(problem: &'p Problem) -> Self {
        Self { problem, solution: Solution::open(problem), bookings: Bookings::new(problem) }
    }

    fn free(&self, activity: usize, among: &[Place]) -> impl Iterator<Item = Place> {
        let (allowed, span) =
            (self.problem.workspaces_of(activity), self.problem.activities[activity].span);
        among.iter().copied().filter(move |&w| allowed.allows(w) && self.bookings.is_free(w, span))
    }

    fn free_anywhere(&self, activity: usize) -> impl Iterator<Item = Place> {
        self.free(activity, self.problem.workspaces_of(activity).places())
    }

    fn place(&mut self, activity: usize, workspace: Place) {
        self.bookings.insert(activity, workspace, self.problem.activities[activity].span);
        self.solution.workspaces[activity] = Some(workspace);
    }

    /// What an activity's legs to all that is placed would cost, if every depot had room.
    fn insertion_cost(&self, activity: usize, legs: &[usize], workspace: Place) -> f64 {
        let workspaces = &self.solution.workspaces;
        let place = |anchor: u32| match workspaces.get(anchor as usize) {
            _ if anchor as usize == activity => Some(workspace),
            Some(&placed) => placed,
            None => Some(anchor as usize - workspaces.len()),
        };
        let cost = |&index: &usize| {
            let leg = &self.problem.legs[index];
            let (from, to) = (place(leg.from)?, place(leg.to)?);
            let haul = self.problem.site.least_haul(from, to, !leg.span.is_empty());
            Some(self.problem.resource_of(index).tariff.charge(haul) as f64)
        };
        legs.iter().filter_map(cost).sum()
    }
}

/// The legs that begin or end at each activity.
pub(super) fn legs_by_activity(problem: &Problem) -> Vec<Vec<usize>> {
    let mut legs = vec![Vec::new(); problem.activities.len()];
    for (index, leg) in problem.legs.iter().enumerate() {
        for anchor in [leg.from, leg.to] {
            if let Some(legs) = legs.get_mut(anchor as usize) {
                legs.push(index);
            }
        }
    }
    legs
}

/// The workspaces by the sum of their distances to the others.
pub(super) fn most_central_first(problem: &Problem) -> Vec<Place> {
    let site = &problem.site;
    let mut order: Vec<_> = site.workspaces().collect();
    order.sort_by_cached_key(|&a| {
        site.workspaces().map(|b| site.haul(a, b).distance()).sum::<i64>()
    });
    order
}

/// gFA and gFA1: each activity draws among the first free workspaces in `order`, of which it
/// considers `alpha` times the number of workspaces.
pub(super) fn among_the_first(
    problem: &Problem,
    order: &[Place],
    alpha: f64,
    random: &mut Random,
) -> Solution {
    let mut partial = Partial::new(problem);
    let width = ((alpha * order.len() as f64).round() as usize).max(1);
    for activity in 0..problem.activities.len() {
        let candidates: Vec<_> = partial.free(activity, order).take(width).collect();
        if !candidates.is_empty() {
            partial.place(activity, random.pick(&candidates));
        }
    }
    partial.solution
}

/// RC: each workspace is a cluster, and each activity joins the free one that has used the most
/// of its resources. Ties are drawn.
pub(super) fn by_clusters(problem: &Problem, legs: &[Vec<usize>], random: &mut Random) -> Solution {
    let mut partial = Partial::new(problem);
    let mut used = vec![vec![false; problem.resources.len()]; problem.site.workspaces().len()];
    for (activity, legs) in legs.iter().enumerate() {
        let arriving = legs.iter().map(|&leg| &problem.legs[leg]);
        let needs: Vec<_> = arriving
            .filter(|leg| leg.to as usize == activity)
            .map(|leg| leg.resource as usize)
            .collect();
        let strangers = |w: Place| needs.iter().filter(|&&need| !used[w][need]).count() as f64;
        let candidates: Vec<_> =
            partial.free_anywhere(activity).map(|w| (strangers(w), w)).collect();
        if let Some(workspace) = pick_by_value(&candidates, 0.0, random) {
            partial.place(activity, workspace);
            needs.iter().for_each(|&need| used[workspace][need] = true);
        }
    }
    partial.solution
}

/// HGT (Costa 2013, figure 3.4): period by period, draws pairs of an activity that starts then and
/// a free workspace, among those that add least to the cost. `None` if time is up.
pub(super) fn by_insertion_cost(
    problem: &Problem,
    legs: &[Vec<usize>],
    alpha: f64,
    random: &mut Random,
    control: &Control,
) -> Option<Solution> {
    let mut partial = Partial::new(problem);
    let activities: Vec<_> = (0..problem.activities.len()).collect();
    let start = |activity: usize| problem.activities[activity].span.start;
    for starting in activities.chunk_by(|&a, &b| start(a) == start(b)) {
        let mut candidates = Vec::new();
        for &activity in starting {
            let cost = |workspace| partial.insertion_cost(activity, &legs[activity], workspace);
            candidates.extend(partial.free_anywhere(activity).map(|w| (cost(w), (activity, w))));
        }
        while let Some((activity, workspace)) = pick_by_value(&candidates, alpha, random) {
            if control.is_over() {
                return None;
            }
            partial.place(activity, workspace);
            candidates.retain(|&(_, (a, w))| a != activity && w != workspace);
        }
    }
    Some(partial.solution)
}
