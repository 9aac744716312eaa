//! A genetic search over activity lists, with forward-backward improvement.
//!
//! Under a deadline, every member has capacities of its own that cost less than the best
//! solution, so the aim is still a short makespan.

use std::mem::{replace, take};

use dsap_search::{Control, Random};

use super::capacities::Sampler;
use super::lists;
use super::population::{Member, admit, coarse, spread};
use crate::project::sampling::sample;
use crate::project::{Direction, Generator, Goal, Project, Solution, Time};

/// Population size = SIZE_FACTOR x sqrt(the children that it is to have).
const SIZE_FACTOR: f64 = 0.25;

/// Least distance between members = SPACING x the initial members' distance x (1 - progress).
const SPACING: f64 = 0.4;

/// The most activities that are shifted in one child.
const SHIFTS: usize = 3;

/// The share of the children whose capacities differ from their mother's.
const MUTATION_RATE: f64 = 0.3;

pub(super) struct Evolution<'a> {
    project: &'a Project,
    goal: Goal<'a>,
    sampler: Option<Sampler<'a>>,
    generator: Generator<'a>,
    random: Random,
    control: &'a Control,
    /// By direction: the longest chain after each activity.
    tails: [Vec<Time>; 2],
    starts: Vec<Time>,
    /// The best first.
    members: Vec<Member>,
    /// Members whose capacities cost no less than the new best solution's, and await repair.
    outdated: Vec<Member>,
    size: usize,
    to_sample: usize,
    /// The mean distance between the initial members, once none is left `to_sample`.
    spread: f64,
    pub best: Solution,
}

impl<'a> Evolution<'a> {
    pub fn new(
        project: &'a Project,
        goal: Goal<'a>,
        best: Solution,
        random: Random,
        control: &'a Control,
    ) -> Self {
        let sampler = match goal {
            Goal::Makespan(_) => None,
            Goal::Cost(costs, deadline) => Some(Sampler::new(project, costs, deadline)),
        };
        Self {
            project,
            goal,
            sampler,
            generator: Generator::new(project),
            random,
            control,
            tails: [Direction::Backward, Direction::Forward].map(|way| project.heads(way)),
            starts: vec![0; project.activities()],
            members: Vec::new(),
            outdated: Vec::new(),
            size: 0,
            to_sample: 0,
            spread: 0.0,
            best,
        }
    }

    /// Starts afresh, with a population that suits that many children.
    pub fn restart(&mut self, children: u64) {
        self.members.clear();
        self.outdated.clear();
        self.size = (((children as f64).sqrt() * SIZE_FACTOR) as usize).clamp(4, 400);
        self.to_sample = self.size;
    }

    /// Takes note of a solution from elsewhere.
    pub fn beat(&mut self, solution: &Solution) {
        if solution.objective < self.best.objective {
            self.best = solution.clone();
            if self.sampler.is_some() {
                self.outdated.append(&mut self.members);
            }
        }
    }

    /// Offers the best solution to the population.
    pub fn inject_best(&mut self) {
        let list = self.project.list_by(&self.best.schedule.starts);
        let capacities = self.within_budget(self.best.capacities.clone());
        self.evaluate(Direction::Forward, list, capacities, 1.0);
    }

    /// Makes one child. As `progress` goes from 0 to 1, members may come ever closer.
    pub fn step(&mut self, progress: f64) {
        let direction = self.random.pick(&[Direction::Forward, Direction::Backward]);
        if let Some(mut member) = self.outdated.pop() {
            let capacities = self.within_budget(member.capacities);
            let list = take(&mut member.lists[direction as usize]);
            return self.evaluate(direction, list, capacities, progress);
        }
        let (budget, target, random) = (self.best.objective - 1, self.target(), &mut self.random);
        if self.to_sample > 0 || self.members.len() < 2 {
            let noise = target as f64 * random.unit();
            let mut list = sample(self.project, &self.tails[0], noise, random);
            let capacities = match &self.sampler {
                Some(sampler) => sampler.sample(&self.best.capacities, budget, random),
                None => self.best.capacities.clone(),
            };
            // The parallel scheme packs large projects better, but may exclude the optimum.
            if random.chance(0.5) {
                list = self.project.list_by(&self.generator.parallel(&list, &capacities).starts);
            }
            self.evaluate(Direction::Forward, list, capacities, progress);
            if self.to_sample > 0 {
                self.to_sample -= 1;
                self.spread = if self.to_sample == 0 { spread(&self.members) } else { 0.0 };
            }
            return;
        }
        let count = self.members.len();
        let mother = &self.members[random.below(count).min(random.below(count))];
        let father = &self.members[random.below(count)];
        let mut list = lists::cross(mother.list(direction), father.list(direction), random);
        for _ in 0..random.below(SHIFTS + 1) {
            lists::shift(&mut list, self.project, direction, random);
        }
        let mut capacities = mother.capacities.clone();
        if let Some(sampler) = self.sampler.as_ref().filter(|_| random.chance(MUTATION_RATE)) {
            sampler.mutate(&mut capacities, budget, random);
        }
        self.evaluate(direction, list, capacities, progress);
    }

    /// The makespan that would give a better solution.
    fn target(&self) -> Time {
        match self.goal {
            Goal::Makespan(_) => self.best.objective - 1,
            Goal::Cost(_, deadline) => deadline,
        }
    }

    fn within_budget(&mut self, mut capacities: Vec<i64>) -> Vec<i64> {
        if let Some(sampler) = &self.sampler {
            sampler.repair(&mut capacities, self.best.objective - 1, None, &mut self.random);
        }
        capacities
    }

    /// Schedules a list, justifies it for as long as that helps, and offers it to the population.
    fn evaluate(
        &mut self,
        mut direction: Direction,
        mut list: Vec<usize>,
        capacities: Vec<i64>,
        progress: f64,
    ) {
        let (generator, starts) = (&mut self.generator, &mut self.starts);
        let (mut makespan, mut before) =
            (generator.pass(direction, &list, &capacities, starts), Time::MAX);
        while makespan < before && !self.control.is_over() {
            generator.turn(&mut list, starts, makespan);
            direction = direction.opposite();
            before = replace(&mut makespan, generator.pass(direction, &list, &capacities, starts));
        }
        let rank = (makespan, self.overrun(direction));
        if self.members.get(self.size - 1).is_some_and(|worst| worst.rank < rank) {
            return;
        }
        let lists = self.both_lists(direction, list, makespan);
        let better =
            (makespan <= self.target()).then(|| self.generator.serial(&lists[0], &capacities));
        let child = Member { rank, capacities, lists, coarse: coarse(&self.starts, makespan) };
        let spacing = self.spread * SPACING * (1.0 - progress);
        admit(&mut self.members, self.size, child, spacing as u32);
        if let Some(schedule) = better {
            self.beat(&self.goal.solution(self.project, schedule));
        }
    }

    /// The sum over activities of max(0, finish + tail - deadline); 0 without a deadline.
    fn overrun(&self, direction: Direction) -> Time {
        let Goal::Cost(_, deadline) = self.goal else { return 0 };
        let times =
            self.starts.iter().zip(&self.project.durations).zip(&self.tails[direction as usize]);
        times.map(|((start, duration), tail)| (start + duration + tail - deadline).max(0)).sum()
    }

    /// The forward and the backward list of the last schedule, whose starts are left forward.
    fn both_lists(
        &mut self,
        direction: Direction,
        mut list: Vec<usize>,
        makespan: Time,
    ) -> [Vec<usize>; 2] {
        let mirror = |starts: &mut [Time]| {
            let times = starts.iter_mut().zip(&self.project.durations);
            times.for_each(|(start, duration)| *start = makespan - *start - duration);
        };
        self.generator.turn(&mut list, &self.starts, makespan);
        mirror(&mut self.starts);
        let mut own = list.clone();
        self.generator.turn(&mut own, &self.starts, makespan);
        if direction == Direction::Backward {
            return [list, own];
        }
        mirror(&mut self.starts);
        [own, list]
    }
}
