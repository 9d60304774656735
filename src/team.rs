//! Shares short tasks among the threads, and keeps those awake while steps follow each other. Waking one would take longer
//! than a small floor's step.

use std::cell::Cell;
use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// A thread that waits asks again at once for so long, and then lets others have its core in between.
const SPINNING: Duration = Duration::from_micros(30);
/// It goes to sleep after this long, unless a step is under way.
const PATIENCE: Duration = Duration::from_micros(200);
/// One that stands by never stays longer, in case it was in the middle of other work.
const SHIFT: Duration = Duration::from_millis(20);

thread_local! {
    /// Whether this thread is taking a step. Each thread that stands by for it holds a copy.
    static IS_STEPPING: Arc<AtomicBool> = Arc::default();
    static IS_STANDING_BY: Cell<bool> = const { Cell::new(false) };
}

/// Threads that are called during this work stay awake until it is over.
pub fn during<T>(work: impl FnOnce() -> T) -> T {
    IS_STEPPING.with(|flag| flag.store(true, Ordering::Relaxed));
    let result = work();
    IS_STEPPING.with(|flag| flag.store(false, Ordering::Relaxed));
    result
}

/// Has so many other threads stand by.
fn call(helpers: usize) {
    let caller = std::thread::current().id();
    IS_STEPPING.with(|flag| {
        for _ in Arc::strong_count(flag) - 1..helpers {
            let flag = flag.clone();
            rayon::spawn(move || {
                if std::thread::current().id() != caller && !IS_STANDING_BY.replace(true) {
                    stand_by(&flag);
                    IS_STANDING_BY.set(false);
                }
            });
        }
    });
}

fn stand_by(is_stepping: &AtomicBool) {
    let called = Instant::now();
    let [mut worked, mut needed] = [called; 2];
    loop {
        let has_worked = rayon::yield_now() == Some(rayon::Yield::Executed);
        let now = Instant::now();
        if has_worked {
            worked = now;
        }
        if has_worked || is_stepping.load(Ordering::Relaxed) {
            needed = now;
        }
        if now - needed > PATIENCE || now - called > SHIFT {
            return;
        }
        pause(now - worked);
    }
}

fn pause(waited: Duration) {
    if waited < SPINNING { std::hint::spin_loop() } else { std::thread::yield_now() }
}

/// On a line of the cache of its own.
#[repr(align(128))]
struct Queue<T>(Mutex<VecDeque<T>>);

/// Each list has a thread, which takes it from the front and then helps with the others from the back. The first is this
/// one's, so a task that stays in its list finds its data in the same core's cache.
pub fn share<T: Send>(mut lists: Vec<VecDeque<T>>, work: impl Fn(T) + Sync) {
    if lists.len() <= 1 {
        return lists.pop().into_iter().flatten().for_each(work);
    }
    call(lists.len() - 1);
    let queues: Vec<Queue<T>> = lists.into_iter().map(|list| Queue(Mutex::new(list))).collect();
    let lock = |list: usize| queues[list % queues.len()].0.lock().unwrap_or_else(PoisonError::into_inner);
    let take_part = |own: usize| {
        let next = || {
            let task = lock(own).pop_front();
            task.or_else(|| (1..queues.len()).find_map(|other| lock(own + other).pop_back()))
        };
        std::iter::from_fn(next).for_each(&work);
    };
    let helping = AtomicUsize::new(0);
    rayon::in_place_scope(|scope| {
        for own in 1..queues.len() {
            let (helping, take_part) = (&helping, &take_part);
            scope.spawn(move |_| {
                helping.fetch_add(1, Ordering::Relaxed);
                take_part(own);
                helping.fetch_sub(1, Ordering::Relaxed);
            });
        }
        take_part(0);
        // The scope would wait too, but asleep.
        let finished = Instant::now();
        while helping.load(Ordering::Relaxed) > 0 && finished.elapsed() < PATIENCE {
            pause(finished.elapsed());
        }
    });
}

/// The seconds that one of several threads takes over its share, so that the next can be fairer. One alone reads no clock.
pub fn timed(threads: usize, work: impl FnOnce()) -> f64 {
    let started = (threads > 1).then(Instant::now);
    work();
    started.map_or(0.0, |started| started.elapsed().as_secs_f64())
}

/// The results of some tasks, each given with its cost, in their order.
pub fn map<T: Send, R: Send>(tasks: impl Iterator<Item = (usize, T)>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
    let tasks: Vec<(usize, T)> = tasks.collect();
    let mut results: Vec<Option<R>> = tasks.iter().map(|_| None).collect();
    let tasks = tasks.into_iter().zip(&mut results).map(|((cost, task), result)| (cost, (task, result)));
    share(deal(tasks, rayon::current_num_threads()), |(task, result)| *result = Some(work(task)));
    results.into_iter().flatten().collect()
}

/// Cuts tasks that are in order into lists of about equal cost, for at most so many threads. Each list has its
/// dearest first, so that what is left to help with at the end is small.
pub fn deal<T>(tasks: impl Iterator<Item = (usize, T)>, threads: usize) -> Vec<VecDeque<T>> {
    let mut tasks: Vec<(usize, usize, T)> = tasks.map(|(cost, task)| (0, cost, task)).collect();
    let all: usize = tasks.iter().map(|(_, cost, _)| cost).sum();
    let mut before = 0;
    for (list, cost, _) in &mut tasks {
        *list = ((before + *cost / 2) * threads / all.max(1)).min(threads - 1);
        before += *cost;
    }
    tasks.sort_by_key(|(_, cost, _)| std::cmp::Reverse(*cost));
    let mut lists: Vec<VecDeque<T>> =
        (0..threads.min(tasks.len())).map(|_| VecDeque::with_capacity(tasks.len())).collect();
    let last = lists.len().saturating_sub(1);
    tasks.into_iter().for_each(|(list, _, task)| lists[list.min(last)].push_back(task));
    lists
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_task_is_done_once_on_any_number_of_threads() {
        for (threads, lists, count) in [(1, 3, 40), (2, 2, 0), (2, 2, 1), (2, 5, 40), (6, 4, 300)] {
            let mut done = vec![0; count];
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                for _ in 0..50 {
                    let tasks = done.iter_mut().enumerate().map(|(index, done)| (index * 7 % 11, done));
                    during(|| share(deal(tasks, lists), |done| *done += 1));
                }
            });
            assert!(done.iter().all(|times| *times == 50), "{done:?}");
        }
    }

    #[test]
    fn results_keep_the_order_of_their_tasks() {
        let squares = map((0..200).map(|number| (number * 7 % 11, number)), |number| number * number);
        assert!(squares.into_iter().eq((0..200).map(|number| number * number)));
    }

    #[test]
    fn neighbours_stay_together_with_the_dearest_first() {
        let lists = deal([1, 5, 4, 2, 7, 1].into_iter().zip('a'..), 2);
        assert_eq!(lists, [['b', 'c', 'a'], ['e', 'd', 'f']]);
    }
}
