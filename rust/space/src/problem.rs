//! The problem as the searches see it. Every option of an instance is data here.
//!
//! An *activity* needs a workspace. A *leg* takes one unit of a resource from one anchor to the
//! next, and needs depot room for the periods in between, if there are any. An *anchor* is an
//! activity or a fixed place: anchor `activities.len() + p` is place `p`.

use std::ops::Range;

use crate::{Haul, Layout, Place, Site, Span, Stay};

/// What a resource pays to be moved.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tariff {
    /// For each unit of distance.
    pub per_distance: i64,
    /// For each move.
    pub per_move: i64,
}

impl Tariff {
    /// The cost of a haul.
    #[inline]
    pub(crate) fn charge(self, haul: Haul) -> i64 {
        self.per_distance * haul.distance() + self.per_move * haul.moves()
    }
}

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
}

/// Interchangeable units: a pool, or a single one.
#[derive(Clone, Debug)]
pub struct Resource {
    /// The depot room that one unit takes, at least 1.
    pub size: i32,
    /// What moving one unit costs.
    pub tariff: Tariff,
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
}

/// A plan to stay near.
#[derive(Debug)]
pub struct Precedent {
    /// The parts that it leaves open are free to choose.
    pub layout: Layout,
    /// The cost of each activity and leg that departs from it.
    pub penalty: i64,
}

/// Everything that does not change during a search.
#[derive(Debug)]
pub struct Problem {
    /// The places.
    pub site: Site,
    /// The horizon.
    pub periods: usize,
    /// Room by depot, then by period. A closed depot has none.
    pub capacity: Vec<i32>,
    /// The sets of allowed places.
    pub domains: Vec<Domain>,
    /// In order of their start, and never more at once than there are workspaces.
    pub activities: Vec<Activity>,
    /// The resources.
    pub resources: Vec<Resource>,
    /// Grouped by resource.
    pub legs: Vec<Leg>,
    /// Whether a leg may change depot on the way.
    pub idle_moves: bool,
    /// An earlier plan, if changing it has a price.
    pub precedent: Option<Precedent>,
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

    /// A stay's entries in [`Self::capacity`].
    #[inline]
    pub(crate) fn cells(&self, stay: Stay) -> Range<usize> {
        stay.cells(self.site.depots().start, self.periods)
    }

    /// The workspaces that an activity may use.
    #[inline]
    pub fn workspaces_of(&self, activity: usize) -> &Domain {
        &self.domains[self.activities[activity].domain as usize]
    }

    /// The depots that a leg may use.
    #[inline]
    pub fn depots_of(&self, leg: usize) -> &Domain {
        &self.domains[self.legs[leg].domain as usize]
    }

    /// The resource that travels a leg.
    #[inline]
    pub fn resource_of(&self, leg: usize) -> &Resource {
        &self.resources[self.legs[leg].resource as usize]
    }
}
