//! The threads on which the work is done.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// How long work goes on before it looks for a Ctrl-C.
pub const PATIENCE: Duration = Duration::from_millis(50);

/// With the process that made it. A fork has none of its threads, and would wait for them for ever.
static POOL: Mutex<Option<(u32, &ThreadPool)>> = Mutex::new(None);

fn pool() -> PyResult<&'static ThreadPool> {
    let mut known = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, pool)) = known.filter(|(process, _)| *process == std::process::id()) {
        return Ok(pool);
    }
    let pool = ThreadPoolBuilder::new().stack_size(8 << 20).build();
    let pool =
        Box::leak(Box::new(pool.map_err(|error| PyOSError::new_err(format!("threads cannot be started: {error}")))?));
    Ok(known.insert((std::process::id(), pool)).1)
}

pub fn without_the_gil<T: Send>(py: Python, work: impl FnOnce() -> T + Send) -> PyResult<T> {
    let pool = pool()?;
    Ok(py.detach(|| pool.install(work)))
}

/// For long work, which is told whether it is still wanted. Only the calling thread can hear a Ctrl-C, so that one waits.
pub fn until_interrupted<T: Send>(
    py: Python,
    work: impl FnOnce(&(dyn Fn() -> bool + Sync)) -> T + Send,
) -> PyResult<T> {
    let (pool, is_wanted) = (pool()?, &AtomicBool::new(true));
    py.detach(|| {
        pool.in_place_scope(|scope| {
            let (sender, result) = channel();
            scope.spawn(move |_| drop(sender.send(work(&|| is_wanted.load(Ordering::Relaxed)))));
            loop {
                match result.recv_timeout(PATIENCE) {
                    Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())
                        .inspect_err(|_| is_wanted.store(false, Ordering::Relaxed))?,
                    done => return done.map_err(|_| PyOSError::new_err("the work ended with no result")),
                }
            }
        })
    })
}
