//! Work on other threads that still answers to the caller's budget.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use rayon::prelude::*;

use super::{Error, Result, checkpoint, current, install, narrating};

/// Maps `work` over `items` on the thread pool, keeping their order. An error is that of the
/// first item that fails.
pub fn par_map<T: Sync, U: Send>(
    items: &[T],
    work: impl Fn(&T) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    if items.len() < 2 || narrating() {
        return items.iter().map(work).collect();
    }
    let running = current();
    // Runs of items share one installation, so that threads do not fight over a reference count.
    let run = items.len().div_ceil(64 * rayon::current_num_threads());
    let first_failure = AtomicUsize::new(usize::MAX);
    let runs = items.par_chunks(run).with_max_len(1).enumerate().map(|(place, run)| {
        let wanted = run.iter().take_while(|_| place < first_failure.load(Relaxed));
        let results = install(running.clone(), || wanted.map(&work).collect::<Result<Vec<U>>>());
        results.inspect_err(|_| _ = first_failure.fetch_min(place, Relaxed))
    });
    let mut all = Vec::with_capacity(items.len());
    for run in runs.collect::<Vec<_>>() {
        all.extend(run?);
    }
    Ok(all)
}

type Job = Box<dyn FnOnce(&AtomicBool) + Send>;

/// A thread that runs uninterruptible calls for one other thread.
struct Worker {
    jobs: Sender<Job>,
    abandoned: Arc<AtomicBool>,
}

thread_local! {
    static WORKER: RefCell<Option<Worker>> = const { RefCell::new(None) };
}

impl Worker {
    fn start() -> Result<Worker> {
        let (jobs, queue) = mpsc::channel::<Job>();
        let abandoned = Arc::new(AtomicBool::new(false));
        let flag = abandoned.clone();
        std::thread::Builder::new()
            .stack_size(32 << 20)
            .spawn(move || queue.into_iter().for_each(|job| job(&flag)))
            .map_err(|cause| Error::Limit(format!("the limit on threads is reached: {cause}")))?;
        Ok(Worker { jobs, abandoned })
    }
}

/// Runs a call that has no checkpoints on a worker, and leaves it there if the budget ends.
///
/// The call must own its input and hold no lock. The flag that it gets is set once nobody waits;
/// a call that cannot get memory sets it itself.
pub fn abandonable<T: Send + 'static>(
    call: impl FnOnce(&AtomicBool) -> T + Send + 'static,
) -> Result<T> {
    let worker = WORKER.take().map_or_else(Worker::start, Ok)?;
    let (reply, answer) = mpsc::channel();
    let job: Job = Box::new(move |abandoned| drop(reply.send(call(abandoned))));
    worker.jobs.send(job).map_err(|_| Error::internal("a worker ended early"))?;
    loop {
        match answer.recv_timeout(Duration::from_millis(10)) {
            Ok(value) => {
                WORKER.set(Some(worker));
                return Ok(value);
            }
            Err(RecvTimeoutError::Timeout) if worker.abandoned.load(Relaxed) => {
                return Err(Error::Limit("the limit of the system's memory is reached".into()));
            }
            Err(RecvTimeoutError::Timeout) => {
                checkpoint().inspect_err(|_| worker.abandoned.store(true, Relaxed))?;
            }
            Err(RecvTimeoutError::Disconnected) => return Err(Error::internal("a worker failed")),
        }
    }
}
