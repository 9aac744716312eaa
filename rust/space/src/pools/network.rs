//! One pool's choices as a flow over time.
//!
//! An *event* is a period in which units are released or needed. Units flow from each release
//! either straight to a need of the same event, or into a place. They run along that place's
//! timeline, which has a node for each interval between events, and leave it for a later need.

use std::collections::VecDeque;
use std::ops::Range;

use dsap_search::Control;

use super::simplex::{DEAREST_ARC, Flow, MOST_NODES};
use crate::rules::{Constraint, Constraints};
use crate::{Place, Problem, Resource, Solution, Span, Stay};

/// With idle moves, a unit may go from a place to this many of the nearest.
const IDLE_MOVE_CHOICES: usize = 4;
/// The dearest move costs at most this in the flow, which leaves room for penalties above it.
const DEAREST_MOVE: i64 = DEAREST_ARC >> 8;

/// What the network needs to know of the activities' places.
pub(crate) trait Anchors {
    /// The places that an anchor may be in.
    fn places(&self, anchor: u32) -> impl Iterator<Item = Place>;

    /// What a unit pays from one anchor to another. A place is an anchor too.
    fn cost(&self, from: u32, to: u32) -> i64;
}

/// Where units are: in a release or need, by its first leg, or idle in a place.
#[derive(Clone, Copy, Debug)]
enum Stop {
    Legs(usize),
    Idle(Place),
}

/// An arc on which units change their stop just before `period`.
#[derive(Debug)]
struct Transfer {
    arc: usize,
    period: u32,
    from: Stop,
    to: Stop,
}

/// Units that are released or needed together.
struct Group {
    period: u32,
    anchor: u32,
    first_leg: usize,
    node: u32,
}

/// A place during one interval, with the nodes at which units enter and leave it.
#[derive(Clone, Copy)]
struct Holding {
    place: Place,
    entry: u32,
    exit: u32,
}

pub(crate) struct Network<'p> {
    problem: &'p Problem,
    pool: &'p Resource,
    flow: Flow,
    /// The flow's costs are the true ones divided by 2 to this power, rounded down.
    cost_bits: u32,
    /// In order of time; at one event, those that leave a place come before those that enter one.
    transfers: Vec<Transfer>,
}

impl<'p> Network<'p> {
    /// `constraints` hold everything but this pool's idle units. `None` if it would be too large.
    pub fn new(
        problem: &'p Problem,
        pool: &'p Resource,
        anchors: &impl Anchors,
        constraints: &Constraints,
    ) -> Option<Self> {
        let legs = &problem.legs[pool.legs.clone()];
        let mut events: Vec<_> =
            legs.iter().flat_map(|leg| [leg.span.start, leg.span.stop]).collect();
        events.sort_unstable();
        events.dedup();
        (4 * events.len() * problem.site.anywhere() + 2 * legs.len() <= MOST_NODES).then_some(())?;
        let dearest = pool.tariff.cost(problem.site.longest(), 1);
        let cost_bits = (dearest / DEAREST_MOVE).checked_ilog2().map_or(0, |bits| bits + 1);
        let mut network =
            Self { problem, pool, flow: Flow::default(), cost_bits, transfers: Vec::new() };
        network.connect(&events, anchors, constraints);
        Some(network)
    }

    /// No routing costs less with its penalties. `None` if there is none, or time or steps run out.
    pub fn solve(&mut self, control: &Control, most_steps: u64) -> Option<i64> {
        i64::try_from(self.flow.solve(control, most_steps)? << self.cost_bits).ok()
    }

    /// The work done so far, in steps of about a nanosecond.
    pub fn steps(&self) -> u64 {
        self.flow.steps + 20 * self.transfers.len() as u64
    }

    /// Gives the pool's legs the ends and routes of the solved flow. Units that go the same way
    /// get legs and ends that follow one another.
    pub fn assign_legs(&self, solution: &mut Solution) {
        let first = self.pool.legs.start;
        // How many of each group's legs and ends have been given out.
        let (mut released, mut served) =
            (vec![0; self.pool.legs.len()], vec![0; self.pool.legs.len()]);
        let mut idle = vec![VecDeque::new(); self.problem.site.anywhere()];
        solution.routes[self.pool.legs.clone()].iter_mut().for_each(|route| route.clear());
        let next_of = |given: &mut [usize], group: usize| {
            given[group - first] += 1;
            group + given[group - first] - 1
        };
        for &Transfer { arc, period, from, to } in &self.transfers {
            for _ in 0..self.flow.on(arc) {
                let leg = match from {
                    Stop::Legs(group) => next_of(&mut released, group),
                    Stop::Idle(place) => idle[place].pop_front().expect("the flow balances"),
                };
                if let Some(stay) = solution.routes[leg].last_mut() {
                    stay.span.stop = period;
                }
                match to {
                    Stop::Legs(group) => solution.ends[leg] = next_of(&mut served, group) as u32,
                    Stop::Idle(place) => {
                        solution.routes[leg].push(Stay::new(place, Span::new(period, period)));
                        idle[place].push_back(leg);
                    }
                }
            }
        }
    }

    fn connect(&mut self, events: &[u32], anchors: &impl Anchors, constraints: &Constraints) {
        let (problem, site) = (self.problem, &self.problem.site);
        let (releases, needs) = (self.groups(true), self.groups(false));
        let at = |place: Place| (problem.activities.len() + place) as u32;
        let (mut before, mut units) = (Vec::<Holding>::new(), 0);
        // The places that units may have reached so far.
        let mut is_reached = vec![false; site.anywhere()];
        for (index, &period) in events.iter().enumerate() {
            let [releases, needs] =
                [&releases, &needs].map(|groups| &groups[during(groups, period)]);
            let idle_places = |group: &Group| {
                let sources = anchors.places(group.anchor);
                let (leg, depots) = (group.first_leg, problem.depots_of(group.first_leg).places());
                sources
                    .filter_map(move |source| problem.waiting_place(leg, source))
                    .chain(depots.iter().copied())
            };
            releases.iter().flat_map(idle_places).for_each(|place| is_reached[place] = true);
            units +=
                releases.iter().chain(needs).map(|group| self.flow.supply(group.node)).sum::<i32>();

            let mut after = vec![None; site.anywhere()];
            if let Some(&stop) = events.get(index + 1).filter(|_| units > 0) {
                for place in (0..site.anywhere()).filter(|&place| is_reached[place]) {
                    let stay = Stay::new(place, Span::new(period, stop));
                    after[place] = Some(self.add_holding(stay, units, constraints));
                }
            }
            for need in needs {
                let end = (Stop::Legs(need.first_leg), need.node);
                for held in &before {
                    let cost = anchors.cost(at(held.place), need.anchor);
                    self.add_transfer(period, (Stop::Idle(held.place), held.exit), end, cost);
                }
                for release in releases {
                    let cost = anchors.cost(release.anchor, need.anchor);
                    self.add_transfer(
                        period,
                        (Stop::Legs(release.first_leg), release.node),
                        end,
                        cost,
                    );
                }
            }
            for held in &before {
                if let Some(next) = after[held.place] {
                    self.flow.add_arc(held.exit, next.entry, i32::MAX, 0);
                }
                let depots = problem.depots_of(self.pool.legs.start);
                let others = site.depots_from(held.place).iter().map(|&depot| Place::from(depot));
                let others = others.filter(|&depot| depot != held.place && depots.allows(depot));
                for next in others
                    .take(IDLE_MOVE_CHOICES * usize::from(problem.idle_moves))
                    .filter_map(|depot| after[depot])
                {
                    let cost = anchors.cost(at(held.place), at(next.place));
                    self.add_transfer(
                        period,
                        (Stop::Idle(held.place), held.exit),
                        (Stop::Idle(next.place), next.entry),
                        cost,
                    );
                }
            }
            for release in releases {
                for next in idle_places(release).filter_map(|place| after[place]) {
                    let cost = anchors.cost(release.anchor, at(next.place));
                    self.add_transfer(
                        period,
                        (Stop::Legs(release.first_leg), release.node),
                        (Stop::Idle(next.place), next.entry),
                        cost,
                    );
                }
            }
            before = after.into_iter().flatten().collect();
        }
    }

    /// The pool's releases, or else its needs, in order of time and each with a node.
    fn groups(&mut self, of_releases: bool) -> Vec<Group> {
        let (mut groups, mut first_leg) = (Vec::new(), self.pool.legs.start);
        let legs = &self.problem.legs[self.pool.legs.clone()];
        for alike in
            legs.chunk_by(|a, b| if of_releases { a.starts_like(b) } else { a.ends_like(b) })
        {
            let (leg, count) = (alike[0], alike.len() as i32);
            let (period, anchor, supply) = if of_releases {
                (leg.span.start, leg.from, count)
            } else {
                (leg.span.stop, leg.to, -count)
            };
            groups.push(Group { period, anchor, first_leg, node: self.flow.add_node(supply) });
            first_leg += alike.len();
        }
        groups.sort_by_key(|group| group.period);
        groups
    }

    /// A place for up to `units`. Those that fit pay only rent. The penalty for more is convex, and is
    /// followed by arcs that double in capacity.
    fn add_holding(&mut self, stay: Stay, units: i32, constraints: &Constraints) -> Holding {
        let resource = self.problem.legs[self.pool.legs.start].resource;
        let usage = |count| self.problem.idle_usage(resource, stay, count);
        let (entry, mut held) = (self.flow.add_node(0), constraints.spare(usage(1)).max(0));
        let rent = (self.problem.stay_cost(self.pool, stay) >> self.cost_bits).min(DEAREST_ARC);
        if held >= units && rent == 0 {
            return Holding { place: stay.place(), entry, exit: entry };
        }
        let exit = self.flow.add_node(0);
        if held > 0 {
            self.flow.add_arc(entry, exit, held, rent);
        }
        let (mut more, mut paid) = (1, 0.0);
        while held < units {
            more = more.min(units - held);
            let penalty = constraints.penalty_change(usage(held + more));
            let cost = (penalty - paid) / f64::from(more) / 2f64.powi(self.cost_bits as i32);
            self.flow.add_arc(
                entry,
                exit,
                more,
                (cost.ceil() as i64).saturating_add(rent).clamp(0, DEAREST_ARC),
            );
            (held, more, paid) = (held + more, 2 * more, penalty);
        }
        Holding { place: stay.place(), entry, exit }
    }

    fn add_transfer(
        &mut self,
        period: u32,
        (from, tail): (Stop, u32),
        (to, head): (Stop, u32),
        cost: i64,
    ) {
        let arc = self.flow.add_arc(tail, head, i32::MAX, cost >> self.cost_bits);
        self.transfers.push(Transfer { arc, period, from, to });
    }
}

/// The groups of one period.
fn during(groups: &[Group], period: u32) -> Range<usize> {
    groups.partition_point(|at| at.period < period)
        ..groups.partition_point(|at| at.period <= period)
}
