//! Makes every import end. The work has a thread of its own, which is left behind if it is no longer waited for.

use std::cell::RefCell;
use std::collections::HashMap;
use std::panic::resume_unwind;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

/// Bytes. Readers of nested geometry go deep.
const STACK: usize = 16 << 20;
/// How often whoever waits is asked whether to go on.
const BEAT: Duration = Duration::from_millis(100);
const MOST_SKIPPED: usize = 4;

thread_local!(static LISTENER: RefCell<Option<Sender<String>>> = const { RefCell::new(None) });

/// Seconds that a file of so many bytes may take, unless the user says otherwise.
pub fn usual_time_limit(bytes: u64) -> f64 {
    (bytes as f64 * 5e-6).round().max(55.0)
}

/// Says what the work has come to. If nobody waits for it any more, it ends here.
pub fn tell(doing: impl Into<String>) {
    if LISTENER.with_borrow(|listener| listener.as_ref().is_some_and(|own| own.send(doing.into()).is_err())) {
        resume_unwind(Box::new("the import was given up"));
    }
}

/// `is_wanted` hears what the work is doing, and stops it by answering no.
pub fn watched<T: Send + 'static>(
    seconds: f64,
    work: impl FnOnce() -> T + Send + 'static,
    mut is_wanted: impl FnMut(&str) -> bool,
) -> Result<T, String> {
    // A page has no second thread. It reads no format that is slow, and the browser offers to stop one that hangs.
    if cfg!(target_family = "wasm") {
        return Ok(work());
    }
    let ((listener, news), began) = (channel(), Instant::now());
    let worker = std::thread::Builder::new().stack_size(STACK).spawn(move || {
        LISTENER.set(Some(listener));
        let result = work();
        LISTENER.set(None);
        result
    });
    let worker = worker.map_err(|error| format!("the import could not start: {error}"))?;
    let mut doing = "reading the file".to_owned();
    loop {
        match news.recv_timeout(BEAT) {
            Ok(next) => doing = next,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Ok(worker.join().unwrap_or_else(|cause| resume_unwind(cause)));
            }
        }
        if !is_wanted(&doing) {
            return Err("the import was cancelled".into());
        } else if began.elapsed().as_secs_f64() > seconds {
            return Err(format!(
                "the import was stopped after {seconds} s, while {doing}. Take one level, crop the drawing or ignore \
                 a layer, or allow more with --time-limit"
            ));
        }
    }
}

/// Each with its id.
type Built<T> = Vec<(u32, T)>;

/// All that `build` sends for the ids, which it takes in order, and the ids at which it hung or broke down. A thread
/// cannot be stopped, so each of those leaves one behind, and the work starts again without it.
pub fn in_time<T: Send + 'static>(
    mut ids: Vec<u32>,
    seconds: f64,
    build: impl Fn(&[u32], &Sender<(u32, T)>) + Clone + Send + 'static,
) -> Result<(Built<T>, Vec<u32>), String> {
    let mut skipped = Vec::new();
    while skipped.len() <= MOST_SKIPPED {
        let ((sender, news), build, wanted) = (channel(), build.clone(), ids.clone());
        let worker = std::thread::Builder::new().stack_size(STACK).spawn(move || build(&wanted, &sender));
        let (worker, mut built) = (worker.map_err(|error| error.to_string())?, Vec::<(u32, T)>::new());
        let (places, mut next): (HashMap<u32, usize>, usize) = (ids.iter().copied().zip(1..).collect(), 0);
        let has_ended = loop {
            match news.recv_timeout(Duration::from_secs_f64(seconds)) {
                Ok(own) => {
                    next = places.get(&own.0).copied().unwrap_or(next);
                    tell(format!("building shape {next} of {}", ids.len()));
                    built.push(own);
                }
                Err(cause) => break cause == RecvTimeoutError::Disconnected && worker.join().is_ok(),
            }
        };
        if has_ended || next == ids.len() {
            return Ok((built, skipped));
        }
        skipped.push(ids.remove(next));
    }
    Err(format!(
        "the shapes of #{} and {MOST_SKIPPED} more could not be built in time; the file may be damaged",
        skipped[0]
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_that_never_ends_is_given_up_by_name_and_stops_at_its_next_word() {
        for is_cancelled in [false, true] {
            let (alive, gone) = channel::<()>();
            let endless = move || {
                let _alive = alive;
                loop {
                    tell("counting");
                    std::thread::sleep(Duration::from_millis(1));
                }
            };
            let seconds = if is_cancelled { f64::INFINITY } else { 0.01 };
            let cause = watched::<()>(seconds, endless, |_| !is_cancelled).unwrap_err();
            assert!(cause.contains(if is_cancelled { "cancelled" } else { "stopped after 0.01 s, while" }), "{cause}");
            assert!(gone.recv().is_err());
        }
        assert_eq!(watched(f64::INFINITY, || 7, |_| true), Ok(7));
    }

    #[test]
    fn a_shape_that_hangs_or_breaks_the_builder_is_skipped_and_the_others_are_kept() {
        let build = |ids: &[u32], built: &Sender<(u32, u32)>| {
            for id in ids {
                match id {
                    2 => loop {
                        std::thread::park();
                    },
                    4 => std::panic::resume_unwind(Box::new(())),
                    _ => _ = built.send((*id, 10 * id)),
                }
            }
        };
        assert_eq!(in_time(vec![1, 2, 3, 4, 5], 2.0, build), Ok((vec![(1, 10), (3, 30), (5, 50)], vec![2, 4])));
        assert!(in_time(vec![4; 9], 2.0, build).is_err());
    }
}
