//! Keeps threads awake while steps follow each other. Waking one would take longer than a short step's stages.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use rayon::prelude::*;

/// A thread goes to sleep after this long without work.
const PATIENCE: Duration = Duration::from_micros(500);
/// One that stands by never stays longer, in case it was in the middle of other work.
const SHIFT: Duration = Duration::from_millis(20);

thread_local! {
    /// A thread that stands by for this one holds a copy.
    static POST: Arc<()> = Arc::default();
}

/// To be called before a step shares out its work.
pub fn call() {
    let Some(post) = POST.with(|post| (Arc::strong_count(post) == 1).then(|| post.clone())) else { return };
    let caller = rayon::current_thread_index();
    let called = Instant::now();
    rayon::spawn(move || {
        let mut worked = called;
        while rayon::current_thread_index() != caller && worked.elapsed() < PATIENCE && called.elapsed() < SHIFT {
            if rayon::yield_now() == Some(rayon::Yield::Executed) {
                worked = Instant::now();
            } else {
                std::thread::yield_now();
            }
        }
        drop(post);
    });
}

/// Does the bands' work on all threads, and adds the time that each took to its `seconds`.
pub fn share<T: Send>(bands: Vec<T>, seconds: &mut [f64], work: impl Fn(T) + Sync) {
    let (unstarted, running) = (AtomicUsize::new(bands.len()), AtomicUsize::new(0));
    bands.into_par_iter().zip(seconds).with_max_len(1).for_each(|(band, seconds)| {
        let started = Instant::now();
        running.fetch_add(1, Ordering::Relaxed);
        unstarted.fetch_sub(1, Ordering::Relaxed);
        work(band);
        running.fetch_sub(1, Ordering::Relaxed);
        let taken = started.elapsed();
        *seconds += taken.as_secs_f64();
        let is_awaited = || unstarted.load(Ordering::Relaxed) == 0 && running.load(Ordering::Relaxed) > 0;
        while is_awaited() && started.elapsed() < taken + PATIENCE {
            std::thread::yield_now();
        }
    });
}
