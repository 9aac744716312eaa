//! The lengths of a network's edges, and the dual solution that stretching them builds.

use super::network::{Edge, Network};

/// Far more than the relative error of a sum of floats.
const SLACK: f64 = 1e-7;

#[derive(Debug)]
pub(super) struct Dual<'a> {
    edges: &'a [Edge],
    diameter: f64,
    lengths: Vec<f32>,
    /// The length that a round takes from each edge.
    pace: f64,
    /// The sum of this stage's constraints, each with its multiplier: the edges' `loads` times
    /// their lengths beyond the base come to at least `demand`.
    loads: Vec<f64>,
    demand: f64,
    /// How often the constraint at hand has each edge, and which it has.
    uses: Vec<u32>,
    used: Vec<usize>,
}

impl<'a> Dual<'a> {
    pub fn new(network: &'a Network, diameter: f64) -> Self {
        let edges = &network.edges;
        Self {
            edges,
            diameter,
            lengths: edges.iter().map(|edge| edge.base as f32).collect(),
            pace: 0.0,
            loads: vec![0.0; edges.len()],
            demand: 0.0,
            uses: vec![0; edges.len()],
            used: Vec::new(),
        }
    }

    pub fn lengths(&self) -> &[f32] {
        &self.lengths
    }

    /// Forgets the dual solution, which coarser steps made, and keeps the lengths.
    pub fn begin_stage(&mut self, pace: f64) {
        self.loads.fill(0.0);
        (self.pace, self.demand) = (pace, 0.0);
    }

    /// Stretches the edges of some paths if together they are shorter than `least`.
    pub fn enforce(&mut self, paths: impl Iterator<Item = usize>, least: f64) {
        let mut length = 0.0;
        paths.for_each(|edge| {
            length += self.lengths[edge];
            self.uses[edge] += 1;
            if self.uses[edge] == 1 {
                self.used.push(edge);
            }
        });
        if f64::from(length) < least {
            let uses = |edge: usize| f64::from(self.uses[edge]);
            let fits = self.used.iter().map(|&edge| self.edges[edge].weight / uses(edge));
            let multiplier = fits.fold(f64::MAX, f64::min);
            self.demand += multiplier * least * (1.0 - SLACK);
            for &edge in &self.used {
                let (Edge { weight, base, .. }, load) = (self.edges[edge], multiplier * uses(edge));
                self.lengths[edge] += (self.pace * load / weight) as f32;
                self.loads[edge] += load;
                self.demand -= load * base;
            }
        }
        self.used.drain(..).for_each(|edge| self.uses[edge] = 0);
    }

    /// Shrinks all edges, and returns the bound so far.
    pub fn end_round(&mut self) -> f64 {
        for (length, edge) in self.lengths.iter_mut().zip(self.edges) {
            *length = (*length - self.pace as f32).max(edge.base as f32);
        }
        self.bound()
    }

    /// Divided by the greatest ratio of load to weight, the demand is a bound. A lesser divisor
    /// will do if each edge with load to spare is charged for it as if it spanned the site.
    fn bound(&self) -> f64 {
        let mut loaded: Vec<_> =
            self.loads.iter().zip(self.edges).filter(|(load, _)| **load > 0.0).collect();
        loaded.sort_unstable_by(|a, b| (b.0 / b.1.weight).total_cmp(&(a.0 / a.1.weight)));
        let (mut best, mut demand, mut credit) = (0.0f64, self.demand, 0.0);
        for (load, edge) in loaded {
            best = best.max(demand * edge.weight / load + credit);
            demand -= load * self.diameter;
            credit += edge.weight * self.diameter;
        }
        best
    }
}
