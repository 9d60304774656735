//! Work in the background, at a priority that leaves the picture the processor.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::sync::{Arc, OnceLock};

/// Bytes of stack for each thread.
pub const STACK: usize = 8 << 20;

/// Wakes an idle window. It is set once the window exists.
pub static WAKE: OnceLock<Box<dyn Fn() + Send + Sync>> = OnceLock::new();

pub fn wake() {
    WAKE.get().iter().for_each(|wake| wake());
}

#[derive(Clone, Copy)]
pub enum Crew {
    /// Every core, for what the user is waiting for.
    Awaited,
    /// Every core, on equal terms with the picture, for an answer that should come at once.
    Urgent,
    /// One core, when nothing else wants it.
    Spare,
    /// Every core, when nothing else wants them.
    Idlers,
}

/// Dropping a job cancels it.
pub struct Job<T> {
    results: Receiver<T>,
    is_cancelled: Arc<AtomicBool>,
    pub is_done: bool,
}

pub struct Outbox<T> {
    results: Sender<T>,
    is_cancelled: Arc<AtomicBool>,
}

impl<T: Send + 'static> Job<T> {
    pub fn start(crew: Crew, work: impl FnOnce(&Outbox<T>) + Send + 'static) -> Self {
        let ((sender, results), is_cancelled) = (channel(), Arc::new(AtomicBool::new(false)));
        let outbox = Outbox { results: sender, is_cancelled: is_cancelled.clone() };
        let (threads, niceness) = match crew {
            Crew::Awaited => (0, 5),
            Crew::Urgent => (0, 0),
            Crew::Spare => (1, 19),
            Crew::Idlers => (0, 19),
        };
        // A panic has printed itself, and must end only its own job.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK).panic_handler(|_| wake());
        if let Ok(pool) = pool.start_handler(move |_| give_way(niceness)).build() {
            pool.spawn(move || {
                work(&outbox);
                drop(outbox);
                wake();
            });
        }
        Self { results, is_cancelled, is_done: false }
    }

    /// What has come in since the last call.
    pub fn news(&mut self) -> Vec<T> {
        let next = || self.results.try_recv().map_err(|error| self.is_done = error == TryRecvError::Disconnected).ok();
        std::iter::from_fn(next).collect()
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }
}

impl<T> Outbox<T> {
    pub fn send(&self, result: T) {
        if self.results.send(result).is_ok() {
            wake();
        }
    }

    /// For a job that has turned out long. It leaves most of the processor to the solver from now on.
    pub fn step_back(&self) {
        rayon::broadcast(|_| give_way(10));
    }

    pub fn is_wanted(&self) -> bool {
        !self.is_cancelled.load(Ordering::Relaxed)
    }
}

/// Only on Linux does this touch one thread and not the whole program. A thread cannot be keener than its maker.
#[cfg(target_os = "linux")]
fn give_way(niceness: i32) {
    let _ = rustix::process::setpriority_process(None, niceness);
}

#[cfg(not(target_os = "linux"))]
fn give_way(_niceness: i32) {}
