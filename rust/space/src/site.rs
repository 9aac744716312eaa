//! The locations, and the tables that make questions about distance one look-up.

use std::ops::{Add, Range};

/// A location. Workspaces come first, then depots, then [`Site::anywhere`].
pub type Place = usize;

/// The greatest distance between two places. Two of them still fit in a [`Haul`].
pub const MAX_DISTANCE: u32 = (1 << 29) - 1;

/// A distance and the number of moves (up to 3) that cover it, packed so that one table
/// serves both kinds of cost. Ordered by distance first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Haul(u32);

impl Haul {
    fn one_move(distance: u32) -> Self {
        Self(distance << 2 | 1)
    }

    /// The distance covered.
    #[inline]
    pub fn distance(self) -> i64 {
        i64::from(self.0 >> 2)
    }

    /// The number of moves.
    #[inline]
    pub fn moves(self) -> i64 {
        i64::from(self.0 & 3)
    }
}

impl Add for Haul {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

/// Workspaces, depots and the ways between them.
#[derive(Debug)]
pub struct Site {
    workspaces: usize,
    places: usize,
    /// Two square matrices: direct, then through the best depot.
    hauls: Vec<Haul>,
    depots_from: Ranking,
    depots_to: Ranking,
    workspaces_near: Ranking,
}

impl Site {
    /// `distance(from, to)` is at most [`MAX_DISTANCE`]. There are fewer than 2^15 places.
    pub fn new(workspaces: usize, depots: usize, distance: impl Fn(Place, Place) -> u32) -> Self {
        let anywhere = workspaces + depots;
        let places = anywhere + 1;
        let hop = |from, to| {
            let stays_put = from == to || from == anywhere || to == anywhere;
            if stays_put { Haul::default() } else { Haul::one_move(distance(from, to)) }
        };
        let mut hauls: Vec<_> =
            (0..places * places).map(|at| hop(at / places, at % places)).collect();
        let mut stored = vec![Haul(u32::MAX); places * places];
        for (from, least) in stored.chunks_mut(places).enumerate() {
            for depot in workspaces..anywhere {
                let inward = hauls[from * places + depot];
                for (least, &onward) in least.iter_mut().zip(&hauls[depot * places..]) {
                    *least = (*least).min(inward + onward);
                }
            }
        }
        let direct = |from: Place, to: Place| hauls[from * places + to];
        let depots_from = Ranking::new(places, workspaces..anywhere, direct);
        let depots_to = Ranking::new(places, workspaces..anywhere, |to, depot| direct(depot, to));
        let workspaces_near =
            Ranking::new(places, 0..workspaces, |a, b| direct(a, b) + direct(b, a));
        hauls.append(&mut stored);
        Self { workspaces, places, hauls, depots_from, depots_to, workspaces_near }
    }

    /// The places that hold one activity at a time.
    pub fn workspaces(&self) -> Range<Place> {
        0..self.workspaces
    }

    /// The places that hold idle resources.
    pub fn depots(&self) -> Range<Place> {
        self.workspaces..self.anywhere()
    }

    /// Where resources come from and go to when nobody pays for the way.
    pub fn anywhere(&self) -> Place {
        self.places - 1
    }

    /// The direct way.
    #[inline]
    pub fn haul(&self, from: Place, to: Place) -> Haul {
        self.hauls[from * self.places + to]
    }

    /// The direct way or, if the resource is `stored` in between, the shortest through a depot.
    #[inline]
    pub(crate) fn least_haul(&self, from: Place, to: Place, stored: bool) -> Haul {
        self.hauls[(usize::from(stored) * self.places + from) * self.places + to]
    }

    /// The depots by distance from `place`.
    #[inline]
    pub(crate) fn depots_from(&self, place: Place) -> &[u16] {
        self.depots_from.row(place)
    }

    /// The depot that makes a *column* with a workspace.
    pub(crate) fn nearest_depot(&self, workspace: Place) -> Option<Place> {
        self.depots_from(workspace).first().map(|&depot| depot.into())
    }

    /// The mean distance from a workspace to the next that lies apart from it, or else 1.
    pub(crate) fn step(&self) -> f64 {
        let next = |from| {
            self.workspaces().map(|to| self.haul(from, to).distance()).filter(|&d| d > 0).min()
        };
        let steps: Vec<_> = self.workspaces().filter_map(next).collect();
        if steps.is_empty() { 1.0 } else { steps.iter().sum::<i64>() as f64 / steps.len() as f64 }
    }

    /// The standard deviation of the distance between two workspaces.
    pub(crate) fn spread(&self) -> f64 {
        let row = |from| self.workspaces().map(move |to| self.haul(from, to).distance() as f64);
        let (distances, count) =
            (self.workspaces().flat_map(row), self.workspaces.pow(2).max(1) as f64);
        let mean = distances.clone().sum::<f64>() / count;
        (distances.map(|distance| (distance - mean).powi(2)).sum::<f64>() / count).sqrt()
    }

    /// The depots by distance to `place`.
    #[inline]
    pub(crate) fn depots_to(&self, place: Place) -> &[u16] {
        self.depots_to.row(place)
    }

    /// The workspaces by the way there and back from `place`, itself first if it is one.
    #[inline]
    pub(crate) fn workspaces_near(&self, place: Place) -> &[u16] {
        self.workspaces_near.row(place)
    }
}

/// For each place, some others in order of nearness.
#[derive(Debug)]
struct Ranking {
    width: usize,
    rows: Vec<u16>,
}

impl Ranking {
    fn new(places: usize, others: Range<Place>, haul: impl Fn(Place, Place) -> Haul) -> Self {
        let mut rows = Vec::with_capacity(places * others.len());
        for place in 0..places {
            let first = rows.len();
            rows.extend(others.clone().map(|other| other as u16));
            rows[first..].sort_by_cached_key(|&other| haul(place, other.into()));
        }
        Self { width: others.len(), rows }
    }

    #[inline]
    fn row(&self, place: Place) -> &[u16] {
        &self.rows[place * self.width..][..self.width]
    }
}
