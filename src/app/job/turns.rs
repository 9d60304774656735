//! Jobs that take turns on a page's one thread. Threads would need headers that a disk or a plain host does not send.

use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::pin::Pin;
use std::sync::mpsc::{Receiver, TryRecvError};
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use web_time::Instant;

use super::crew::Crew;

struct Task {
    work: Pin<Box<dyn Future<Output = ()>>>,
    turn: Duration,
}

thread_local! {
    static TASKS: RefCell<Vec<Task>> = RefCell::default();
    /// When the present turn began, and how long it is.
    static TURN: Cell<Option<(Instant, Duration)>> = Cell::default();
    static IS_BUSY: Cell<bool> = Cell::default();
}

const SHORT_TURN: Duration = Duration::from_millis(2);

pub fn spawn(crew: Crew, work: impl AsyncFnOnce() + 'static) {
    let turn = if matches!(crew, Crew::Awaited | Crew::Urgent) { 3 * SHORT_TURN } else { SHORT_TURN };
    TASKS.with_borrow_mut(|tasks| tasks.push(Task { work: Box::pin(work()), turn }));
}

/// Gives each job a turn, and says whether any would go on at once.
pub fn take_turns() -> bool {
    let mut tasks = TASKS.take();
    tasks.retain_mut(|task| {
        TURN.set(Some((Instant::now(), task.turn)));
        let is_pending = task.work.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_pending();
        task.turn = TURN.take().map_or(task.turn, |(_, turn)| turn);
        is_pending
    });
    TASKS.with_borrow_mut(|begun| drop(begun.splice(0..0, tasks)));
    IS_BUSY.take()
}

pub async fn pause() {
    let mut is_over = TURN.get().is_none_or(|(since, turn)| since.elapsed() >= turn);
    IS_BUSY.set(IS_BUSY.get() || is_over);
    poll_fn(|_| if std::mem::take(&mut is_over) { Poll::Pending } else { Poll::Ready(()) }).await;
}

pub async fn rest(time: Duration) {
    let since = Instant::now();
    poll_fn(|_| if since.elapsed() < time { Poll::Pending } else { Poll::Ready(()) }).await;
}

pub async fn wait_for<Message>(messages: &Receiver<Message>) -> Option<Message> {
    poll_fn(|_| match messages.try_recv() {
        Err(TryRecvError::Empty) => Poll::Pending,
        next => Poll::Ready(next.ok()),
    })
    .await
}

pub fn step_back() {
    TURN.set(TURN.get().map(|(since, _)| (since, SHORT_TURN)));
}
