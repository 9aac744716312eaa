//! The problem as the searches see it. Every option of an instance is data here.
//!
//! An *activity* needs a workspace. A *leg* takes one unit of a resource from one anchor to the
//! next, and needs a place for the periods in between, if there are any. An *anchor* is an
//! activity or a fixed place: anchor `activities.len() + p` is place `p`.

use std::ops::Range;

use smallvec::SmallVec;

use crate::rules::Usage;
use crate::{Conflicts, EarlierPlan, Limits, MoveLimit, Pin, Place, Site, Span, Stay, Tariff};

/// A pool of at least this many units is searched by counts.
const COUNTED_POOL: u32 = 4;

/// How much something adds to its place, for each *measure* that limits and conflicts count.
pub type Amounts = SmallVec<[i32; 4]>;

/// A set of places that something may use.
#[derive(Clone, Debug)]
pub struct Domain {
    allowed: Vec<bool>,
    places: Vec<Place>,
}

impl Domain {
    /// The places at which `allowed` is true.
    pub fn new(allowed: Vec<bool>) -> Self {
        let places = (0..allowed.len()).filter(|&place| allowed[place]).collect();
        Self { allowed, places }
    }

    /// Whether `place` is one of them.
    #[inline]
    pub fn allows(&self, place: Place) -> bool {
        self.allowed[place]
    }

    /// All of them, in order.
    pub fn places(&self) -> &[Place] {
        &self.places
    }
}

/// Work that takes one workspace for a span that is not empty.
#[derive(Clone, Copy, Debug)]
pub struct Activity {
    /// When it runs.
    pub span: Span,
    /// Its workspaces, as an index of [`Problem::domains`].
    pub domain: u32,
    /// What it pays in each, as an index of [`Problem::place_costs`].
    pub place_costs: u32,
}

/// What an activity and the units at work with it add to its place in some of its periods.
#[derive(Clone, Debug)]
pub struct Demand {
    /// When.
    pub span: Span,
    /// How much.
    pub amounts: Amounts,
}

/// Interchangeable units: a pool, or a single one. A flow is one too, with a single leg.
#[derive(Clone, Debug)]
pub struct Resource {
    /// What one unit adds to its place while it is idle.
    pub idle_amounts: Amounts,
    /// What it pays for that, as an index of [`Problem::rents`].
    pub rents: Option<u32>,
    /// What moving one unit costs.
    pub tariff: Tariff,
    /// Whether it stands for a flow, which costs as a move does and is none.
    pub is_flow: bool,
    /// How many there are.
    pub units: u32,
    /// The legs of all its units, in order of their start.
    pub legs: Range<usize>,
}

/// One unit's way between two anchors. The legs of a pool may exchange their ends: `to` and
/// `span.stop` are then those of first come, first served.
#[derive(Clone, Copy, Debug)]
pub struct Leg {
    /// An index of [`Problem::resources`].
    pub resource: u32,
    /// The anchor it leaves.
    pub from: u32,
    /// The anchor it reaches.
    pub to: u32,
    /// The idle periods in between.
    pub span: Span,
    /// Its depots, as an index of [`Problem::domains`].
    pub domain: u32,
    /// Whether it may begin its idle time in the workspace that it leaves.
    pub may_wait: bool,
    /// The leg by which the unit that takes this end leaves again, if the resource has pins.
    pub successor: Option<u32>,
}

impl Leg {
    /// Whether two units are alike until they are sent on their way.
    pub(crate) fn starts_like(&self, other: &Self) -> bool {
        let start = |leg: &Self| (leg.resource, leg.from, leg.span.start, leg.domain, leg.may_wait);
        start(self) == start(other)
    }

    /// Whether two ends are one need.
    pub(crate) fn ends_like(&self, other: &Self) -> bool {
        (self.resource, self.to, self.span.stop) == (other.resource, other.to, other.span.stop)
    }
}

/// Everything that does not change during a search.
#[derive(Debug)]
pub struct Problem {
    /// The places.
    pub site: Site,
    /// The horizon.
    pub periods: usize,
    /// The sets of allowed places.
    pub domains: Vec<Domain>,
    /// In order of their start.
    pub activities: Vec<Activity>,
    /// The resources.
    pub resources: Vec<Resource>,
    /// Grouped by resource.
    pub legs: Vec<Leg>,
    /// Whether a leg may change depot on the way.
    pub idle_moves: bool,
    /// Rows with a cost for each workspace.
    pub place_costs: Vec<Vec<i64>>,
    /// Rows with the rent in each place, for one of the instance's periods.
    pub rents: Vec<Vec<i64>>,
    /// The instance's periods before each period and before the end, if there are rents.
    pub elapsed: Vec<i64>,
    /// An earlier plan, if changing it has a price.
    pub earlier: Option<EarlierPlan>,
    /// The length of all [`Amounts`].
    pub measures: usize,
    /// By activity.
    pub demands: Vec<Vec<Demand>>,
    /// The ceilings on what places hold.
    pub limits: Limits,
    /// What may not be in two places at once.
    pub conflicts: Conflicts,
    /// The ceilings on moves.
    pub move_limits: Vec<MoveLimit>,
    /// In order of unit.
    pub pins: Vec<Pin>,
}

impl Problem {
    /// All the periods.
    pub fn horizon(&self) -> Span {
        Span::new(0, self.periods as u32)
    }

    /// The activities that start during `span`.
    pub(crate) fn activities_starting(&self, span: Span) -> Range<usize> {
        let first_from = |period| self.activities.partition_point(|a| a.span.start < period);
        first_from(span.start)..first_from(span.stop)
    }

    /// The legs of the resources that are not pools.
    pub(crate) fn single_legs(&self) -> impl Iterator<Item = usize> {
        self.resources.iter().filter(|resource| resource.units == 1).flat_map(|r| r.legs.clone())
    }

    /// Whether a resource's units are moved in groups and routed as a flow. Change penalties
    /// and pins are for single units, so they rule that out.
    pub(crate) fn is_counted(&self, resource: &Resource) -> bool {
        let later_pins = || {
            &self.pins[self.pins.partition_point(|pin| (pin.unit as usize) < resource.legs.start)..]
        };
        resource.units >= COUNTED_POOL
            && self.earlier.is_none()
            && later_pins().first().is_none_or(|pin| pin.unit as usize >= resource.legs.end)
    }

    /// Whether any rule is about a leg as a whole, and not its stays one by one.
    pub(crate) fn has_journey_rules(&self) -> bool {
        !(self.move_limits.is_empty() && self.pins.is_empty())
    }

    /// Whether any activity counts against a limit or in a conflict.
    pub(crate) fn has_demands(&self) -> bool {
        self.demands.iter().any(|demands| !demands.is_empty())
    }

    /// What an activity adds to a place, `count` times.
    #[inline]
    pub(crate) fn usages_of(
        &self,
        activity: usize,
        place: Place,
        count: i32,
    ) -> impl Iterator<Item = Usage<'_>> {
        self.demands[activity].iter().map(move |demand| Usage {
            stay: Stay::new(place, demand.span),
            amounts: &demand.amounts,
            count,
        })
    }

    /// What `count` idle units of a resource add to a place.
    #[inline]
    pub(crate) fn idle_usage(&self, resource: u32, stay: Stay, count: i32) -> Usage<'_> {
        Usage { stay, amounts: &self.resources[resource as usize].idle_amounts, count }
    }

    /// By measure: the sum over all legs and demands.
    pub(crate) fn total_amounts(&self) -> impl Iterator<Item = f64> {
        (0..self.measures).map(|measure| {
            let idle = (0..self.legs.len()).map(|leg| &self.resource_of(leg).idle_amounts);
            let at_work = self.demands.iter().flatten().map(|demand| &demand.amounts);
            idle.chain(at_work).map(|amounts| f64::from(amounts[measure])).sum()
        })
    }

    /// The resource that travels a leg.
    #[inline]
    pub fn resource_of(&self, leg: usize) -> &Resource {
        &self.resources[self.legs[leg].resource as usize]
    }
}
