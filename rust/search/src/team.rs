//! Threads that stay together for many short pieces of work.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use rayon_core::{ThreadPool, ThreadPoolBuilder};

/// A thread that is started or woken for a few milliseconds' work often waits longer than that for
/// a core, above all on a virtual machine. Those of a team are started once and never sleep.
#[derive(Debug)]
pub struct Team {
    size: usize,
    pool: Option<ThreadPool>,
}

impl Team {
    /// Runs `lead` on one of `size` threads. If the system has no more threads to give, the caller
    /// does all the work in turn, so no piece of work may wait for another.
    pub fn gather<T: Send>(size: usize, lead: impl FnOnce(&Self) -> T + Send) -> T {
        let builder = (size > 1).then(|| ThreadPoolBuilder::new().num_threads(size));
        let team = Self { size, pool: builder.and_then(|builder| builder.build().ok()) };
        let Some(pool) = &team.pool else { return lead(&team) };
        pool.install(|| {
            // Dropped when the lead returns or panics.
            let on_duty = Arc::new(());
            let (leader, duty) = (pool.current_thread_index(), Arc::downgrade(&on_duty));
            pool.spawn_broadcast(move |member| {
                while Some(member.index()) != leader && duty.strong_count() > 0 {
                    rayon_core::yield_local();
                    thread::yield_now();
                }
            });
            lead(&team)
        })
    }

    /// The number of members.
    pub fn size(&self) -> usize {
        self.size
    }

    /// `work(member)` for each member, side by side.
    pub fn each<T: Send>(&self, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
        let Some(pool) = &self.pool else { return (0..self.size).map(work).collect() };
        let working = AtomicUsize::new(self.size);
        pool.broadcast(|member| {
            let outcome = catch_unwind(AssertUnwindSafe(|| work(member.index())));
            working.fetch_sub(1, Relaxed);
            while working.load(Relaxed) > 0 {
                thread::yield_now();
            }
            outcome.unwrap_or_else(|panic| resume_unwind(panic))
        })
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn a_member_that_panics_keeps_no_other_waiting() {
        let fail = |team: &Team| team.each(|member| assert_ne!(member, 1));
        assert!(catch_unwind(|| Team::gather(3, fail)).is_err());
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn members_stay_awake_between_pieces_of_work() {
        let sleeps = |_| {
            let status = std::fs::read_to_string("/proc/thread-self/status").unwrap();
            let count = status.lines().find_map(|at| at.strip_prefix("voluntary_ctxt_switches:"));
            count.unwrap().trim().parse::<u64>().unwrap()
        };
        Team::gather(2, |team| {
            let before = team.each(sleeps);
            for _ in 0..100 {
                thread::sleep(std::time::Duration::from_millis(1));
                team.each(|_| ());
            }
            let after = team.each(sleeps);
            // The leader has slept each time.
            assert!((0..2).any(|member| after[member] - before[member] < 20));
        });
    }

    #[test]
    fn each_member_keeps_a_thread_of_its_own() {
        for size in 1..4 {
            let [first, second] = Team::gather(size, |team| {
                [(); 2].map(|()| team.each(|member| (member, thread::current().id())))
            });
            assert_eq!(first, second);
            assert!(first.iter().map(|&(member, _)| member).eq(0..size));
            assert_eq!(first.iter().map(|&(_, id)| id).collect::<HashSet<_>>().len(), size);
        }
    }
}
