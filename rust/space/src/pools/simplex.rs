//! Minimum-cost flow by the primal network simplex method, with block pricing and strongly
//! feasible trees (Ahuja, Magnanti and Orlin, Network Flows, chapter 11).

use dsap_search::Control;

/// The most that an arc may cost, so that no path costs as much as an artificial arc.
pub(super) const DEAREST_ARC: i64 = 1 << 37;
/// The most nodes, for the same reason.
pub(super) const MOST_NODES: usize = 1 << 21;
const ARTIFICIAL_COST: i64 = DEAREST_ARC * 2 * MOST_NODES as i64;
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Arc {
    tail: u32,
    head: u32,
    cost: i64,
    capacity: i32,
    flow: i32,
    /// The way in which its flow may change: 1 if it is empty, -1 if it is full, 0 in the tree.
    direction: i8,
}

/// A node's place in the spanning tree. Its children are a doubly linked list.
#[derive(Clone, Copy, Debug)]
struct Node {
    parent: u32,
    /// The arc between it and its parent.
    arc: u32,
    depth: u32,
    first_child: u32,
    next: u32,
    previous: u32,
}

/// A flow problem, and after [`Self::solve`] its optimum.
#[derive(Debug, Default)]
pub(super) struct Flow {
    supplies: Vec<i32>,
    arcs: Vec<Arc>,
    tree: Vec<Node>,
    potentials: Vec<i64>,
    /// The work done, in looks at an arc or a node.
    pub steps: u64,
}

impl Flow {
    /// Adds a node that supplies some units or, if that is negative, takes them.
    pub fn add_node(&mut self, supply: i32) -> u32 {
        self.supplies.push(supply);
        self.supplies.len() as u32 - 1
    }

    /// Adds an arc, and returns its number. Its cost is from 0 to [`DEAREST_ARC`].
    pub fn add_arc(&mut self, tail: u32, head: u32, capacity: i32, cost: i64) -> usize {
        self.arcs.push(Arc { tail, head, cost, capacity, flow: 0, direction: 1 });
        self.arcs.len() - 1
    }

    pub fn supply(&self, node: u32) -> i32 {
        self.supplies[node as usize]
    }

    /// The units on an arc.
    pub fn on(&self, arc: usize) -> i32 {
        self.arcs[arc].flow
    }

    /// The least cost. `None` if the supplies cannot be delivered, or time or steps run out.
    pub fn solve(&mut self, control: &Control, most_steps: u64) -> Option<i128> {
        let real = self.arcs.len();
        self.plant_artificial_tree();
        let (block, mut next, mut pivots) = (real.isqrt().max(16), 0, 0u32);
        while let Some(entering) = self.entering_arc(real, block, &mut next) {
            self.pivot(entering);
            pivots += 1;
            (self.steps <= most_steps && (pivots % 512 != 0 || !control.is_over())).then_some(())?;
        }
        let (real, artificial) = self.arcs.split_at(real);
        let cost = real.iter().map(|arc| i128::from(arc.cost) * i128::from(arc.flow)).sum();
        artificial.iter().all(|arc| arc.flow == 0).then_some(cost)
    }

    /// Every node hangs from an extra root, by an arc that carries its supply.
    fn plant_artificial_tree(&mut self) {
        let root = self.supplies.len() as u32;
        let bare = Node {
            parent: NONE,
            arc: NONE,
            depth: 0,
            first_child: NONE,
            next: NONE,
            previous: NONE,
        };
        self.tree = vec![bare; root as usize + 1];
        self.potentials = vec![0; root as usize + 1];
        for node in 0..root {
            let supply = self.supplies[node as usize];
            let (tail, head, cost) =
                if supply >= 0 { (node, root, 0) } else { (root, node, ARTIFICIAL_COST) };
            self.arcs.push(Arc {
                tail,
                head,
                cost,
                capacity: i32::MAX,
                flow: supply.abs(),
                direction: 0,
            });
            self.attach(node, root, self.arcs.len() as u32 - 1);
            (self.tree[node as usize].depth, self.potentials[node as usize]) = (1, cost);
        }
    }

    #[inline]
    fn reduced_cost(&self, arc: &Arc) -> i64 {
        arc.cost + self.potentials[arc.tail as usize] - self.potentials[arc.head as usize]
    }

    /// The best arc of the first block, from `next` on, that has any which would save something.
    fn entering_arc(&mut self, real: usize, block: usize, next: &mut usize) -> Option<usize> {
        for _ in 0..=real.div_ceil(block) {
            let arcs = *next..real.min(*next + block);
            *next = if arcs.end == real { 0 } else { arcs.end };
            self.steps += arcs.len() as u64;
            let (mut best, mut least) = (None, 0);
            for (index, arc) in arcs.clone().zip(&self.arcs[arcs]) {
                let change = i64::from(arc.direction) * self.reduced_cost(arc);
                if change < least {
                    (best, least) = (Some(index), change);
                }
            }
            if best.is_some() {
                return best;
            }
        }
        None
    }

    /// Sends flow round the cycle that an arc closes, and drops the arc that blocks it.
    fn pivot(&mut self, entering: usize) {
        let Arc { tail, head, capacity, direction, .. } = self.arcs[entering];
        // Flow goes down the tree to `first`, across to `second`, and up again.
        let [first, second] = if direction > 0 { [tail, head] } else { [head, tail] };
        let apex = self.common_ancestor(first, second);
        let (mut amount, mut blocking) = (capacity, None);
        for (start, upwards) in [(first, false), (second, true)] {
            let mut node = start;
            while node != apex {
                let arc = &self.arcs[self.tree[node as usize].arc as usize];
                let room =
                    if (arc.tail == node) == upwards { arc.capacity - arc.flow } else { arc.flow };
                // The last blocking arc from the apex leaves, which rules out cycling.
                if room < amount || (upwards && room == amount) {
                    (amount, blocking) = (room, Some((node, start)));
                }
                node = self.tree[node as usize].parent;
            }
        }
        self.arcs[entering].flow += i32::from(direction) * amount;
        for (mut node, upwards) in [(first, false), (second, true)] {
            while node != apex && amount > 0 {
                let arc = &mut self.arcs[self.tree[node as usize].arc as usize];
                arc.flow += if (arc.tail == node) == upwards { amount } else { -amount };
                node = self.tree[node as usize].parent;
            }
        }
        let Some((top, inner)) = blocking else {
            self.arcs[entering].direction = -direction;
            return;
        };
        let leaving = &mut self.arcs[self.tree[top as usize].arc as usize];
        leaving.direction = if leaving.flow == 0 { 1 } else { -1 };
        self.arcs[entering].direction = 0;
        let gap = self.reduced_cost(&self.arcs[entering]);
        self.rehang(top, inner, first ^ second ^ inner, entering as u32);
        self.update_subtree(inner, if inner == head { gap } else { -gap });
    }

    fn common_ancestor(&mut self, mut a: u32, mut b: u32) -> u32 {
        while a != b {
            if self.tree[a as usize].depth < self.tree[b as usize].depth {
                (a, b) = (b, a);
            }
            a = self.tree[a as usize].parent;
            self.steps += 3;
        }
        a
    }

    /// Cuts off the subtree of `top`, and hangs it from `parent` by its node `inner`.
    fn rehang(&mut self, top: u32, inner: u32, mut parent: u32, mut arc: u32) {
        let mut node = inner;
        while parent != top {
            let old = self.tree[node as usize];
            match old.previous {
                NONE => self.tree[old.parent as usize].first_child = old.next,
                previous => self.tree[previous as usize].next = old.next,
            }
            if old.next != NONE {
                self.tree[old.next as usize].previous = old.previous;
            }
            self.attach(node, parent, arc);
            (parent, arc, node) = (node, old.arc, old.parent);
        }
    }

    fn attach(&mut self, node: u32, parent: u32, arc: u32) {
        let next = std::mem::replace(&mut self.tree[parent as usize].first_child, node);
        if next != NONE {
            self.tree[next as usize].previous = node;
        }
        let own = &mut self.tree[node as usize];
        *own = Node { parent, arc, next, previous: NONE, ..*own };
    }

    /// Sets the depths below `top`, and adds `change` to the potentials.
    fn update_subtree(&mut self, top: u32, change: i64) {
        let mut node = top as usize;
        loop {
            self.steps += 2;
            self.potentials[node] += change;
            self.tree[node].depth = self.tree[self.tree[node].parent as usize].depth + 1;
            let mut following = self.tree[node].first_child;
            while following == NONE {
                if node == top as usize {
                    return;
                }
                (following, node) = (self.tree[node].next, self.tree[node].parent as usize);
            }
            node = following as usize;
        }
    }
}

#[cfg(test)]
mod tests {
    use dsap_search::Random;

    use super::*;

    #[test]
    fn it_agrees_with_trying_every_flow() {
        let mut feasible = 0;
        for seed in 0..400 {
            let (random, mut flow) = (&mut Random::new(seed, 0), Flow::default());
            let supplies = [2, 1, 0, -3];
            supplies.iter().for_each(|&supply| _ = flow.add_node(supply));
            let arcs =
                [(); 8].map(|()| (random.two_below(4), 1 + random.below(2), random.below(5)));
            for ((tail, head), capacity, cost) in arcs {
                flow.add_arc(tail as u32, head as u32, capacity as i32, cost as i64);
            }
            let cost_of = |mut code: usize| {
                let (mut left, mut total) = (supplies, 0);
                for ((tail, head), capacity, cost) in arcs {
                    let units = (code % 3).min(capacity);
                    (left[tail], left[head]) =
                        (left[tail] - units as i32, left[head] + units as i32);
                    (total, code) = (total + (units * cost) as i128, code / 3);
                }
                (left == [0; 4]).then_some(total)
            };
            let least = (0..3usize.pow(8)).filter_map(cost_of).min();
            assert_eq!(flow.solve(&Control::new(None), u64::MAX), least, "seed {seed}");
            feasible += usize::from(least.is_some());
        }
        assert!(feasible > 50, "{feasible}");
    }
}
