//! From the arrays that Python compiles to the core's problem. `dsap_rs.solve.compile.arrays`
//! says what each field means. All that the core relies on is checked here.

use std::ops::Range;

use dsap_space::{
    Activity, Amounts, Conflict, Conflicts, Demand, Domain, EarlierPlan, Kinds, Leg, Limit, Limits,
    MAX_DISTANCE, MoveLimit, Pin, Problem, Resource, Site, Span, Stay, Tariff,
};
use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

use super::PySolution;
use super::tables::{
    ActivityColumns, Column, ConflictColumns, DemandColumns, LegColumns, LimitColumns,
    MoveLimitColumns, PinColumns, Prices, Table, rows, zipped,
};
use crate::input::{MAX_COST, refusal, require};

/// The most of a measure that all stays together may have, which leaves room for sums in 32 bits.
pub const MAX_SIZE: usize = 1 << 30;

/// A whole problem.
#[derive(FromPyObject)]
pub struct Arrays<'py> {
    periods: usize,
    workspaces: usize,
    first_depot: usize,
    exclusive: PyReadonlyArray1<'py, bool>,
    domains: PyReadonlyArray2<'py, bool>,
    activities: ActivityColumns<'py>,
    units: Column<'py>,
    first_flow: usize,
    legs: LegColumns<'py>,
    prices: Prices<'py>,
    idle_amounts: Table<'py>,
    demands: DemandColumns<'py>,
    limits: LimitColumns<'py>,
    conflicts: ConflictColumns<'py>,
    move_limits: MoveLimitColumns<'py>,
    pins: PinColumns<'py>,
    idle_moves: bool,
    earlier: Option<PyRef<'py, PySolution>>,
    change_penalty: u64,
}

impl Arrays<'_> {
    /// Raises `ValueError` for anything that is out of range or of the wrong shape.
    pub fn to_problem(&self) -> PyResult<Problem> {
        let site = self.site()?;
        let (places, measures) = (site.anywhere(), self.idle_amounts.as_array().ncols());
        require(self.periods.saturating_mul(places + 1) < 1 << 28, "the horizon is too long")?;
        let domains = self.domains.as_array();
        require(domains.ncols() == places, "a domain must cover all places")?;
        let mut problem = Problem {
            periods: self.periods,
            domains: domains.rows().into_iter().map(|row| Domain::new(row.to_vec())).collect(),
            activities: Vec::new(),
            resources: Vec::new(),
            legs: Vec::new(),
            idle_moves: self.idle_moves,
            place_costs: rows(
                &self.prices.places,
                self.workspaces,
                MAX_COST as i64,
                "place costs",
            )?,
            rents: rows(&self.prices.rents, places, MAX_COST as i64, "rents")?,
            elapsed: self.elapsed()?,
            move_limits: self.move_limits(places)?,
            pins: Vec::new(),
            earlier: None,
            measures,
            demands: Vec::new(),
            limits: self.limits(places, measures)?,
            conflicts: self.conflicts(places, measures)?,
            site,
        };
        problem.activities = self.activities(&problem)?;
        problem.demands = self.demands(&problem)?;
        problem.legs = self.legs(&problem)?;
        problem.resources = self.resources(&problem)?;
        if problem.resources.iter().all(|resource| resource.rents.is_none()) {
            problem.rents.clear();
        }
        problem.pins = self.pins(&problem)?;
        require(self.dearest_cost(&problem) <= MAX_COST as f64, "the costs could overflow")?;
        require(amounts_fit(&problem), "the amounts could overflow")?;
        if let Some(earlier) = &self.earlier {
            let (solution, penalty) = (earlier.checked(&problem)?, self.change_penalty as i64);
            problem.earlier = Some(EarlierPlan { solution, penalty });
        }
        Ok(problem)
    }

    fn site(&self) -> PyResult<Site> {
        let places = self.prices.distances.as_array().nrows();
        require(places < 1 << 15, "there are too many places")?;
        let distances = rows(&self.prices.distances, places, MAX_DISTANCE.into(), "distances")?;
        let exclusive = self.exclusive.as_array().to_vec();
        require(
            exclusive.len() == self.workspaces
                && (self.first_depot..=places).contains(&self.workspaces),
            "every place must be a workspace or a depot",
        )?;
        let has_waiting = self.legs.may_wait.as_array().iter().any(|&waits| waits);
        let kinds = Kinds { exclusive, depots: self.first_depot..places, has_waiting };
        Ok(Site::new(kinds, |from, to| distances[from][to] as u32))
    }

    fn activities(&self, problem: &Problem) -> PyResult<Vec<Activity>> {
        let ActivityColumns { start, stop, domain, place_costs } = &self.activities;
        let rows = zipped([start, stop, domain, place_costs], "activities")?;
        require(rows.is_sorted_by_key(|&[start, ..]| start), "activities must be in order")?;
        let is_free = |costs: &Vec<i64>| costs.iter().all(|&cost| cost == 0);
        require(
            problem.place_costs.first().is_some_and(is_free),
            "the first place costs must be 0",
        )?;
        let activity = |[start, stop, domain, place_costs]: [usize; 4]| {
            require(start < stop, "an activity must take time")?;
            require(place_costs < problem.place_costs.len(), "unknown place costs")?;
            Ok(Activity {
                span: span(start, stop, problem.periods)?,
                domain: domain_within(problem, domain, problem.site.workspaces())?,
                place_costs: place_costs as u32,
            })
        };
        rows.into_iter().map(activity).collect()
    }

    fn demands(&self, problem: &Problem) -> PyResult<Vec<Vec<Demand>>> {
        let DemandColumns { activity, start, stop, amounts: table } = &self.demands;
        let (rows, amounts) =
            (zipped([activity, start, stop], "demands")?, amounts(table, problem)?);
        require(rows.len() == amounts.len(), "each demand must have amounts")?;
        let mut demands = vec![Vec::new(); problem.activities.len()];
        for ([activity, start, stop], amounts) in rows.into_iter().zip(amounts) {
            let span = span(start, stop, problem.periods)?;
            let is_within = problem.activities.get(activity).is_some_and(|at| at.span.covers(span));
            require(is_within, "a demand must lie within its activity")?;
            demands[activity].push(Demand { span, amounts });
        }
        Ok(demands)
    }

    fn legs(&self, problem: &Problem) -> PyResult<Vec<Leg>> {
        let LegColumns { resource, source, target, start, stop, domain, may_wait, successor } =
            &self.legs;
        let rows = zipped([resource, source, target, start, stop, domain], "legs")?;
        let is_ordered = rows.is_sorted_by_key(|&[resource, _, _, start, ..]| (resource, start));
        require(is_ordered, "legs must be in order")?;
        let (may_wait, successor) = (may_wait.as_array(), successor.as_array());
        require(
            [may_wait.len(), successor.len()] == [rows.len(); 2],
            "legs must have columns of one length",
        )?;
        let anchors = problem.activities.len() + problem.site.anywhere() + 1;
        let leg = |(index, &[resource, from, to, start, stop, domain]): (usize, &[usize; 6])| {
            require(resource < self.units.as_array().len(), "unknown resource")?;
            require(from < anchors && to < anchors, "unknown anchor")?;
            let successor = usize::try_from(successor[index]).ok();
            let follows = |next: usize| {
                rows.get(next).is_some_and(|&[owner, source, _, leaves, ..]| {
                    (owner, source) == (resource, to) && leaves > stop
                })
            };
            require(successor.is_none_or(follows), "a successor must leave later, from the end")?;
            Ok(Leg {
                resource: resource as u32,
                from: from as u32,
                to: to as u32,
                span: span(start, stop, problem.periods)?,
                domain: domain_within(problem, domain, problem.site.depots())?,
                may_wait: may_wait[index],
                successor: successor.map(|next| next as u32),
            })
        };
        rows.iter().enumerate().map(leg).collect()
    }

    fn resources(&self, problem: &Problem) -> PyResult<Vec<Resource>> {
        let rows = zipped(
            [&self.prices.per_distance, &self.prices.per_move, &self.units, &self.prices.rent_row],
            "resources",
        )?;
        let amounts = amounts(&self.idle_amounts, problem)?;
        require(rows.len() == amounts.len(), "each resource must have amounts")?;
        let first_leg = |index| problem.legs.partition_point(|leg| (leg.resource as usize) < index);
        let mut resources = Vec::new();
        for (index, ([per_distance, per_move, units, rent_row], idle_amounts)) in
            rows.into_iter().zip(amounts).enumerate()
        {
            require((1..=MAX_SIZE).contains(&units), "a resource must have units")?;
            let rents = problem.rents.get(rent_row).ok_or_else(|| refusal("unknown rents"))?;
            resources.push(Resource {
                rents: rents.iter().any(|&rent| rent > 0).then_some(rent_row as u32),
                idle_amounts,
                tariff: Tariff { per_distance: per_distance as i64, per_move: per_move as i64 },
                is_flow: index >= self.first_flow && units == 1,
                units: units as u32,
                legs: first_leg(index)..first_leg(index + 1),
            });
        }
        Ok(resources)
    }

    fn limits(&self, places: usize, measures: usize) -> PyResult<Limits> {
        let (numbers, members) =
            (zipped([&self.limits.measure], "limits")?, self.limits.places.as_array());
        let ceilings = rows(&self.limits.ceiling, self.periods, MAX_SIZE as i64, "ceilings")?;
        let is_whole = members.dim() == (numbers.len(), places) && ceilings.len() == numbers.len();
        require(is_whole, "each limit must have places and ceilings")?;
        let limit = |(index, [measure]): (usize, [usize; 1])| {
            require(measure < measures, "unknown measure")?;
            let places = (0..places).filter(|&place| members[[index, place]]).collect();
            Ok(Limit {
                measure,
                places,
                ceiling: ceilings[index].iter().map(|&at| at as i32).collect(),
            })
        };
        Ok(Limits::new(
            numbers.into_iter().enumerate().map(limit).collect::<PyResult<_>>()?,
            places,
        ))
    }

    fn conflicts(&self, places: usize, measures: usize) -> PyResult<Conflicts> {
        let ConflictColumns { measure, place, other_measure, other_place } = &self.conflicts;
        let conflict = |[measure, place, other_measure, other_place]: [usize; 4]| {
            let is_known = measure.max(other_measure) < measures && place.max(other_place) < places;
            require(is_known, "unknown measure or place")?;
            Ok(Conflict([(measure, place), (other_measure, other_place)]))
        };
        let rows = zipped([measure, place, other_measure, other_place], "conflicts")?;
        Ok(Conflicts::new(rows.into_iter().map(conflict).collect::<PyResult<_>>()?, places))
    }

    fn move_limits(&self, places: usize) -> PyResult<Vec<MoveLimit>> {
        let (members, width) = (self.move_limits.places.as_array(), self.periods + 1);
        let blocks = rows(&self.move_limits.block, width, self.periods as i64, "blocks")?;
        let ceilings = rows(&self.move_limits.ceiling, width, MAX_SIZE as i64, "ceilings")?;
        let is_whole = members.dim() == (blocks.len(), places) && ceilings.len() == blocks.len();
        require(is_whole, "each limit on moves must have places, blocks and ceilings")?;
        let limit = |row: usize| MoveLimit {
            places: members.row(row).to_vec(),
            blocks: blocks[row].iter().map(|&block| block as u32).collect(),
            ceiling: ceilings[row].iter().map(|&most| most as i32).collect(),
        };
        Ok((0..blocks.len()).map(limit).collect())
    }

    fn pins(&self, problem: &Problem) -> PyResult<Vec<Pin>> {
        let PinColumns { leg, place, start, stop } = &self.pins;
        let mut rows = zipped([leg, place, start, stop], "pins")?;
        rows.sort_unstable();
        // A leg with two units on it would be taken back twice in one move.
        let mut is_successor = vec![false; problem.legs.len()];
        for next in problem.legs.iter().filter_map(|leg| leg.successor) {
            require(
                !std::mem::replace(&mut is_successor[next as usize], true),
                "a leg can follow only one end",
            )?;
        }
        let pin = |[leg, place, start, stop]: [usize; 4]| {
            require(is_successor.get(leg) == Some(&false), "a pin must name a first leg")?;
            require(place < problem.site.anywhere(), "unknown place")?;
            Ok(Pin {
                unit: leg as u32,
                stay: Stay::new(place, span(start, stop, problem.periods)?),
            })
        };
        rows.into_iter().map(pin).collect()
    }

    fn elapsed(&self) -> PyResult<Vec<i64>> {
        let elapsed = self.prices.elapsed.as_array().to_vec();
        let is_clock = elapsed.len() == self.periods + 1 && elapsed[0] == 0 && elapsed.is_sorted();
        require(is_clock, "the elapsed periods must rise from 0, for each period and the end")?;
        Ok(elapsed)
    }

    /// More than any solution costs.
    fn dearest_cost(&self, problem: &Problem) -> f64 {
        let longest = problem.site.longest() as f64;
        let top_rent = problem.rents.iter().flatten().max().map_or(0.0, |&rent| rent as f64);
        let dearest_rent = top_rent * problem.elapsed[problem.periods] as f64;
        let leg_cost = |(index, leg): (usize, &Leg)| {
            let tariff = problem.resource_of(index).tariff;
            let moves = 2 + if self.idle_moves { leg.span.len() } else { 0 };
            let dearest_move = tariff.per_distance as f64 * longest + tariff.per_move as f64;
            moves as f64 * dearest_move + dearest_rent + self.change_penalty as f64
        };
        let dearest_place = problem.place_costs.iter().flatten().max().map_or(0.0, |&at| at as f64);
        let of_legs: f64 = problem.legs.iter().enumerate().map(leg_cost).sum();
        of_legs + dearest_place * problem.activities.len() as f64
    }
}

/// Whether no period has more than [`MAX_SIZE`] of a measure, in all places together.
fn amounts_fit(problem: &Problem) -> bool {
    (0..problem.measures).all(|measure| {
        let idle = (0..)
            .zip(&problem.legs)
            .map(|(at, leg)| (leg.span, &problem.resource_of(at).idle_amounts));
        let at_work = problem.demands.iter().flatten().map(|demand| (demand.span, &demand.amounts));
        let mut changes = vec![0; problem.periods + 1];
        for (span, amounts) in idle.chain(at_work) {
            changes[span.start as usize] += i64::from(amounts[measure]);
            changes[span.stop as usize] -= i64::from(amounts[measure]);
        }
        changes
            .iter()
            .try_fold(0, |total, change| Some(total + change).filter(|&sum| sum <= MAX_SIZE as i64))
            .is_some()
    })
}

fn amounts(table: &Table, problem: &Problem) -> PyResult<Vec<Amounts>> {
    let rows = rows(table, problem.measures, MAX_SIZE as i64, "amounts")?;
    Ok(rows.into_iter().map(|row| row.into_iter().map(|amount| amount as i32).collect()).collect())
}

/// The periods `start..stop` of a horizon.
pub fn span(start: usize, stop: usize, periods: usize) -> PyResult<Span> {
    require(start <= stop && stop <= periods, "a span must lie within the horizon")?;
    Ok(Span::new(start as u32, stop as u32))
}

/// The index of a domain that has only places of one kind.
fn domain_within(problem: &Problem, index: usize, kind: Range<usize>) -> PyResult<u32> {
    let fits = |domain: &Domain| {
        let ends = [domain.places().first(), domain.places().last()];
        ends.into_iter().flatten().all(|place| kind.contains(place))
    };
    require(
        problem.domains.get(index).is_some_and(fits),
        "a domain is unknown or of the wrong kind",
    )?;
    Ok(index as u32)
}
