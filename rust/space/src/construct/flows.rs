//! GRASP placement of flows: chains of activities that share a workspace (Costa 2013, 4.3).

use dsap_search::{Random, pick_by_value};

use crate::{Place, Problem, Solution};

/// What the greedy function `g = gc + gl + gdc - gd` needs, computed once.
///
/// The thesis adds distances to counts of resources, which assumes unit grids and unit weights.
/// So distances are in steps between neighbouring workspaces, and weights in mean weights.
#[derive(Debug)]
pub(crate) struct FlowPlacement<'p> {
    problem: &'p Problem,
    flows: &'p [Vec<usize>],
    /// The resources that pass between each two flows, either way.
    links: Vec<Vec<f64>>,
    /// `gc`: each workspace's mean distance to the others.
    remoteness: Vec<f64>,
    /// `gl + gdc` for one resource, by the placed flow's workspace and then the candidate's.
    separation: Vec<Vec<f64>>,
}

impl<'p> FlowPlacement<'p> {
    /// There are at most as many flows as workspaces.
    pub fn new(problem: &'p Problem, flows: &'p [Vec<usize>]) -> Self {
        let site = &problem.site;
        let step = site.step();
        let apart = |a, b| (site.haul(a, b) + site.haul(b, a)).distance() as f64 / 2.0 / step;
        let others = (site.workspaces().len().max(2) - 1) as f64;
        let remoteness = |a| site.workspaces().map(|b| apart(a, b)).sum::<f64>() / others;
        let opposites: Vec<_> =
            site.workspaces().map(|workspace| opposite(problem, workspace)).collect();
        let separation = |placed| {
            let to_opposite = |w: Place| opposites[w].map_or(0.0, |other| apart(placed, other));
            site.workspaces().map(|w| apart(placed, w) + to_opposite(w)).collect()
        };
        Self {
            problem,
            flows,
            links: links(problem, flows),
            remoteness: site.workspaces().map(remoteness).collect(),
            separation: site.workspaces().map(separation).collect(),
        }
    }

    /// A solution with each flow in a workspace of its own, and the depots left open.
    pub fn place(&self, alpha: f64, random: &mut Random) -> Solution {
        let mut solution = Solution::open(self.problem);
        // `g` by flow and workspace starts as `gc - gd`, and gains `gl + gdc` as flows are placed.
        let unplaced_g = |links: &Vec<f64>| {
            let dependence: f64 = links.iter().sum();
            self.remoteness.iter().map(|remoteness| remoteness - dependence).collect::<Vec<_>>()
        };
        let mut g: Vec<_> = self.links.iter().map(unplaced_g).collect();
        let pairs =
            |flow| self.problem.site.workspaces().map(move |workspace| (0.0, (flow, workspace)));
        let mut candidates: Vec<_> = (0..self.flows.len()).flat_map(pairs).collect();
        loop {
            candidates
                .iter_mut()
                .for_each(|(value, (flow, workspace))| *value = g[*flow][*workspace]);
            let Some((flow, workspace)) = pick_by_value(&candidates, alpha, random) else {
                return solution;
            };
            self.flows[flow]
                .iter()
                .for_each(|&activity| solution.workspaces[activity] = Some(workspace));
            candidates.retain(|&(_, (f, w))| f != flow && w != workspace);
            for (row, link) in g.iter_mut().zip(&self.links[flow]) {
                row.iter_mut()
                    .zip(&self.separation[workspace])
                    .for_each(|(g, apart)| *g += link * apart);
            }
        }
    }
}

fn links(problem: &Problem, flows: &[Vec<usize>]) -> Vec<Vec<f64>> {
    let mut flow_of = vec![0; problem.activities.len()];
    for (flow, activities) in flows.iter().enumerate() {
        activities.iter().for_each(|&activity| flow_of[activity] = flow);
    }
    let weight = |leg| problem.resource_of(leg).tariff.per_distance as f64;
    let mean_weight = (0..problem.legs.len()).map(weight).sum::<f64>() / problem.legs.len() as f64;
    let mut links = vec![vec![0.0; flows.len()]; flows.len()];
    for (index, leg) in problem.legs.iter().enumerate() {
        if let (Some(&a), Some(&b)) = (flow_of.get(leg.from as usize), flow_of.get(leg.to as usize))
            && a != b
            && mean_weight > 0.0
        {
            links[a][b] += weight(index) / mean_weight;
            links[b][a] = links[a][b];
        }
    }
    links
}

/// The thesis's "corresponding" workspace: the nearest in another row. Distances alone tell the
/// rows apart, since only there do the two depots lie further apart than their workspaces.
fn opposite(problem: &Problem, workspace: Place) -> Option<Place> {
    let site = &problem.site;
    let depot = site.nearest_depot(workspace)?;
    site.workspaces_near(workspace).iter().map(|&other| Place::from(other)).find(|&other| {
        site.nearest_depot(other)
            .is_some_and(|its| site.haul(depot, its) > site.haul(workspace, other))
    })
}
