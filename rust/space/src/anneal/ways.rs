//! One table for all that an activity's workspace can cost it.

use crate::{Place, Problem};

/// Rows with a value for each workspace. Most come in squares, with a row for each place.
#[derive(Debug)]
pub(super) struct Ways {
    values: Vec<f32>,
    width: usize,
    /// The squares of distances, by whether the resource is stored and whether it is leaving.
    distances: [[u32; 2]; 2],
    /// The square that is 1 where the workspace is not the place.
    pub apart: u32,
    /// The row of the shortest ways into storage and back.
    pub round_trip: u32,
    first_domain: u32,
}

impl Ways {
    pub fn new(problem: &Problem) -> Self {
        let site = &problem.site;
        let width = site.workspaces().len();
        let mut values = Vec::new();
        // Equal squares are stored once: that spares the cache, and lets two-way pulls merge.
        let mut squares: Vec<u32> = Vec::new();
        let mut square = |value: &dyn Fn(Place, Place) -> f32| {
            let row = |place| site.workspaces().map(move |workspace| value(place, workspace));
            let new: Vec<_> = (0..=site.anywhere()).flat_map(row).collect();
            let equal = squares.iter().find(|&&at| values[at as usize * width..].starts_with(&new));
            equal.copied().unwrap_or_else(|| {
                squares.push((values.len() / width.max(1)) as u32);
                values.extend(new);
                squares[squares.len() - 1]
            })
        };
        let distance = |from, to, stored| site.least_haul(from, to, stored).distance() as f32;
        let distances = [false, true].map(|stored| {
            [
                square(&|place, at| distance(place, at, stored)),
                square(&|place, at| distance(at, place, stored)),
            ]
        });
        let apart = square(&|place, at| f32::from(place != at));
        let round_trip = (values.len() / width.max(1)) as u32;
        values.extend(site.workspaces().map(|at| distance(at, at, true)));
        for domain in &problem.domains {
            values.extend(site.workspaces().map(|at| f32::from(!domain.allows(at))));
        }
        Self { values, width, distances, apart, round_trip, first_domain: round_trip + 1 }
    }

    /// The square of distances for a leg that arrives at the workspace, or is `leaving` it.
    pub fn distances(&self, stored: bool, leaving: bool) -> u32 {
        self.distances[usize::from(stored)][usize::from(leaving)]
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
