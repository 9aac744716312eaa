//! The activities as a graph, with an edge wherever a single unit goes from one to another.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::ops::Range;

use super::leg_bounds::LegBounds;
use crate::Problem;

/// Its legs cost their own bounds, and `weight` for each unit of length beyond `base`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    ends: [usize; 2],
    pub weight: f64,
    pub base: f64,
}

#[derive(Debug)]
pub(super) struct Network {
    pub edges: Vec<Edge>,
    /// By activity: each neighbour, and the edge to it.
    neighbours: Vec<Vec<(u32, u32)>>,
}

/// The shortest paths from one activity to a range of them.
#[derive(Clone, Debug, Default)]
pub(super) struct Tree {
    root: usize,
    first: usize,
    /// Infinite where there is no path.
    distances: Vec<f32>,
    last_edges: Vec<u32>,
    heap: BinaryHeap<Reverse<u64>>,
}

impl Network {
    /// `detour` is the part of a stored leg's way that does not count as length.
    pub fn new(problem: &Problem, leg_bounds: &LegBounds, detour: f64) -> Self {
        let (count, mut sums) = (problem.activities.len(), BTreeMap::<_, [f64; 2]>::new());
        for leg in problem.single_legs() {
            let (ends, rate) = (&problem.legs[leg], problem.resource_of(leg).tariff.per_distance);
            let pair = [ends.from.min(ends.to) as usize, ends.from.max(ends.to) as usize];
            if pair[0] < pair[1] && pair[1] < count && rate > 0 {
                let base =
                    leg_bounds.of(leg).distance as f64 - detour * f64::from(!ends.span.is_empty());
                let [weight, weighted_base] = sums.entry(pair).or_default();
                *weight += rate as f64;
                *weighted_base += rate as f64 * base;
            }
        }
        let edge =
            |(ends, [weight, base]): (_, [f64; 2])| Edge { ends, weight, base: base / weight };
        let edges: Vec<_> = sums.into_iter().map(edge).collect();
        let mut neighbours = vec![Vec::new(); count];
        for (index, &Edge { ends: [a, b], .. }) in (0..).zip(&edges) {
            neighbours[a].push((b as u32, index));
            neighbours[b].push((a as u32, index));
        }
        Self { edges, neighbours }
    }

    /// Dijkstra's method among the activities `within`.
    pub fn grow(&self, tree: &mut Tree, root: usize, within: Range<usize>, lengths: &[f32]) {
        let Tree { distances, last_edges, heap, .. } = tree;
        distances.clear();
        distances.resize(within.len(), f32::INFINITY);
        last_edges.resize(within.len(), 0);
        distances[root - within.start] = 0.0;
        // The bits of non-negative floats are ordered as the floats are.
        let key =
            |distance: f32, at: usize| Reverse(u64::from(distance.to_bits()) << 32 | at as u64);
        heap.push(key(0.0, root - within.start));
        while let Some(entry) = heap.pop() {
            let at = entry.0 as u32 as usize;
            if entry != key(distances[at], at) {
                continue;
            }
            for &(next, edge) in &self.neighbours[within.start + at] {
                let next = (next as usize).wrapping_sub(within.start);
                let distance = distances[at] + lengths[edge as usize];
                if distances.get(next).is_some_and(|&known| distance < known) {
                    (distances[next], last_edges[next]) = (distance, edge);
                    heap.push(key(distance, next));
                }
            }
        }
        (tree.root, tree.first) = (root, within.start);
    }

    /// The edges from an activity that a tree reaches back to its root.
    pub fn path(&self, tree: &Tree, mut at: usize) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let edge = (at != tree.root).then(|| tree.last_edges[at - tree.first] as usize)?;
            let [a, b] = self.edges[edge].ends;
            at ^= a ^ b;
            Some(edge)
        })
    }
}

impl Tree {
    #[inline]
    pub fn distance(&self, activity: usize) -> f32 {
        self.distances[activity - self.first]
    }
}
