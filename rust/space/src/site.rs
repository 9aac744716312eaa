//! The locations, and the tables that make questions about distance one look-up.

use std::ops::{Add, Range};

/// A location. Workspaces come first, then depots, then [`Site::anywhere`]. Some may be both.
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

/// What each place is for.
#[derive(Clone, Debug)]
pub struct Kinds {
    /// For each workspace, whether it holds one activity at a time.
    pub exclusive: Vec<bool>,
    /// These are the last places, and begin no later than the workspaces end.
    pub depots: Range<Place>,
    /// Whether some legs may wait in the workspace that they leave.
    pub has_waiting: bool,
}

impl Kinds {
    /// As in the literature: exclusive workspaces, and depots apart from them.
    pub fn classic(workspaces: usize, depots: usize) -> Self {
        let exclusive = vec![true; workspaces];
        Self { exclusive, depots: workspaces..workspaces + depots, has_waiting: false }
    }
}

/// Workspaces, depots and the distances between them.
#[derive(Debug)]
pub struct Site {
    kinds: Kinds,
    places: usize,
    longest: i64,
    /// Two square matrices: direct, then by way of the best place to be idle in.
    hauls: Vec<Haul>,
    depots_from: Ranking,
    depots_to: Ranking,
    workspaces_near: Ranking,
}

impl Site {
    /// `distance(from, to)` is at most [`MAX_DISTANCE`]. There are fewer than 2^15 places.
    pub fn new(kinds: Kinds, distance: impl Fn(Place, Place) -> u32) -> Self {
        let (workspaces, anywhere) = (kinds.exclusive.len(), kinds.depots.end);
        let places = anywhere + 1;
        let hop = |from, to| {
            let stays_put = from == to || from == anywhere || to == anywhere;
            if stays_put { Haul::default() } else { Haul::one_move(distance(from, to)) }
        };
        let mut hauls: Vec<_> =
            (0..places * places).map(|at| hop(at / places, at % places)).collect();
        let longest = hauls.iter().map(|haul| haul.distance()).max().unwrap_or(0);
        let mut stored = vec![Haul(u32::MAX); places * places];
        for (from, least) in stored.chunks_mut(places).enumerate() {
            // With no depot at all, the direct way stands in as a bound.
            if (kinds.has_waiting && from < kinds.depots.start) || kinds.depots.is_empty() {
                least.copy_from_slice(&hauls[from * places..][..places]);
            }
            for depot in kinds.depots.clone() {
                let inward = hauls[from * places + depot];
                for (least, &onward) in least.iter_mut().zip(&hauls[depot * places..]) {
                    *least = (*least).min(inward + onward);
                }
            }
        }
        let direct = |from: Place, to: Place| hauls[from * places + to];
        let depots_from = Ranking::new(places, kinds.depots.clone(), direct);
        let depots_to = Ranking::new(places, kinds.depots.clone(), |to, depot| direct(depot, to));
        let workspaces_near =
            Ranking::new(places, 0..workspaces, |a, b| direct(a, b) + direct(b, a));
        hauls.append(&mut stored);
        Self { kinds, places, longest, hauls, depots_from, depots_to, workspaces_near }
    }

    /// The places that activities may use.
    pub fn workspaces(&self) -> Range<Place> {
        0..self.kinds.exclusive.len()
    }

    /// The places that hold idle resources.
    pub fn depots(&self) -> Range<Place> {
        self.kinds.depots.clone()
    }

    /// Whether a workspace holds one activity at a time.
    #[inline]
    pub fn is_exclusive(&self, workspace: Place) -> bool {
        self.kinds.exclusive[workspace]
    }

    /// Whether a unit may ever be idle in the place where it has worked.
    pub(crate) fn lets_units_stay(&self) -> bool {
        self.kinds.has_waiting || self.depots().start < self.workspaces().end
    }

    /// Where resources come from and go to when nobody pays for the way.
    pub fn anywhere(&self) -> Place {
        self.places - 1
    }

    /// The greatest distance.
    pub fn longest(&self) -> i64 {
        self.longest
    }

    /// The direct way.
    #[inline]
    pub fn haul(&self, from: Place, to: Place) -> Haul {
        self.hauls[from * self.places + to]
    }

    /// The direct way or, if the resource is `stored` in between, the shortest with an idle stay.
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
        deviation(self.workspaces().flat_map(row))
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

/// The standard deviation of some values; 0 if there are none.
pub(crate) fn deviation(values: impl Iterator<Item = f64> + Clone) -> f64 {
    let count = values.clone().count().max(1) as f64;
    let mean = values.clone().sum::<f64>() / count;
    (values.map(|value| (value - mean).powi(2)).sum::<f64>() / count).sqrt()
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
