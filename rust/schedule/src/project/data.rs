//! A project, and a schedule of it.

/// A moment or a duration.
pub type Time = i64;

/// Which way time runs. A backward schedule counts from the project's end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    /// Predecessors first.
    Forward,
    /// Successors first.
    Backward,
}

impl Direction {
    /// The other way.
    pub fn opposite(self) -> Self {
        if self == Self::Forward { Self::Backward } else { Self::Forward }
    }
}

/// Activities, numbered in any order. There need be no dummy at either end.
#[derive(Clone, Debug)]
pub struct Project {
    /// The number of resource types.
    pub resources: usize,
    /// By activity.
    pub durations: Vec<Time>,
    /// By activity, then resource. All zero for an activity that takes no time.
    pub needs: Vec<Vec<i64>>,
    /// The direct ones, by activity.
    pub predecessors: Vec<Vec<usize>>,
    /// The direct ones, by activity.
    pub successors: Vec<Vec<usize>>,
    /// An activity list: every activity, each after its predecessors.
    pub order: Vec<usize>,
}

/// One way that the durations may turn out.
#[derive(Clone, Debug)]
pub struct Scenario {
    /// Those of all scenarios add up to 1.
    pub probability: f64,
    /// The project with this scenario's durations.
    pub project: Project,
}

/// When each activity starts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Schedule {
    /// By activity.
    pub starts: Vec<Time>,
    /// The last finish.
    pub makespan: Time,
}

impl Project {
    /// `None` if the precedences have a cycle.
    pub fn new(
        resources: usize,
        durations: Vec<Time>,
        mut needs: Vec<Vec<i64>>,
        predecessors: Vec<Vec<usize>>,
    ) -> Option<Self> {
        let count = durations.len();
        let mut successors = vec![Vec::new(); count];
        for activity in 0..count {
            predecessors[activity].iter().for_each(|&before| successors[before].push(activity));
            if durations[activity] == 0 {
                needs[activity].fill(0);
            }
        }
        let mut waiting: Vec<_> = predecessors.iter().map(Vec::len).collect();
        let mut order: Vec<_> = (0..count).filter(|&activity| waiting[activity] == 0).collect();
        for position in 0..count {
            for &next in &successors[*order.get(position)?] {
                waiting[next] -= 1;
                if waiting[next] == 0 {
                    order.push(next);
                }
            }
        }
        Some(Self { resources, durations, needs, predecessors, successors, order })
    }

    /// The number of activities.
    pub fn activities(&self) -> usize {
        self.durations.len()
    }

    /// For each activity, those that come directly before it in that direction.
    pub(super) fn before(&self, direction: Direction) -> &[Vec<usize>] {
        if direction == Direction::Forward { &self.predecessors } else { &self.successors }
    }

    /// The longest chain before each activity: forward its earliest start, backward its tail.
    pub(super) fn heads(&self, direction: Direction) -> Vec<Time> {
        let mut heads = vec![0; self.activities()];
        let mut order = self.order.clone();
        if direction == Direction::Backward {
            order.reverse();
        }
        for activity in order {
            let before = self.before(direction)[activity].iter();
            heads[activity] = before.map(|&i| heads[i] + self.durations[i]).max().unwrap_or(0);
        }
        heads
    }

    /// The schedule with these starts.
    pub fn schedule(&self, starts: Vec<Time>) -> Schedule {
        let finishes = starts.iter().zip(&self.durations).map(|(start, duration)| start + duration);
        Schedule { makespan: finishes.max().unwrap_or(0), starts }
    }

    /// The schedule that ignores resources. Its makespan is the critical path's length.
    pub fn earliest(&self) -> Schedule {
        self.schedule(self.heads(Direction::Forward))
    }

    /// The activity list in the order of these starts, which must keep the precedences.
    pub(super) fn list_by(&self, starts: &[Time]) -> Vec<usize> {
        let mut list = self.order.clone();
        list.sort_by_key(|&activity| starts[activity]);
        list
    }

    /// The greatest need of one activity for each resource: the least capacities that work.
    pub fn greatest_needs(&self) -> Vec<i64> {
        let greatest = |k: usize| self.needs.iter().map(|needs| needs[k]).max().unwrap_or(0);
        (0..self.resources).map(greatest).collect()
    }

    /// The need of all activities together for each resource: more is never of use.
    pub fn total_needs(&self) -> Vec<i64> {
        (0..self.resources).map(|k| self.needs.iter().map(|needs| needs[k]).sum()).collect()
    }

    /// The most of each resource that is in use at one time.
    pub(super) fn peaks(&self, starts: &[Time]) -> Vec<i64> {
        let mut events: Vec<_> = (0..self.activities())
            .flat_map(|i| [(starts[i], 1, i), (starts[i] + self.durations[i], -1, i)])
            .collect();
        events.sort_unstable();
        let (mut used, mut peaks) = (vec![0; self.resources], vec![0; self.resources]);
        for (_, sign, activity) in events {
            for (k, need) in self.needs[activity].iter().enumerate() {
                used[k] += sign * need;
                peaks[k] = peaks[k].max(used[k]);
            }
        }
        peaks
    }
}

/// The greatest entry of each column: for rows of capacities, those that cover them all.
pub(super) fn highest(rows: impl Iterator<Item = Vec<i64>>) -> Vec<i64> {
    rows.reduce(|a, b| a.iter().zip(b).map(|(&a, b)| a.max(b)).collect()).unwrap_or_default()
}
