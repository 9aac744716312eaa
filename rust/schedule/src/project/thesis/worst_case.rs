//! The parallel scheme under the worst-case slack rule (appendix A, table 4). Its priorities
//! depend on the partial schedule, so no ranking made beforehand can stand for them.

use std::cmp::Reverse;

use crate::project::{Project, Schedule, Time};

/// Only the longest activities are tried as rivals, so that a choice is not quadratic.
const MOST_RIVALS: usize = 32;

/// One schedule. `choose` picks among the slacks of the activities that can start, or gives up.
pub(super) fn parallel_pass(
    project: &Project,
    latest_finishes: &[Time],
    capacities: &[i64],
    mut choose: impl FnMut(&[Time]) -> Option<usize>,
) -> Option<Schedule> {
    let durations = &project.durations;
    let mut waiting: Vec<_> = project.predecessors.iter().map(Vec::len).collect();
    let mut ready: Vec<_> = (0..waiting.len()).filter(|&i| waiting[i] == 0).collect();
    ready.sort_by_key(|&activity| Reverse(durations[activity]));
    let mut stage = Stage { project, now: 0, free: capacities.to_vec(), running: Vec::new() };
    let (mut starts, mut decision, mut slacks) = (vec![0; waiting.len()], Vec::new(), Vec::new());
    loop {
        // Milestones pass first, so that their successors compete with what is ready already.
        while let Some(milestone) = ready.pop_if(|activity| durations[*activity] == 0) {
            starts[milestone] = stage.start(milestone);
        }
        if stage.running.last().is_none_or(|&(finish, _)| finish > stage.now) {
            decision.clone_from(&ready);
            loop {
                decision.retain(|&activity| stage.fits(activity));
                if decision.is_empty() {
                    break;
                }
                slacks.clear();
                slacks.extend(decision.iter().map(|&activity| {
                    let latest_start = latest_finishes[activity] - durations[activity];
                    latest_start - stage.worst_start(activity, &decision)
                }));
                let chosen = decision.remove(choose(&slacks)?);
                ready.retain(|&activity| activity != chosen);
                starts[chosen] = stage.start(chosen);
            }
        }
        let Some(finished) = stage.finish_next() else {
            return Some(Schedule { starts, makespan: stage.now });
        };
        for &next in &project.successors[finished] {
            waiting[next] -= 1;
            if waiting[next] == 0 {
                ready.insert(ready.partition_point(|&i| durations[i] >= durations[next]), next);
            }
        }
    }
}

/// The partial schedule at one moment.
struct Stage<'a> {
    project: &'a Project,
    now: Time,
    free: Vec<i64>,
    /// The finish of each activity in progress, the latest first.
    running: Vec<(Time, usize)>,
}

impl Stage<'_> {
    fn fits(&self, activity: usize) -> bool {
        self.project.needs[activity].iter().zip(&self.free).all(|(need, free)| need <= free)
    }

    fn start(&mut self, activity: usize) -> Time {
        let finish = self.now + self.project.durations[activity];
        let place = self.running.partition_point(|&(other, _)| other >= finish);
        self.running.insert(place, (finish, activity));
        self.release(activity, -1);
        self.now
    }

    fn finish_next(&mut self) -> Option<usize> {
        let (finish, activity) = self.running.pop()?;
        self.now = finish;
        self.release(activity, 1);
        Some(activity)
    }

    fn release(&mut self, activity: usize, sign: i64) {
        let needs = &self.project.needs[activity];
        self.free.iter_mut().zip(needs).for_each(|(free, need)| *free += sign * need);
    }

    /// The latest that `activity` would have to wait for, if one of `rivals` started instead.
    /// They come longest first.
    fn worst_start(&self, activity: usize, rivals: &[usize]) -> Time {
        let mut worst = self.now;
        for &rival in rivals.iter().filter(|&&rival| rival != activity).take(MOST_RIVALS) {
            let rival_ends = self.now + self.project.durations[rival];
            if rival_ends <= worst {
                break;
            }
            worst = worst.max(self.room_for_both(activity, rival, rival_ends));
        }
        worst
    }

    /// When enough is free for the two together, or `limit` if that is sooner.
    fn room_for_both(&self, one: usize, other: usize, limit: Time) -> Time {
        let needs = &self.project.needs;
        let mut room = self.now;
        for (k, free) in self.free.iter().enumerate() {
            let mut short = needs[one][k] + needs[other][k] - free;
            let mut finishes = self.running.iter().rev();
            while short > 0 {
                let Some(&(finish, activity)) = finishes.next().filter(|next| next.0 < limit)
                else {
                    return limit;
                };
                short -= needs[activity][k];
                room = room.max(finish);
            }
        }
        room
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slack_counts_the_wait_for_a_rival_or_for_whatever_frees_room_sooner() {
        let needs = [3, 2, 2].map(|need| vec![need]).to_vec();
        let project = Project::new(1, vec![2, 5, 4], needs, vec![vec![]; 3]).unwrap();
        let mut seen = Vec::new();
        let schedule = parallel_pass(&project, &[10; 3], &[5], |slacks| {
            seen.push(slacks.to_vec());
            Some(slacks.len() - 1)
        });
        // Any two fit at first. Once the shortest runs, the others compete until it ends at 2.
        assert_eq!(seen, [vec![5, 6, 8], vec![5 - 2, 6 - 2], vec![5 - 2]]);
        assert_eq!(schedule, Some(Schedule { starts: vec![0, 2, 0], makespan: 7 }));

        let stage = Stage { project: &project, now: 0, free: vec![3], running: vec![] };
        assert_eq!(stage.worst_start(0, &[1, 2, 0]), 5);
    }
}
