//! A genetic search over activity lists, with forward-backward improvement.
//!
//! Under a deadline, every member has capacities of its own that cost less than the best
//! solution, so the aim is still a short makespan.

use std::mem::take;

use dsap_search::Random;

use super::lists;
use super::market::Market;
use super::population::{Member, admit, spread};
use crate::project::sampling::sample;
use crate::project::{Direction, Generator, Goal, Project, Solution, Time};

pub(super) struct Evolution<'a> {
    project: &'a Project,
    goal: Goal<'a>,
    market: Option<Market<'a>>,
    generator: Generator<'a>,
    random: Random,
    /// By direction: the longest chain after each activity.
    tails: [Vec<Time>; 2],
    starts: Vec<Time>,
    /// The best first.
    members: Vec<Member>,
    /// Members whose capacities have become too dear, and are yet to be cut.
    outdated: Vec<Member>,
    room: usize,
    founders: usize,
    /// The distance between the founders.
    spread: f64,
    /// The time that a member's places span.
    span: Time,
    pub best: Solution,
}

impl<'a> Evolution<'a> {
    pub fn new(project: &'a Project, goal: Goal<'a>, best: Solution, random: Random) -> Self {
        let market = match goal {
            Goal::Makespan(_) => None,
            Goal::Cost(costs, deadline) => Some(Market::new(project, costs, deadline)),
        };
        Self {
            project,
            goal,
            market,
            generator: Generator::new(project),
            random,
            tails: [Direction::Backward, Direction::Forward].map(|way| project.heads(way)),
            starts: vec![0; project.activities()],
            members: Vec::new(),
            outdated: Vec::new(),
            room: 0,
            founders: 0,
            spread: 0.0,
            span: 0,
            best,
        }
    }

    /// Starts afresh, with a population that suits that many children.
    pub fn restart(&mut self, children: u64) {
        self.members.clear();
        self.outdated.clear();
        self.room = (((children as f64).sqrt() * 0.25) as usize).clamp(4, 400);
        self.founders = self.room;
        self.span = self.target() + 1;
    }

    /// Takes note of a solution from elsewhere.
    pub fn beat(&mut self, solution: &Solution) {
        if solution.objective < self.best.objective {
            self.best = solution.clone();
            if self.market.is_some() {
                self.outdated.append(&mut self.members);
            }
        }
    }

    /// Lets the best solution breed.
    pub fn adopt_best(&mut self) {
        let list = self.project.list_by(&self.best.schedule.starts);
        let capacities = self.within_budget(self.best.capacities.clone());
        self.raise(Direction::Forward, list, capacities, 1.0);
    }

    /// Makes one child. As `progress` goes from 0 to 1, members may come ever closer.
    pub fn step(&mut self, progress: f64) {
        let random = &mut self.random;
        let direction = random.pick(&[Direction::Forward, Direction::Backward]);
        if let Some(mut member) = self.outdated.pop() {
            let capacities = self.within_budget(member.capacities);
            let list = take(&mut member.lists[direction as usize]);
            return self.raise(direction, list, capacities, progress);
        }
        let budget = self.best.objective - 1;
        if self.founders > 0 || self.members.len() < 2 {
            let noise = self.span as f64 * random.unit();
            let list = sample(self.project, &self.tails[0], noise, random);
            let capacities = match &self.market {
                Some(market) => market.scatter(&self.best.capacities, budget, random),
                None => self.best.capacities.clone(),
            };
            self.raise(Direction::Forward, list, capacities, progress);
            if self.founders > 0 {
                self.founders -= 1;
                self.spread = if self.founders == 0 { spread(&self.members) } else { 0.0 };
            }
            return;
        }
        let count = self.members.len();
        let mother = &self.members[random.below(count).min(random.below(count))];
        let father = &self.members[random.below(count)];
        let mut list = lists::cross(mother.list(direction), father.list(direction), random);
        for _ in 0..random.below(4) {
            lists::shift(&mut list, self.project, direction, random);
        }
        let mut capacities = mother.capacities.clone();
        if let Some(market) = self.market.as_ref().filter(|_| random.chance(0.3)) {
            market.trade(&mut capacities, budget, random);
        }
        self.raise(direction, list, capacities, progress);
    }

    /// The makespan that would give a better solution.
    fn target(&self) -> Time {
        match self.goal {
            Goal::Makespan(_) => self.best.objective - 1,
            Goal::Cost(_, deadline) => deadline,
        }
    }

    fn within_budget(&mut self, mut capacities: Vec<i64>) -> Vec<i64> {
        if let Some(market) = &self.market {
            market.settle(&mut capacities, self.best.objective - 1, None, &mut self.random);
        }
        capacities
    }

    /// Schedules a list, justifies the schedule and offers it to the population.
    fn raise(
        &mut self,
        mut direction: Direction,
        mut list: Vec<usize>,
        capacities: Vec<i64>,
        progress: f64,
    ) {
        let (generator, starts) = (&mut self.generator, &mut self.starts);
        let worst = self.members.get(self.room - 1).map_or(Time::MAX, |member| member.rank.0);
        let mut makespan = generator.pass(direction, &list, &capacities, starts);
        let mut before = Time::MAX;
        while makespan < before {
            before = makespan;
            generator.turn(&mut list, starts, makespan);
            direction = direction.opposite();
            makespan = generator.pass(direction, &list, &capacities, starts);
            if makespan > worst.saturating_add(1) {
                return;
            }
        }
        if makespan > worst {
            return;
        }
        let (durations, tails) = (&self.project.durations, &self.tails[direction as usize]);
        let aim =
            if self.market.is_some() { self.span - 1 } else { makespan - 1 }.min(makespan - 1);
        let overrun = |i: usize| (starts[i] + durations[i] + tails[i] - aim).max(0);
        let late: Time = (0..list.len()).map(overrun).sum();
        let rank = (makespan, late);
        generator.turn(&mut list, starts, makespan);
        starts
            .iter_mut()
            .zip(durations)
            .for_each(|(start, duration)| *start = makespan - *start - duration);
        let mut other = list.clone();
        generator.turn(&mut other, starts, makespan);
        let lists = if direction == Direction::Forward {
            starts
                .iter_mut()
                .zip(durations)
                .for_each(|(start, duration)| *start = makespan - *start - duration);
            [other, list]
        } else {
            [list, other]
        };
        let scale = 255.0 / makespan.max(1) as f32;
        let mut places: Vec<_> = starts.iter().map(|&start| (start as f32 * scale) as u8).collect();
        places.resize(places.len().next_multiple_of(16), 0);
        let spacing = (self.spread * 0.5 * (1.0 - progress)) as u32;
        let child = Member { rank, capacities, lists, places };
        let better = (makespan <= self.target())
            .then(|| self.generator.serial(&child.lists[0], &child.capacities));
        admit(&mut self.members, self.room, child, spacing);
        if let Some(schedule) = better {
            self.beat(&self.goal.solution(self.project, schedule));
        }
    }
}
