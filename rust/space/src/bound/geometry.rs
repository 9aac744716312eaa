//! How closely activities that run at once can stand together.

use super::budget::Budget;
use crate::Site;

/// The share of the budget, and the most steps, for finding the tightest groups.
const GROUPS_SHARE: f64 = 0.2;
const GROUPS_STEPS: usize = 100_000_000;

/// Facts about the *gaps* between workspaces: the greatest metric that no way undercuts, in either
/// direction. The site's distances themselves need not form one.
#[derive(Debug)]
pub(super) struct Geometry {
    /// A way through a depot is at least this much longer than the gap between its workspaces.
    pub detour: f64,
    pub diameter: f64,
    /// By `k`: the least sum of the gaps from one workspace to `k` different ones.
    pub stars: Vec<f64>,
    /// By `k`: the least sum of the gaps among `k` workspaces, as far as there was time.
    pub groups: Vec<f64>,
}

impl Geometry {
    pub fn new(site: &Site, budget: &mut Budget) -> Option<Self> {
        let (places, width) = (site.anywhere(), site.workspaces().len());
        // Better not to begin than to spend all on tables.
        budget.clone().spend(4 * places.pow(3))?;
        let way = |a, b| site.haul(a, b).distance().min(site.haul(b, a).distance());
        let mut gaps: Vec<Vec<_>> =
            (0..places).map(|a| (0..places).map(|b| way(a, b)).collect()).collect();
        shorten(&mut gaps, budget)?;
        let depots = gaps.split_off(width);
        let nearest = depots.iter().flat_map(|depot| &depot[..width]).min();
        let detour = 2 * nearest.filter(|_| !site.lets_units_stay()).unwrap_or(&0);
        for (from, row) in gaps.iter_mut().enumerate() {
            budget.spend(width * depots.len())?;
            row.truncate(width);
            depots.iter().for_each(|depot| lower(row, depot[from] - detour, depot));
        }
        shorten(&mut gaps, budget)?;

        let groups = budget.up_to(GROUPS_SHARE, |part| tightest_groups(&gaps, part));
        let mut stars = vec![f64::INFINITY; width + 1];
        stars[0] = 0.0;
        for row in &mut gaps {
            row.sort_unstable();
            let mut sum = 0.0;
            for (star, &gap) in stars[1..].iter_mut().zip(&*row) {
                sum += gap as f64;
                *star = star.min(sum);
            }
        }
        let diameter = gaps.iter().flatten().copied().max().unwrap_or(0);
        Some(Self { detour: detour as f64, diameter: diameter as f64, stars, groups })
    }
}

/// Floyd and Warshall's shortest ways.
fn shorten(ways: &mut [Vec<i64>], budget: &mut Budget) -> Option<()> {
    for via in 0..ways.len() {
        budget.spend(ways.len().pow(2))?;
        let onward = ways[via].clone();
        for row in ways.iter_mut() {
            let inward = row[via];
            lower(row, inward, &onward);
        }
    }
    Some(())
}

fn lower(ways: &mut [i64], inward: i64, onward: &[i64]) {
    ways.iter_mut().zip(onward).for_each(|(way, onward)| *way = (*way).min(inward + onward));
}

fn tightest_groups(gaps: &[Vec<i64>], budget: &mut Budget) -> Vec<f64> {
    let mut search = GroupSearch { gaps, tightest: vec![0, 0], best: 0, steps: 0 };
    for size in 2..=gaps.len() {
        search.best = i64::MAX;
        if search.grow(size, 0, &vec![0; gaps.len()], budget).is_none() {
            break;
        }
        search.tightest.push(search.best);
    }
    search.tightest.into_iter().map(|sum| sum as f64).collect()
}

/// Branch and bound over sets of workspaces, in which the smaller sets bound the rest of a larger.
struct GroupSearch<'a> {
    gaps: &'a [Vec<i64>],
    tightest: Vec<i64>,
    best: i64,
    steps: usize,
}

impl GroupSearch<'_> {
    /// Adds `missing` of the last workspaces, whose gaps to those chosen sum to `to_chosen`.
    fn grow(
        &mut self,
        missing: usize,
        sum: i64,
        to_chosen: &[i64],
        budget: &mut Budget,
    ) -> Option<()> {
        if missing == 0 {
            self.best = self.best.min(sum);
            return Some(());
        }
        let steps = 40 + 8 * to_chosen.len();
        self.steps += steps;
        budget.spend(steps).filter(|()| self.steps < GROUPS_STEPS)?;
        let mut nearest = to_chosen.to_vec();
        nearest.select_nth_unstable(missing - 1);
        let among_rest = self.tightest.get(missing).copied().unwrap_or(0);
        if sum + nearest[..missing].iter().sum::<i64>() + among_rest >= self.best {
            return Some(());
        }
        for index in 0..=to_chosen.len() - missing {
            let workspace = self.gaps.len() - to_chosen.len() + index;
            let later = to_chosen[index + 1..].iter().zip(&self.gaps[workspace][workspace + 1..]);
            let later: Vec<_> = later.map(|(sum, gap)| sum + gap).collect();
            self.grow(missing - 1, sum + to_chosen[index], &later, budget)?;
        }
        Some(())
    }
}
