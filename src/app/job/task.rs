//! A job, as the window and as its own work see it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::time::Duration;

use super::crew::{Crew, wake};
use super::runtime;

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
    /// A browser stands still for as long as this work takes.
    pub fn start(crew: Crew, work: impl FnOnce(&Outbox<T>) + Send + 'static) -> Self {
        Self::in_turns(crew, async |job| work(job))
    }

    /// For long work that a browser does too. It must await its outbox's `pause` every few milliseconds.
    pub fn in_turns(crew: Crew, work: impl AsyncFnOnce(&Outbox<T>) + Send + 'static) -> Self {
        let ((sender, results), is_cancelled) = (channel(), Arc::new(AtomicBool::new(false)));
        let outbox = Outbox { results: sender, is_cancelled: is_cancelled.clone() };
        runtime::spawn(crew, async move || {
            work(&outbox).await;
            drop(outbox);
            wake();
        });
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
        runtime::step_back();
    }

    pub fn is_wanted(&self) -> bool {
        !self.is_cancelled.load(Ordering::Relaxed)
    }

    /// Lets the others have their turn if this one's is over, and says whether the job is still wanted.
    pub async fn pause(&self) -> bool {
        runtime::pause().await;
        self.is_wanted()
    }

    pub async fn rest(&self, time: Duration) {
        runtime::rest(time).await;
    }

    /// `None` once nobody can send one.
    pub async fn wait_for<Message>(&self, messages: &Receiver<Message>) -> Option<Message> {
        runtime::wait_for(messages).await
    }
}
