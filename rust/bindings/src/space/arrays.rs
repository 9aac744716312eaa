//! From the arrays that Python compiles to the core's problem.

use dsap_space::{Activity, Domain, Leg, MAX_DISTANCE, Problem, Resource, Site, Tariff};
use numpy::PyReadonlyArray2;
use pyo3::prelude::*;

use super::tables::{Table, rows, span};
use crate::input::{MAX_COST, require};

/// The most that all units together may take, which leaves room for sums in 32 bits.
pub const MAX_SIZE: usize = 1 << 30;

/// The fields of `dsap_rs.solve.compile.arrays.Arrays`.
#[derive(FromPyObject)]
pub struct Arrays<'py> {
    workspaces: usize,
    distances: Table<'py>,
    capacity: Table<'py>,
    domains: PyReadonlyArray2<'py, bool>,
    activities: Table<'py>,
    resources: Table<'py>,
    legs: Table<'py>,
    idle_moves: bool,
}

impl Arrays<'_> {
    /// Checks all that the core relies on.
    pub fn to_problem(&self, change_penalty: u64) -> PyResult<Problem> {
        let site = self.site()?;
        let capacity = self.capacity.as_array();
        let periods = capacity.ncols();
        require(periods < 1 << 30, "the horizon is too long")?;
        require(
            capacity.iter().all(|room| (0..=MAX_SIZE as i64).contains(room)),
            "a capacity is out of range",
        )?;
        let domains = self.domains.as_array();
        require(domains.ncols() == site.anywhere(), "a domain must cover all places")?;
        let mut problem = Problem {
            site,
            periods,
            capacity: capacity.iter().map(|&room| room as i32).collect(),
            domains: domains.rows().into_iter().map(|row| Domain::new(row.to_vec())).collect(),
            activities: Vec::new(),
            resources: Vec::new(),
            legs: Vec::new(),
            idle_moves: self.idle_moves,
            precedent: None,
        };
        problem.activities = self.activities(&problem)?;
        problem.legs = self.legs(&problem)?;
        problem.resources = self.resources(&problem.legs)?;
        let dearest = self.dearest_cost(&problem, change_penalty);
        require(dearest <= MAX_COST as f64, "the costs could overflow")?;
        Ok(problem)
    }

    fn site(&self) -> PyResult<Site> {
        let (distances, depots) = (self.distances.as_array(), self.capacity.as_array().nrows());
        let places = self.workspaces.saturating_add(depots);
        require(places < 1 << 15, "there are too many places")?;
        require(distances.dim() == (places, places), "distances must join all places")?;
        require(
            distances.iter().all(|d| (0..=MAX_DISTANCE.into()).contains(d)),
            "a distance is out of range",
        )?;
        Ok(Site::new(self.workspaces, depots, |from, to| distances[[from, to]] as u32))
    }

    fn activities(&self, problem: &Problem) -> PyResult<Vec<Activity>> {
        let rows = rows::<3>(&self.activities, "activities")?;
        require(
            rows.is_sorted_by_key(|&[start, ..]| start),
            "activities must be in order of start",
        )?;
        let activity = |[start, stop, domain]: [usize; 3]| {
            require(start < stop, "an activity must take time")?;
            let domain = domain_within(problem, domain, problem.site.workspaces())?;
            Ok(Activity { span: span(start, stop, problem.periods)?, domain })
        };
        rows.into_iter().map(activity).collect()
    }

    fn legs(&self, problem: &Problem) -> PyResult<Vec<Leg>> {
        let rows = rows::<6>(&self.legs, "legs")?;
        require(
            rows.is_sorted_by_key(|&[resource, _, _, start, ..]| (resource, start)),
            "legs must be in order",
        )?;
        let anchors = problem.activities.len() + problem.site.anywhere() + 1;
        let leg = |[resource, from, to, start, stop, domain]: [usize; 6]| {
            require(resource < self.resources.as_array().nrows(), "unknown resource")?;
            require(from < anchors && to < anchors, "unknown anchor")?;
            Ok(Leg {
                resource: resource as u32,
                from: from as u32,
                to: to as u32,
                span: span(start, stop, problem.periods)?,
                domain: domain_within(problem, domain, problem.site.depots())?,
            })
        };
        rows.into_iter().map(leg).collect()
    }

    fn resources(&self, legs: &[Leg]) -> PyResult<Vec<Resource>> {
        let rows = rows(&self.resources, "resources")?;
        let sizes = rows.iter().map(|&[size, _, _, units]| size as f64 * units as f64);
        require(sizes.sum::<f64>() <= MAX_SIZE as f64, "the sizes could overflow")?;
        let first_leg = |resource| legs.partition_point(|leg| (leg.resource as usize) < resource);
        let resource = |(index, [size, per_distance, per_move, units]): (usize, [usize; 4])| {
            require(size > 0 && units > 0, "a resource must have a size and units")?;
            Ok(Resource {
                size: size as i32,
                tariff: Tariff { per_distance: per_distance as i64, per_move: per_move as i64 },
                units: units as u32,
                legs: first_leg(index)..first_leg(index + 1),
            })
        };
        rows.into_iter().enumerate().map(resource).collect()
    }

    /// More than any solution costs.
    fn dearest_cost(&self, problem: &Problem, change_penalty: u64) -> f64 {
        let longest =
            self.distances.as_array().iter().max().map_or(0.0, |&distance| distance as f64);
        let leg_cost = |(index, leg): (usize, &Leg)| {
            let tariff = problem.resource_of(index).tariff;
            let moves = 2 + if self.idle_moves { leg.span.len() } else { 0 };
            moves as f64 * (tariff.per_distance as f64 * longest + tariff.per_move as f64)
        };
        let changes = (problem.activities.len() + problem.legs.len()) as f64;
        problem.legs.iter().enumerate().map(leg_cost).sum::<f64>() + changes * change_penalty as f64
    }
}

/// The index of a domain that has only places of one kind.
fn domain_within(problem: &Problem, index: usize, kind: std::ops::Range<usize>) -> PyResult<u32> {
    let fits = |domain: &Domain| {
        [domain.places().first(), domain.places().last()]
            .into_iter()
            .flatten()
            .all(|place| kind.contains(place))
    };
    require(
        problem.domains.get(index).is_some_and(fits),
        "a domain is unknown or of the wrong kind",
    )?;
    Ok(index as u32)
}
