//! The cheapest depots once the workspaces are chosen: branch and bound with tolls on depot room
//! as Lagrange multipliers.

use super::DEEPEST;
use super::allowance::Allowance;
use crate::{Layout, Place, Problem, Span, Stay};

/// The subgradient steps at the root, and at a node that inherits its parent's tolls.
const ROOT_STEPS: usize = 60;
const NODE_STEPS: usize = 12;

/// Far more than the relative error of a sum of floats.
const SLACK: f64 = 1e-9;

/// A leg that needs a depot.
#[derive(Debug)]
struct Parcel {
    leg: usize,
    span: Span,
    size: i32,
    /// Its depots, each with the cost beyond the cheapest one's.
    options: Vec<(Place, i64)>,
}

/// What the open parcels would choose at some tolls, if all could have their way.
#[derive(Debug)]
struct Choices {
    /// No way to store them all costs less.
    bound: f64,
    options: Vec<(Place, i64)>,
    /// By depot and period: the size beyond the room.
    excess: Vec<i32>,
}

#[derive(Debug)]
pub(super) struct Stowage<'p> {
    problem: &'p Problem,
    /// The open ones come first.
    parcels: Vec<Parcel>,
    depots: Vec<Place>,
    room: Vec<i32>,
    cutoff: i64,
    best: Option<Layout>,
    layout: Layout,
}

impl<'p> Stowage<'p> {
    /// For a problem without pools or idle moves.
    pub fn new(problem: &'p Problem, workspaces: &[Place]) -> Self {
        let place = |anchor: u32| match workspaces.get(anchor as usize) {
            Some(&workspace) => workspace,
            None => anchor as usize - workspaces.len(),
        };
        let parcel = |leg: usize| {
            let (ends, resource, site) =
                (&problem.legs[leg], problem.resource_of(leg), &problem.site);
            let way = |depot| site.haul(place(ends.from), depot) + site.haul(depot, place(ends.to));
            let depots = problem.depots_of(leg).places().iter();
            let mut options: Vec<_> =
                depots.map(|&at| (at, resource.tariff.charge(way(at)))).collect();
            let least = options.iter().map(|&(_, cost)| cost).min().unwrap_or(0);
            options.iter_mut().for_each(|(_, cost)| *cost -= least);
            Parcel { leg, span: ends.span, size: resource.size, options }
        };
        let stored = (0..problem.legs.len()).filter(|&leg| !problem.legs[leg].span.is_empty());
        let workspaces = workspaces.iter().copied().map(Some).collect();
        Self {
            problem,
            parcels: stored.map(parcel).collect(),
            depots: vec![0; problem.legs.len()],
            room: problem.capacity.clone(),
            cutoff: 0,
            best: None,
            layout: Layout { workspaces, ..Layout::open(problem) },
        }
    }

    /// The least cost of detours and its layout, if that is below `cutoff`. The outer `None` is
    /// for a search that gave up.
    pub fn solve(
        mut self,
        cutoff: i64,
        allowance: &mut Allowance,
    ) -> Option<Option<(i64, Layout)>> {
        self.cutoff = cutoff;
        let tolls = vec![0.0; self.room.len()];
        self.branch(self.parcels.len(), 0, tolls, ROOT_STEPS, allowance)?;
        Some(self.best.map(|layout| (self.cutoff, layout)))
    }

    /// Stores the first `open` parcels. The others' detours have cost `paid`.
    fn branch(
        &mut self,
        open: usize,
        paid: i64,
        mut tolls: Vec<f64>,
        steps: usize,
        allowance: &mut Allowance,
    ) -> Option<()> {
        let mut step = 0;
        let choices = loop {
            let options: usize =
                self.parcels[..open].iter().map(|p| p.options.len() + p.span.len()).sum();
            allowance.spend(8 * (options + self.room.len()))?;
            let Some(choices) = self.choose(open, paid, &tolls) else { return Some(()) };
            if choices.excess.iter().all(|&excess| excess <= 0) {
                self.keep(paid, &choices);
            }
            if self.is_hopeless(paid, choices.bound) {
                return Some(());
            } else if step == steps {
                break choices;
            }
            step += 1;
            let gap = (self.cutoff - paid) as f64 - choices.bound;
            revise(&mut tolls, &choices.excess, gap * 4.0 / (3 + step) as f64);
        };

        (self.parcels.len() - open < DEEPEST).then_some(())?;
        let Some(chosen) = self.most_in_the_way(&choices) else { return Some(()) };
        self.parcels.swap(chosen, open - 1);
        let parcel = &self.parcels[open - 1];
        let (leg, span, size) = (parcel.leg, parcel.span, parcel.size);
        let mut options: Vec<_> = self.priced_options(parcel, paid, &tolls).collect();
        options.sort_by(|a, b| a.0.total_cmp(&b.0));
        for &(price, (depot, detour)) in &options {
            if paid + detour < self.cutoff
                && !self.is_hopeless(paid, choices.bound + price - options[0].0)
            {
                let cells = self.problem.cells(Stay::new(depot, span));
                self.depots[leg] = depot;
                self.room[cells.clone()].iter_mut().for_each(|room| *room -= size);
                self.branch(open - 1, paid + detour, tolls.clone(), NODE_STEPS, allowance)?;
                self.room[cells].iter_mut().for_each(|room| *room += size);
            }
        }
        Some(())
    }

    /// Whether open parcels that cost at least `bound` rule out a better solution.
    fn is_hopeless(&self, paid: i64, bound: f64) -> bool {
        let most = self.cutoff - paid - 1;
        most < 0 || bound > most as f64 + SLACK * (1.0 + most as f64)
    }

    /// The options that fit and are not too dear, after their cost with tolls.
    fn priced_options(
        &self,
        parcel: &Parcel,
        paid: i64,
        tolls: &[f64],
    ) -> impl Iterator<Item = (f64, (Place, i64))> {
        let affordable =
            parcel.options.iter().filter(move |(_, detour)| paid + detour < self.cutoff);
        affordable.filter_map(|&(depot, detour)| {
            let cells = self.problem.cells(Stay::new(depot, parcel.span));
            let fits = self.room[cells.clone()].iter().all(|&room| room >= parcel.size);
            let toll = tolls[cells].iter().sum::<f64>() * f64::from(parcel.size);
            fits.then_some((detour as f64 + toll, (depot, detour)))
        })
    }

    /// `None` if a parcel has no option left.
    fn choose(&self, open: usize, paid: i64, tolls: &[f64]) -> Option<Choices> {
        let refund: f64 =
            tolls.iter().zip(&self.room).map(|(toll, &room)| toll * f64::from(room)).sum();
        let excess = self.room.iter().map(|room| -room).collect();
        let mut choices = Choices { bound: -refund * (1.0 + SLACK), options: Vec::new(), excess };
        for parcel in &self.parcels[..open] {
            let priced = self.priced_options(parcel, paid, tolls);
            let (price, option) = priced.min_by(|a, b| a.0.total_cmp(&b.0))?;
            let cells = self.problem.cells(Stay::new(option.0, parcel.span));
            choices.excess[cells].iter_mut().for_each(|excess| *excess += parcel.size);
            choices.options.push(option);
            choices.bound += price;
        }
        Some(choices)
    }

    /// Keeps choices that fit, if they are the best so far.
    fn keep(&mut self, paid: i64, choices: &Choices) {
        let cost = paid + choices.options.iter().map(|&(_, detour)| detour).sum::<i64>();
        if cost < self.cutoff {
            let mut layout = self.layout.clone();
            for (index, parcel) in self.parcels.iter().enumerate() {
                let depot = choices.options.get(index).map_or(self.depots[parcel.leg], |at| at.0);
                layout.routes[parcel.leg].push(Stay::new(depot, parcel.span));
            }
            (self.cutoff, self.best) = (cost, Some(layout));
        }
    }

    /// The open parcel that takes the most room in overfull depots.
    fn most_in_the_way(&self, choices: &Choices) -> Option<usize> {
        (0..choices.options.len()).max_by_key(|&index| {
            let (parcel, (depot, detour)) = (&self.parcels[index], choices.options[index]);
            let cells = &choices.excess[self.problem.cells(Stay::new(depot, parcel.span))];
            let overfull = cells.iter().filter(|&&excess| excess > 0).count();
            (overfull as i64 * i64::from(parcel.size), detour)
        })
    }
}

/// A subgradient step that aims to raise the bound by `gain`.
fn revise(tolls: &mut [f64], excess: &[i32], gain: f64) {
    let active = excess.iter().zip(&*tolls).filter(|&(&excess, &toll)| excess > 0 || toll > 0.0);
    let norm: f64 = active.map(|(&excess, _)| f64::from(excess).powi(2)).sum();
    for (toll, &excess) in tolls.iter_mut().zip(excess) {
        *toll = (*toll + gain * f64::from(excess) / norm.max(1.0)).max(0.0);
    }
}
