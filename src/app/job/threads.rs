//! Jobs on threads, at a priority that leaves the picture the processor. Each waits by blocking, so it never yields.

use std::sync::mpsc::Receiver;
use std::task::{Context, Waker};
use std::time::Duration;

use super::crew::{Crew, STACK, wake};

pub fn spawn(crew: Crew, work: impl AsyncFnOnce() + Send + 'static) {
    let (threads, niceness) = match crew {
        Crew::Awaited => (0, 5),
        Crew::Urgent => (0, 0),
        Crew::Spare => (1, 19),
        Crew::Idlers => (0, 19),
    };
    // A panic has printed itself, and must end only its own job.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK).panic_handler(|_| wake());
    if let Ok(pool) = pool.start_handler(move |_| give_way(niceness)).build() {
        pool.spawn(move || _ = std::pin::pin!(work()).poll(&mut Context::from_waker(Waker::noop())));
    }
}

pub async fn pause() {}

pub async fn rest(time: Duration) {
    std::thread::sleep(time);
}

pub async fn wait_for<Message>(messages: &Receiver<Message>) -> Option<Message> {
    messages.recv().ok()
}

pub fn step_back() {
    rayon::broadcast(|_| give_way(10));
}

/// Only on Linux does this touch one thread and not the whole program. A thread cannot be keener than its maker.
#[cfg(target_os = "linux")]
fn give_way(niceness: i32) {
    let _ = rustix::process::setpriority_process(None, niceness);
}

#[cfg(not(target_os = "linux"))]
fn give_way(_niceness: i32) {}
