//! A schedule as the order of work on each machine, with the longest paths that follow from it.

use std::ops::Range;

use dsap_search::Random;

use super::data::{AFTER, BEFORE, NONE, Op, Shop, Time};

/// An operation and its neighbours.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub in_job: [Op; 2],
    pub on_machine: [Op; 2],
    pub duration: Time,
    /// The longest path from time 0 and that to the makespan, both with its own duration.
    pub reach: [Time; 2],
    /// Its place in the topological order.
    place: u32,
}

/// Takes `op` just past `target` on their machine, to its `side`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shift {
    pub op: Op,
    pub target: Op,
    pub side: usize,
}

/// The disjunctive graph. It never has a cycle.
#[derive(Clone, Debug)]
pub(super) struct Graph<'a> {
    pub shop: &'a Shop,
    nodes: Vec<Node>,
    /// Topological, and mended after each shift.
    order: Vec<Op>,
    /// Paths from time 0 are out of date from the first place on, and the others before the second.
    stale: [usize; 2],
    carried: Vec<Op>,
    is_carried: Vec<bool>,
}

impl<'a> Graph<'a> {
    /// Each machine takes its operations as they come in `order`, which respects the jobs.
    pub fn new(shop: &'a Shop, order: Vec<Op>) -> Self {
        let node = |(&in_job, &duration)| Node {
            in_job,
            on_machine: [NONE; 2],
            duration,
            reach: [0; 2],
            place: 0,
        };
        let mut nodes: Vec<_> = shop.in_job.iter().zip(&shop.duration).map(node).collect();
        let mut lasts = vec![NONE; shop.machines];
        for (place, &op) in order.iter().enumerate() {
            let last = std::mem::replace(&mut lasts[shop.machine[op as usize]], op);
            nodes[last as usize].on_machine[AFTER] = op;
            nodes[op as usize].on_machine[BEFORE] = last;
            nodes[op as usize].place = place as u32;
        }
        let (stale, is_carried) = ([0, order.len()], vec![false; nodes.len()]);
        let mut graph = Self { shop, nodes, order, stale, carried: Vec::new(), is_carried };
        graph.measure();
        graph
    }

    #[inline]
    pub fn node(&self, op: Op) -> &Node {
        &self.nodes[op as usize]
    }

    pub fn order(&self) -> &[Op] {
        &self.order
    }

    /// The side of `other` that `op` is on, if they share a machine.
    pub fn side_of(&self, op: Op, other: Op) -> usize {
        if self.node(op).place > self.node(other).place { AFTER } else { BEFORE }
    }

    /// Brings the longest paths up to date, and returns the makespan.
    pub fn measure(&mut self) -> Time {
        let nodes = &mut self.nodes[..];
        let mut update = |op: Op, side: usize| {
            let Node { in_job, on_machine, duration, .. } = nodes[op as usize];
            let reach = |next: Op| nodes[next as usize].reach[side];
            nodes[op as usize].reach[side] =
                reach(in_job[side]).max(reach(on_machine[side])) + duration;
        };
        self.order[self.stale[BEFORE]..].iter().for_each(|&op| update(op, BEFORE));
        self.order[..self.stale[AFTER]].iter().rev().for_each(|&op| update(op, AFTER));
        self.stale = [self.order.len(), 0];
        self.shop.lasts.iter().map(|&op| self.node(op).reach[BEFORE]).max().unwrap_or(0)
    }

    /// A random longest path, in order of time, and its runs of several operations on one machine.
    pub fn critical_blocks(&self, makespan: Time, random: &mut Random, found: &mut Blocks) {
        let (mut op, mut ties) = (NONE, 0);
        for &last in self.shop.lasts.iter().filter(|&&op| self.node(op).reach[BEFORE] == makespan) {
            ties += 1;
            if ties == 1 || random.below(ties) == 0 {
                op = last;
            }
        }
        let Blocks { path, ranges } = found;
        path.clear();
        ranges.clear();
        let mut begin = 0;
        while op != NONE {
            path.push(op);
            let (by_job, by_machine) =
                (self.node(op).in_job[BEFORE], self.node(op).on_machine[BEFORE]);
            let ends = [by_job, by_machine].map(|op| self.node(op).reach[BEFORE]);
            if ends[1] > ends[0]
                || (ends[1] == ends[0] && by_job != by_machine && random.chance(0.5))
            {
                op = by_machine;
                continue;
            }
            if path.len() - begin > 1 {
                ranges.push(begin..path.len());
            }
            (op, begin) = (by_job, path.len());
        }
        path.reverse();
        for range in ranges {
            *range = path.len() - range.end..path.len() - range.start;
        }
    }

    /// Whether the longest paths alone show that the shift makes no cycle.
    #[inline]
    pub fn is_safe(&self, Shift { op, target, side }: Shift) -> bool {
        // A cycle needs a path between the job's next operation on that side and the target.
        let next = self.node(op).in_job[side];
        let (from, to) = (self.node(next), self.node(target));
        next != target
            && (from.reach[side] < to.reach[side] + from.duration
                || to.reach[1 - side] < from.reach[1 - side] + to.duration)
    }

    /// Makes the shift unless it would make a cycle, and says which. The paths are left stale.
    pub fn try_shift(&mut self, shift: Shift) -> bool {
        let Shift { op, target, side } = shift;
        let (from, to) = (self.node(op).place as usize, self.node(target).place as usize);
        let places = from.min(to)..from.max(to) + 1;
        let done = match side {
            AFTER => self.carry(shift, places.clone()),
            _ => self.carry(shift, places.clone().rev()),
        };
        if done {
            let [before, after] = self.node(op).on_machine;
            self.link(before, after, AFTER);
            self.link(op, self.node(target).on_machine[side], side);
            self.link(target, op, side);
            self.stale = [self.stale[BEFORE].min(places.start), self.stale[AFTER].max(places.end)];
        }
        done
    }

    /// The operations that a shift passes, the target last.
    pub fn passed(&self, Shift { op, target, side }: Shift) -> impl Iterator<Item = Op> {
        let next = move |&op: &Op| (op != target).then(|| self.node(op).on_machine[side]);
        std::iter::successors(next(&op), next)
    }

    /// Moves the operation past the target in the order, with all that must stay beyond it.
    fn carry(&mut self, shift: Shift, places: impl Iterator<Item = usize> + Clone) -> bool {
        let (moved, back) = (shift.op, 1 - shift.side);
        self.carried.clear();
        for op in places.clone().map(|place| self.order[place]) {
            let Node { in_job, on_machine, .. } = self.nodes[op as usize];
            let follows = self.is_carried[in_job[back] as usize]
                | (self.is_carried[on_machine[back] as usize] & (on_machine[back] != moved));
            if op == moved || follows {
                self.is_carried[op as usize] = true;
                self.carried.push(op);
            }
        }
        let is_possible = !self.is_carried[shift.target as usize];
        if is_possible {
            let mut free = places.clone();
            for place in places {
                let op = self.order[place];
                if !self.is_carried[op as usize] {
                    self.put(op, free.next().unwrap_or(place));
                }
            }
            free.enumerate().for_each(|(index, place)| self.put(self.carried[index], place));
        }
        self.carried.iter().for_each(|&op| self.is_carried[op as usize] = false);
        is_possible
    }

    fn put(&mut self, op: Op, place: usize) {
        self.order[place] = op;
        self.nodes[op as usize].place = place as u32;
    }

    fn link(&mut self, op: Op, neighbour: Op, side: usize) {
        self.nodes[op as usize].on_machine[side] = neighbour;
        self.nodes[neighbour as usize].on_machine[1 - side] = op;
    }
}

/// Only a new first or last operation in one of these can shorten the schedule.
#[derive(Debug, Default)]
pub(super) struct Blocks {
    path: Vec<Op>,
    ranges: Vec<Range<usize>>,
}

impl Blocks {
    pub fn iter(&self) -> impl Iterator<Item = &[Op]> {
        self.ranges.iter().map(|range| &self.path[range.clone()])
    }
}
