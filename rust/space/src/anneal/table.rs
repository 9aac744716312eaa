//! One table for all that an activity's workspace can cost it.

use crate::{Haul, Place, Problem};

/// A haul has two parts: its distance (0) and its number of moves (1).
const PARTS: [fn(Haul) -> i64; 2] = [Haul::distance, Haul::moves];

/// Rows with a value for each workspace. Most come in squares, with a row for each place.
#[derive(Debug)]
pub(super) struct CostTable {
    values: Vec<f32>,
    width: usize,
    /// By the part of a haul, whether the leg is stored, and whether it is leaving.
    squares: [[[u32; 2]; 2]; 2],
    /// By the part of a haul: the row of the shortest ways into storage and back.
    pub round_trips: [u32; 2],
    first_place_costs: u32,
    first_domain: u32,
}

impl CostTable {
    pub fn new(problem: &Problem) -> Self {
        let site = &problem.site;
        let width = site.workspaces().len();
        let mut values = Vec::new();
        // Equal squares are stored once: that spares the cache, and lets two-way terms merge.
        let mut stored_at: Vec<u32> = Vec::new();
        let mut square = |value: &dyn Fn(Place, Place) -> f32| {
            let row = |place| site.workspaces().map(move |workspace| value(place, workspace));
            let new: Vec<_> = (0..=site.anywhere()).flat_map(row).collect();
            let equal =
                stored_at.iter().find(|&&at| values[at as usize * width..].starts_with(&new));
            equal.copied().unwrap_or_else(|| {
                stored_at.push((values.len() / width.max(1)) as u32);
                values.extend(new);
                stored_at[stored_at.len() - 1]
            })
        };
        let squares = PARTS.map(|part| {
            [false, true].map(|stored| {
                let value = |from, to| part(site.least_haul(from, to, stored)) as f32;
                [square(&value), square(&|place, at| value(at, place))]
            })
        });
        let mut add_row = |value: &dyn Fn(Place) -> f32| {
            values.extend(site.workspaces().map(value));
            (values.len() / width.max(1)).saturating_sub(1) as u32
        };
        let round_trips =
            PARTS.map(|part| add_row(&|at| part(site.least_haul(at, at, true)) as f32));
        for costs in &problem.place_costs {
            add_row(&|at| costs[at] as f32);
        }
        for domain in &problem.domains {
            add_row(&|at| f32::from(!domain.allows(at)));
        }
        let first_place_costs = round_trips[1] + 1;
        let first_domain = first_place_costs + problem.place_costs.len() as u32;
        Self { values, width, squares, round_trips, first_place_costs, first_domain }
    }

    /// The square for one part of a leg that arrives at the workspace, or is `leaving` it.
    pub fn square(&self, part: usize, stored: bool, leaving: bool) -> u32 {
        self.squares[part][usize::from(stored)][usize::from(leaving)]
    }

    /// The row for one of the problem's place costs.
    pub fn place_costs(&self, row: u32) -> u32 {
        self.first_place_costs + row
    }

    /// The row that is 1 outside a domain.
    pub fn outside(&self, domain: u32) -> u32 {
        self.first_domain + domain
    }

    /// How much more a row holds at one workspace than at another.
    #[inline(always)]
    pub fn rise(&self, row: usize, from: Place, to: Place) -> f32 {
        self.values[row * self.width + to] - self.values[row * self.width + from]
    }
}
