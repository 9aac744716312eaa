//! A bound from the room that activities need: those that run at once must spread out.
//!
//! It is a linear program with a length for each edge of the [`Network`]. Any path is at least as
//! long as the gap between its ends, so the paths from one activity to `k` that run at once are
//! together as long as the site's smallest *star*, and those among the `k` as its tightest *group*.
//!
//! There are too many such constraints to list. In each round all lengths shrink a little, and
//! every constraint found broken stretches its edges. The stretches add up to a dual solution,
//! which proves the bound however far the lengths are from converging.

use std::ops::Range;

use super::budget::Budget;
use super::dual::Dual;
use super::geometry::Geometry;
use super::network::{Network, Tree};
use crate::Problem;

/// Paths keep among this many activities on either side of a clique, for each of its members.
const REACH: usize = 4;

/// The first pace of stretching, in steps between workspaces, and the rounds that it lasts.
const FIRST_PACE: f64 = 0.3;
const FIRST_ROUNDS: usize = 8;

/// Each stage halves the pace and triples the rounds. Later ones gain too little.
const STAGES: u32 = 6;

/// Activities that all run in one period, and those near them in time.
#[derive(Debug)]
struct Clique {
    members: Vec<usize>,
    within: Range<usize>,
}

/// Calls `report` with each bound on what single units cost beyond their own bounds.
pub(super) fn spread(
    problem: &Problem,
    network: &Network,
    geometry: &Geometry,
    budget: &mut Budget,
    mut report: impl FnMut(f64),
) -> Option<()> {
    let (cliques, mut dual) = (cliques(problem), Dual::new(network, geometry.diameter));
    let mut trees = vec![Tree::default(); problem.site.workspaces().len()];
    for stage in 0..STAGES {
        dual.begin_stage(FIRST_PACE * problem.site.step() / f64::from(1 << stage));
        for _ in 0..FIRST_ROUNDS * 3usize.pow(stage) {
            for clique in &cliques {
                budget.spend(100 * clique.members.len() * clique.within.len())?;
                let trees = &mut trees[..clique.members.len()];
                for (tree, &member) in trees.iter_mut().zip(&clique.members) {
                    network.grow(tree, member, clique.within.clone(), dual.lengths());
                }
                enforce_groups(clique, trees, network, &geometry.groups, &mut dual);
                enforce_stars(clique, trees, network, &geometry.stars, &mut dual);
            }
            report(dual.end_round());
        }
    }
    Some(())
}

/// The sets of activities that run at once, without those that another contains.
fn cliques(problem: &Problem) -> Vec<Clique> {
    let (activities, mut cliques, mut running) = (&problem.activities, Vec::new(), Vec::new());
    for (index, activity) in activities.iter().enumerate() {
        running.retain(|&other: &usize| activities[other].span.stop > activity.span.start);
        running.push(index);
        let next_start = activities.get(index + 1).map_or(u32::MAX, |next| next.span.start);
        if running.len() > 1 && running.iter().any(|&a| activities[a].span.stop <= next_start) {
            let reach = REACH * running.len();
            let within = running[0].saturating_sub(reach)..activities.len().min(index + 1 + reach);
            cliques.push(Clique { members: running.clone(), within });
        }
    }
    cliques
}

/// For each activity, the star to its nearest members that falls furthest short.
fn enforce_stars(
    clique: &Clique,
    trees: &[Tree],
    network: &Network,
    stars: &[f64],
    dual: &mut Dual,
) {
    let mut nearest = Vec::new();
    for centre in clique.within.clone() {
        nearest.clear();
        nearest.extend(
            trees
                .iter()
                .map(|tree| tree.distance(centre).to_bits())
                .zip(0u32..)
                .map(|(bits, at)| u64::from(bits) << 32 | u64::from(at)),
        );
        nearest.sort_unstable();
        let distances = nearest.iter().map(|&key| f32::from_bits((key >> 32) as u32));
        if let Some(size) = most_broken(distances, stars) {
            let members = nearest[..size].iter().map(|&key| &trees[key as u32 as usize]);
            dual.enforce(members.flat_map(|tree| network.path(tree, centre)), stars[size]);
        }
    }
}

/// From each member, grows a group by the nearest, and takes the size that falls furthest short.
fn enforce_groups(
    clique: &Clique,
    trees: &[Tree],
    network: &Network,
    groups: &[f64],
    dual: &mut Dual,
) {
    let members = &clique.members;
    for seed in 0..members.len() {
        // For each member: its distances to those before it, or else to all of the group.
        let mut order: Vec<_> = (0..members.len()).map(|member| (0.0f32, member)).collect();
        order.swap(0, seed);
        let largest = members.len().min(groups.len() - 1);
        for size in 1..largest {
            let newest = &trees[order[size - 1].1];
            let outside = &mut order[size..];
            outside.iter_mut().for_each(|(sum, member)| *sum += newest.distance(members[*member]));
            let nearest = (0..outside.len()).min_by_key(|&at| outside[at].0.to_bits());
            outside.swap(0, nearest.unwrap_or(0));
        }
        if let Some(size) = most_broken(order[..largest].iter().map(|&(sum, _)| sum), groups) {
            let pairs = (0..size).flat_map(|a| (0..a).map(move |b| (a, b)));
            let path =
                |(a, b): (usize, usize)| network.path(&trees[order[b].1], members[order[a].1]);
            dual.enforce(pairs.flat_map(path), groups[size]);
        }
    }
}

/// The number of `terms` whose sum is the smallest share of the `least` that it may be, if below.
fn most_broken(terms: impl Iterator<Item = f32>, least: &[f64]) -> Option<usize> {
    let (mut sum, mut lowest, mut worst) = (0.0, 1.0, None);
    for (size, term) in (1..).zip(terms) {
        sum += f64::from(term);
        if sum < lowest * least[size] {
            (lowest, worst) = (sum / least[size], Some(size));
        }
    }
    worst
}
