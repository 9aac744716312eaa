//! Proves small shops optimal, as projects with one unit of each machine.

use dsap_search::Control;

use super::population::Member;
use crate::project::{Goal, Project, Prover, Solution, Step};
use crate::shop::data::{BEFORE, NONE, Op, Shop, Time};

/// With more operations than this, a proof is too rare to be worth its time.
const MOST_OPERATIONS: usize = 120;

/// The shop as a project and its capacities, if it is small. Activity `i` is operation `i + 1`.
pub(super) fn as_project(shop: &Shop) -> Option<(Project, Vec<i64>)> {
    if shop.size() > MOST_OPERATIONS {
        return None;
    }
    let needs =
        |&own: &usize| (0..shop.machines).map(|machine| i64::from(machine == own)).collect();
    let before = |links: &[Op; 2]| {
        Vec::from_iter((links[BEFORE] != NONE).then(|| links[BEFORE] as usize - 1))
    };
    let project = Project::new(
        shop.machines,
        shop.duration[1..].iter().map(|&duration| duration.into()).collect(),
        shop.machine[1..].iter().map(needs).collect(),
        shop.in_job[1..].iter().map(before).collect(),
    )?;
    Some((project, vec![1; shop.machines]))
}

/// An exact search that goes on where it left off.
pub(super) struct Proof<'a> {
    shop: &'a Shop,
    project: &'a Project,
    goal: Goal<'a>,
    prover: Option<Prover<'a>>,
}

impl<'a> Proof<'a> {
    pub fn new(shop: &'a Shop, (project, capacities): &'a (Project, Vec<i64>)) -> Self {
        Self { shop, project, goal: Goal::Makespan(capacities), prover: None }
    }

    /// Tries to beat `best`. If it turns out that nothing can, the control's bound says so.
    pub fn advance(&mut self, best: &mut Member, steps: u64, control: &Control) {
        let ends = self.shop.ends(&best.order);
        let starts = ends.iter().zip(&self.shop.duration).map(|(end, time)| i64::from(end - time));
        let known =
            self.goal.solution(self.project, self.project.schedule(starts.skip(1).collect()));
        let prover =
            self.prover.get_or_insert_with(|| Prover::new(self.project, self.goal, &known));
        prover.beat(&known);
        for _ in (0..steps).take_while(|_| !control.is_over()) {
            match prover.step() {
                Step::Open => {}
                Step::Better(solution) => {
                    *best = member(self.shop, &solution);
                    control.record(best.makespan.into());
                }
                Step::Proved => return control.raise_lower_bound(best.makespan.into()),
            }
        }
    }
}

fn member(shop: &Shop, solution: &Solution) -> Member {
    let mut order = Vec::from_iter(1..=shop.size() as Op);
    order.sort_by_key(|&op| solution.schedule.starts[op as usize - 1]);
    let makespan: Time = shop.ends(&order).into_iter().max().unwrap_or(0);
    Member::new(shop, (makespan, order))
}
