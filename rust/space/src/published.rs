//! The published methods. Each repeats one construction followed by a list of local searches.

use dsap_search::{Control, Effort, Elite, Random, ReactiveAlpha, multistart, side_by_side};

use crate::construct::Builder;
use crate::local::relink_path;
use crate::{Construction, LocalSearch, Problem, Solution, State};

/// The parts of a method.
#[derive(Clone, Debug)]
pub struct Recipe {
    /// How each iteration begins.
    pub construction: Construction,
    /// The width of the construction's candidate list, from 0 to 1; `None` is reactive.
    pub alpha: Option<f64>,
    /// What follows the construction, in order.
    pub searches: Vec<LocalSearch>,
    /// The solutions kept for path relinking; 0 for none.
    pub elite: usize,
}

impl Recipe {
    /// The best solution of all iterations.
    pub fn run(
        &self,
        problem: &Problem,
        effort: &Effort,
        control: &Control,
    ) -> Option<(i64, Solution)> {
        let builder = Builder::new(problem, &self.construction);
        let mut effort = *effort;
        if self.searches.is_empty() && !self.construction.is_random() {
            effort.iterations = Some(effort.iterations.unwrap_or(1).min(1));
        }
        match self.alpha {
            Some(alpha) if self.elite == 0 => multistart(&effort, control, |_, random| {
                let found = self.iterate(&builder, alpha, random, control);
                control.advance(1, effort.iterations);
                found.map(|state| (state.cost(), state.solution()))
            }),
            _ => self.run_with_memory(&builder, &effort, control),
        }
    }

    /// Goes in rounds of one iteration on each thread, and learns only between rounds, so that
    /// the result does not depend on which thread ends first.
    fn run_with_memory(
        &self,
        builder: &Builder,
        effort: &Effort,
        control: &Control,
    ) -> Option<(i64, Solution)> {
        let mut reactive = ReactiveAlpha::default();
        let mut elite =
            Elite::<Solution>::new(self.elite.max(1), |a, b| a.workspaces == b.workspaces);
        let (mut done, end) = (0, effort.iterations.unwrap_or(u64::MAX));
        let mut is_optimal = false;
        while done < end && !is_optimal && !control.is_over() {
            let count = (end - done).min(effort.threads as u64);
            let round = side_by_side(count as usize, |thread| {
                let random = &mut Random::new(effort.seed, done + thread as u64);
                let alpha = self.alpha.unwrap_or_else(|| reactive.draw(random));
                let state = self.iterate(builder, alpha, random, control)?;
                let relinked = self.relink(&state, &elite, random, control);
                Some((alpha, state, relinked))
            });
            for (alpha, state, relinked) in round.into_iter().flatten() {
                if self.alpha.is_none() {
                    reactive.learn(alpha, state.cost());
                }
                for state in [state].into_iter().chain(relinked) {
                    is_optimal |= control.is_optimal(state.cost());
                    elite.offer(state.cost(), state.solution());
                }
            }
            control.advance(count, effort.iterations);
            done += count;
        }
        elite.into_best()
    }

    fn iterate<'p>(
        &self,
        builder: &Builder<'p>,
        alpha: f64,
        random: &mut Random,
        control: &Control,
    ) -> Option<State<'p>> {
        let state = builder.build(alpha, random, control)?;
        Some(self.improve(state, random, control))
    }

    /// Searches on from the best solution on the way from `state` to one of the elite.
    fn relink<'p>(
        &self,
        state: &State<'p>,
        elite: &Elite<Solution>,
        random: &mut Random,
        control: &Control,
    ) -> Option<State<'p>> {
        let guide = (self.elite > 0).then(|| elite.guide(&state.solution(), random))??;
        let between = relink_path(state.clone(), guide, control)?;
        Some(self.improve(between, random, control))
    }

    fn improve<'p>(
        &self,
        mut state: State<'p>,
        random: &mut Random,
        control: &Control,
    ) -> State<'p> {
        control.record(state.cost());
        for search in &self.searches {
            search.improve(&mut state, random, control);
            control.record(state.cost());
        }
        state
    }
}
