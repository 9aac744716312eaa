//! The least that each leg can cost by itself. It takes time in proportion to the legs.

use dsap_search::Control;

use crate::{Haul, Place, Problem, Resource, Tariff};

/// Tables of up to this many look-ups are finished even if the run is over, so that it has a bound.
const ALWAYS_AFFORDABLE: usize = 1 << 22;

/// The least distance and the fewest moves of a leg, which may come from different ways.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Floor {
    pub distance: i64,
    moves: i64,
}

impl Floor {
    fn of(hauls: impl Iterator<Item = Haul>) -> Self {
        Self::least(hauls.map(|haul| Self { distance: haul.distance(), moves: haul.moves() }))
    }

    fn least(floors: impl Iterator<Item = Self>) -> Self {
        let lower = |a: Self, b: Self| Self {
            distance: a.distance.min(b.distance),
            moves: a.moves.min(b.moves),
        };
        floors.reduce(lower).unwrap_or_default()
    }

    fn plus(self, other: Self) -> Self {
        Self { distance: self.distance + other.distance, moves: self.moves + other.moves }
    }

    fn cost(self, tariff: Tariff) -> i64 {
        tariff.per_distance * self.distance + tariff.per_move * self.moves
    }
}

#[derive(Debug)]
pub(super) struct Floors<'p> {
    problem: &'p Problem,
    /// By domain and place: the least way from the domain to the place, and back.
    nearest: Vec<Vec<[Floor; 2]>>,
}

impl<'p> Floors<'p> {
    /// `None` if the run ends meanwhile.
    pub fn new(problem: &'p Problem, control: &Control) -> Option<Self> {
        let site = &problem.site;
        let ways = |places: &[Place], at: Place| {
            let there = Floor::of(places.iter().map(|&place| site.haul(place, at)));
            [there, Floor::of(places.iter().map(|&place| site.haul(at, place)))]
        };
        let (mut nearest, mut look_ups) = (Vec::new(), 0);
        for places in problem.domains.iter().map(|domain| domain.places()) {
            if look_ups > ALWAYS_AFFORDABLE && control.is_over() {
                return None;
            }
            nearest.push((0..=site.anywhere()).map(|at| ways(places, at)).collect());
            look_ups += places.len() * site.anywhere();
        }
        Some(Self { problem, nearest })
    }

    /// No solution costs less.
    pub fn total(&self) -> i64 {
        let cost = |leg| self.of(leg).cost(self.problem.resource_of(leg).tariff);
        self.pools() + self.problem.single_legs().map(cost).sum::<i64>()
    }

    /// What all the pools must pay, whichever unit serves which need.
    pub fn pools(&self) -> i64 {
        let pools = self.problem.resources.iter().filter(|resource| resource.units > 1);
        pools.map(|pool| self.pool(pool)).sum()
    }

    /// For a leg of a single unit.
    pub fn of(&self, leg: usize) -> Floor {
        let (problem, ends) = (self.problem, &self.problem.legs[leg]);
        let (from, to) = (ends.from as usize, ends.to as usize);
        let depots = problem.depots_of(leg).places().iter().copied();
        if ends.span.is_empty() {
            match problem.activities.get(to) {
                Some(_) => Floor::least(
                    problem.workspaces_of(to).places().iter().map(|&at| self.leaving(from, at)),
                ),
                None => self.leaving(from, to - problem.activities.len()),
            }
        } else if problem.idle_moves {
            self.way_in(from, leg).plus(self.way_out(to, leg))
        } else {
            Floor::least(depots.map(|at| self.leaving(from, at).plus(self.reaching(to, at))))
        }
    }

    /// In each period, the units let go beyond those taken must go into storage, and those
    /// taken beyond those let go must come out of it. At best these are the cheapest ones.
    fn pool(&self, pool: &Resource) -> i64 {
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
            let (let_go, taken) = events.split_at(events.partition_point(|event| !event.1));
            let more = if let_go.len() > taken.len() { let_go } else { taken };
            more[..let_go.len().abs_diff(taken.len())].iter().map(|event| event.2).sum::<i64>()
        };
        events.chunk_by(|a, b| a.0 == b.0).map(of_period).sum()
    }

    fn way_in(&self, anchor: usize, leg: usize) -> Floor {
        Floor::least(
            self.problem.depots_of(leg).places().iter().map(|&at| self.leaving(anchor, at)),
        )
    }

    fn way_out(&self, anchor: usize, leg: usize) -> Floor {
        Floor::least(
            self.problem.depots_of(leg).places().iter().map(|&at| self.reaching(anchor, at)),
        )
    }

    fn leaving(&self, anchor: usize, to: Place) -> Floor {
        self.between(anchor, to)[0]
    }

    fn reaching(&self, anchor: usize, from: Place) -> Floor {
        self.between(anchor, from)[1]
    }

    fn between(&self, anchor: usize, place: Place) -> [Floor; 2] {
        let Problem { activities, site, .. } = self.problem;
        match activities.get(anchor) {
            Some(activity) => self.nearest[activity.domain as usize][place],
            None => {
                let fixed = anchor - activities.len();
                [site.haul(fixed, place), site.haul(place, fixed)]
                    .map(|h| Floor::of([h].into_iter()))
            }
        }
    }
}
