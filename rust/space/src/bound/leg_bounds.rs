//! The least that each leg and each pool can cost by itself, wherever the activities are.

use dsap_search::Control;

use super::budget::Budget;
use crate::pools::{Anchors, Network};
use crate::rules::empty_constraints;
use crate::{Haul, Leg, Place, Problem, Resource, Stay, Tariff};

/// Tables of up to this many look-ups are finished even if the run is over, so that it has a bound.
const ALWAYS_AFFORDABLE: usize = 1 << 22;

/// The least distance and the fewest moves of a leg, which may come from different ways.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct LeastHaul {
    pub distance: i64,
    moves: i64,
}

impl LeastHaul {
    fn of(hauls: impl Iterator<Item = Haul>) -> Self {
        Self::least(hauls.map(|haul| Self { distance: haul.distance(), moves: haul.moves() }))
    }

    fn least(hauls: impl Iterator<Item = Self>) -> Self {
        let lower = |a: Self, b: Self| Self {
            distance: a.distance.min(b.distance),
            moves: a.moves.min(b.moves),
        };
        hauls.reduce(lower).unwrap_or_default()
    }

    fn plus(self, other: Self) -> Self {
        Self { distance: self.distance + other.distance, moves: self.moves + other.moves }
    }

    fn cost(self, tariff: Tariff) -> i64 {
        tariff.cost(self.distance, self.moves)
    }
}

#[derive(Debug)]
pub(super) struct LegBounds<'p> {
    problem: &'p Problem,
    /// By domain and place: the least way from the domain to the place, and back.
    nearest: Vec<Vec<[LeastHaul; 2]>>,
    /// By resource: what a pool must pay, whichever unit serves which need; 0 for a single unit.
    pools: Vec<i64>,
}

impl<'p> LegBounds<'p> {
    /// `None` if the run ends meanwhile.
    pub fn new(problem: &'p Problem, control: &Control) -> Option<Self> {
        let site = &problem.site;
        let ways = |places: &[Place], at: Place| {
            let there = LeastHaul::of(places.iter().map(|&place| site.haul(place, at)));
            [there, LeastHaul::of(places.iter().map(|&place| site.haul(at, place)))]
        };
        let (mut nearest, mut look_ups) = (Vec::new(), 0);
        for places in problem.domains.iter().map(|domain| domain.places()) {
            if look_ups > ALWAYS_AFFORDABLE && control.is_over() {
                return None;
            }
            nearest.push((0..=site.anywhere()).map(|at| ways(places, at)).collect());
            look_ups += places.len() * site.anywhere();
        }
        let mut bounds = Self { problem, nearest, pools: Vec::new() };
        let of_pool = |pool: &Resource| if pool.units > 1 { bounds.pool(pool) } else { 0 };
        bounds.pools = problem.resources.iter().map(of_pool).collect();
        Some(bounds)
    }

    /// Raises each pool's bound to the cost of its flow, in which every arc takes the best places
    /// for its own ends and the pool has the depots to itself.
    pub fn route_pools(&mut self, budget: &mut Budget) -> Option<()> {
        let problem = self.problem;
        // The flow does not have every idle move.
        (!problem.idle_moves).then_some(())?;
        let mut pools =
            problem.resources.iter().enumerate().filter(|(_, pool)| pool.units > 1).peekable();
        let constraints = pools.peek().map(|_| empty_constraints(problem))?;
        for (index, pool) in pools.filter(|(_, pool)| !pool.legs.is_empty()) {
            budget.spend(pool.legs.len())?;
            if let Some(mut network) =
                Network::new(problem, pool, &Unplaced(self, pool), &constraints)
            {
                let cost = network.solve(budget.control(), budget.left());
                self.pools[index] = self.pools[index].max(cost.unwrap_or(0));
                budget.spend(network.steps() as usize)?;
            }
        }
        Some(())
    }

    /// No solution costs less.
    pub fn total(&self) -> i64 {
        let cost =
            |leg| self.of(leg).cost(self.problem.resource_of(leg).tariff) + self.least_rent(leg);
        let place_cost = |activity: usize| {
            let (places, costs) = (
                self.problem.workspaces_of(activity).places(),
                self.problem.place_costs_of(activity),
            );
            let is_priced = self.problem.activities[activity].place_costs > 0;
            is_priced.then(|| places.iter().map(|&place| costs[place]).min()).flatten()
        };
        let of_places: i64 = (0..self.problem.activities.len()).filter_map(place_cost).sum();
        of_places + self.pools() + self.problem.single_legs().map(cost).sum::<i64>()
    }

    /// What all the pools must pay.
    pub fn pools(&self) -> i64 {
        self.pools.iter().sum()
    }

    /// For a leg of a single unit.
    pub fn of(&self, leg: usize) -> LeastHaul {
        let (problem, ends) = (self.problem, &self.problem.legs[leg]);
        let (from, to) = (ends.from as usize, ends.to as usize);
        let depots = problem.depots_of(leg).places().iter().copied();
        let stored = if ends.span.is_empty() {
            return self.direct(from, to);
        } else if problem.idle_moves {
            self.way_in(from, leg).plus(self.way_out(to, leg))
        } else {
            LeastHaul::least(depots.map(|at| self.leaving(from, at).plus(self.reaching(to, at))))
        };
        LeastHaul::least(ends.may_wait.then(|| self.direct(from, to)).into_iter().chain([stored]))
    }

    fn least_rent(&self, leg: usize) -> i64 {
        let (problem, resource) = (self.problem, self.problem.resource_of(leg));
        let Leg { span, may_wait, .. } = problem.legs[leg];
        let may_use = |&at: &Place| may_wait || problem.depots_of(leg).allows(at);
        let places =
            (0..problem.site.anywhere()).take_while(|_| resource.rents.is_some()).filter(may_use);
        places.map(|at| problem.stay_cost(resource, Stay::new(at, span))).min().unwrap_or(0)
    }

    fn direct(&self, from: usize, to: usize) -> LeastHaul {
        let count = self.problem.activities.len();
        match (from.checked_sub(count), to.checked_sub(count)) {
            (_, Some(place)) => self.leaving(from, place),
            (Some(place), None) => self.reaching(to, place),
            (None, None) => LeastHaul::least(
                self.problem.workspaces_of(to).places().iter().map(|&at| self.leaving(from, at)),
            ),
        }
    }

    /// In each period, the units released beyond those taken must go into storage, and those
    /// taken beyond those released must come out of it. At best these are the cheapest ones.
    fn pool(&self, pool: &Resource) -> i64 {
        if self.problem.legs[pool.legs.clone()].iter().any(|leg| leg.may_wait) {
            return 0;
        }
        let mut events = Vec::new();
        // Its legs may differ in their depots only for being held where they are.
        let widest = pool.legs.clone().max_by_key(|&l| self.problem.depots_of(l).places().len());
        let same_depots = |widest: &usize| {
            let allowed = self.problem.depots_of(*widest);
            let within =
                |leg| self.problem.depots_of(leg).places().iter().all(|&d| allowed.allows(d));
            pool.legs.clone().all(within)
        };
        let Some(widest) = widest.filter(same_depots) else { return 0 };
        for leg in &self.problem.legs[pool.legs.clone()] {
            let inward = self.way_in(leg.from as usize, widest).cost(pool.tariff);
            let outward = self.way_out(leg.to as usize, widest).cost(pool.tariff);
            events.extend([(leg.span.start, false, inward), (leg.span.stop, true, outward)]);
        }
        events.sort_unstable();
        let of_period = |events: &[(u32, bool, i64)]| {
            let (released, taken) = events.split_at(events.partition_point(|event| !event.1));
            let more = if released.len() > taken.len() { released } else { taken };
            more[..released.len().abs_diff(taken.len())].iter().map(|event| event.2).sum::<i64>()
        };
        events.chunk_by(|a, b| a.0 == b.0).map(of_period).sum()
    }

    fn way_in(&self, anchor: usize, leg: usize) -> LeastHaul {
        LeastHaul::least(
            self.problem.depots_of(leg).places().iter().map(|&at| self.leaving(anchor, at)),
        )
    }

    fn way_out(&self, anchor: usize, leg: usize) -> LeastHaul {
        LeastHaul::least(
            self.problem.depots_of(leg).places().iter().map(|&at| self.reaching(anchor, at)),
        )
    }

    fn leaving(&self, anchor: usize, to: Place) -> LeastHaul {
        self.between(anchor, to)[0]
    }

    fn reaching(&self, anchor: usize, from: Place) -> LeastHaul {
        self.between(anchor, from)[1]
    }

    fn between(&self, anchor: usize, place: Place) -> [LeastHaul; 2] {
        let Problem { activities, site, .. } = self.problem;
        match activities.get(anchor) {
            Some(activity) => self.nearest[activity.domain as usize][place],
            None => {
                let fixed = anchor - activities.len();
                [site.haul(fixed, place), site.haul(place, fixed)]
                    .map(|h| LeastHaul::of([h].into_iter()))
            }
        }
    }
}

/// The anchors of one pool, each in whichever of its places suits the arc at hand.
struct Unplaced<'a>(&'a LegBounds<'a>, &'a Resource);

impl Anchors for Unplaced<'_> {
    fn places(&self, anchor: u32) -> impl Iterator<Item = Place> {
        let (problem, anchor) = (self.0.problem, anchor as usize);
        let fixed = anchor.checked_sub(problem.activities.len());
        let allowed = if fixed.is_some() { &[] } else { problem.workspaces_of(anchor).places() };
        allowed.iter().copied().chain(fixed)
    }

    fn cost(&self, from: u32, to: u32) -> i64 {
        self.0.direct(from as usize, to as usize).cost(self.1.tariff)
    }
}
