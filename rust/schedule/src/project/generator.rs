//! Schedule generation: from an order of the activities to their starts.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::packing::Packing;
use super::profile::{Profile, Slots, Steps};
use super::{Direction, Project, Schedule, Time};

/// Up to this mean duration, a profile with a slot for each unit of time is the faster.
const LONGEST_FOR_SLOTS: Time = 16;

/// Builds schedules of one project. It keeps its working memory, so have one for each thread.
///
/// Capacities must be at least [`Project::greatest_needs`].
#[derive(Clone, Debug)]
pub struct Generator<'a> {
    project: &'a Project,
    packing: Packing,
    /// The words of each activity in turn.
    needs: Vec<u64>,
    capacity: Vec<u64>,
    slots: Option<Slots>,
    steps: Steps,
    counts: Vec<usize>,
    spare: Vec<usize>,
}

impl<'a> Generator<'a> {
    /// A generator for that project.
    pub fn new(project: &'a Project) -> Self {
        let packing = Packing::new(project);
        let words = packing.guards.len();
        let mut needs = vec![0; project.activities() * words];
        for (amounts, packed) in project.needs.iter().zip(needs.chunks_mut(words)) {
            packing.pack(amounts, packed);
        }
        let horizon: Time = project.durations.iter().sum();
        let short = horizon <= LONGEST_FOR_SLOTS * project.activities() as Time;
        Self {
            project,
            needs,
            capacity: vec![0; words],
            slots: (short && words == 1).then(|| Slots::new(packing.guards[0], horizon)),
            steps: Steps::new(packing.guards.clone()),
            packing,
            counts: Vec::new(),
            spare: Vec::new(),
        }
    }

    /// The serial scheme: each activity of an activity list in turn, as early as it fits.
    pub fn serial(&mut self, list: &[usize], capacities: &[i64]) -> Schedule {
        let mut starts = vec![0; list.len()];
        let makespan = self.pass(Direction::Forward, list, capacities, &mut starts);
        Schedule { starts, makespan }
    }

    /// The parallel scheme: at each finish, starts whatever is ready and fits. `ranking` has all
    /// activities, the most urgent first, and need not keep the precedences.
    pub fn parallel(&mut self, ranking: &[usize], capacities: &[i64]) -> Schedule {
        self.set_capacities(capacities);
        let (project, guards) = (self.project, &self.packing.guards);
        let mut ranks = vec![0; ranking.len()];
        ranking.iter().enumerate().for_each(|(rank, &activity)| ranks[activity] = rank);
        let mut waiting: Vec<_> = project.predecessors.iter().map(Vec::len).collect();
        let mut ready: Vec<_> = ranking.iter().copied().filter(|&i| waiting[i] == 0).collect();
        let need = |activity: usize| &self.needs[activity * guards.len()..][..guards.len()];
        let (mut free, mut running) = (self.capacity.clone(), BinaryHeap::new());
        let (mut starts, mut now) = (vec![0; ranking.len()], 0);
        // Milestones pass first, so that their successors compete with what is ready already.
        let is_milestone = |activity: &mut usize| project.durations[*activity] == 0;
        loop {
            for milestone in ready.extract_if(.., is_milestone) {
                starts[milestone] = now;
                running.push(Reverse((now, milestone)));
            }
            if running.peek().is_none_or(|&Reverse((finish, _))| finish > now) {
                ready.retain(|&activity| {
                    let mut words = free.iter().zip(need(activity)).zip(guards);
                    let fits = words.all(|((free, need), guard)| !(free - need) & guard == 0);
                    if fits {
                        free.iter_mut().zip(need(activity)).for_each(|(free, need)| *free -= need);
                        starts[activity] = now;
                        running.push(Reverse((now + project.durations[activity], activity)));
                    }
                    !fits
                });
            }
            let Some(Reverse((finish, activity))) = running.pop() else {
                return Schedule { starts, makespan: now };
            };
            now = finish;
            free.iter_mut().zip(need(activity)).for_each(|(free, need)| *free += need);
            for &next in &project.successors[activity] {
                waiting[next] -= 1;
                if waiting[next] == 0 {
                    ready.insert(ready.partition_point(|&i| ranks[i] < ranks[next]), next);
                }
            }
        }
    }

    /// The serial scheme in either direction, for a list and starts of that direction.
    /// Returns the makespan.
    pub(super) fn pass(
        &mut self,
        direction: Direction,
        list: &[usize],
        capacities: &[i64],
        starts: &mut [Time],
    ) -> Time {
        self.set_capacities(capacities);
        let pass = Pass {
            before: self.project.before(direction),
            durations: &self.project.durations,
            needs: &self.needs,
        };
        match &mut self.slots {
            Some(slots) => pass.run(slots, &self.capacity[..1], list, starts),
            None => pass.run(&mut self.steps, &self.capacity, list, starts),
        }
    }

    /// Makes `list` one for the opposite direction: the last to finish comes first.
    pub(super) fn turn(&mut self, list: &mut [usize], starts: &[Time], makespan: Time) {
        let durations = &self.project.durations;
        let left = |activity: usize| (makespan - starts[activity] - durations[activity]) as usize;
        // Both sorts are stable, which keeps milestones in their place.
        if self.slots.is_none() {
            list.reverse();
            return list.sort_by_key(|&activity| left(activity));
        }
        self.counts.clear();
        self.counts.resize(makespan as usize + 1, 0);
        list.iter().for_each(|&activity| self.counts[left(activity)] += 1);
        let mut total = 0;
        for count in &mut self.counts {
            total += *count;
            *count = total;
        }
        self.spare.clear();
        self.spare.extend_from_slice(list);
        for &activity in &self.spare {
            let place = &mut self.counts[left(activity)];
            *place -= 1;
            list[*place] = activity;
        }
    }

    fn set_capacities(&mut self, capacities: &[i64]) {
        self.capacity.copy_from_slice(&self.packing.guards);
        self.packing.pack(capacities, &mut self.capacity);
    }
}

struct Pass<'a> {
    before: &'a [Vec<usize>],
    durations: &'a [Time],
    needs: &'a [u64],
}

impl Pass<'_> {
    #[inline]
    fn run(
        &self,
        profile: &mut impl Profile,
        capacity: &[u64],
        list: &[usize],
        starts: &mut [Time],
    ) -> Time {
        profile.reset(capacity);
        let mut makespan = 0;
        for &activity in list {
            let finishes = self.before[activity].iter().map(|&i| starts[i] + self.durations[i]);
            let (mut start, duration) = (finishes.fold(0, Time::max), self.durations[activity]);
            if duration > 0 {
                let need = &self.needs[activity * capacity.len()..][..capacity.len()];
                start = profile.book(start, duration, need);
            }
            starts[activity] = start;
            makespan = makespan.max(start + duration);
        }
        makespan
    }
}
