//! Shares short jobs among the threads of the current rayon pool.
//!
//! Rayon's threads fall asleep some microseconds after their last job, and waking one takes longer than a pass of the
//! factored search. Here a thread that has helped stays awake a little longer, for the next job.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use rayon::iter::{IndexedParallelIterator, ParallelIterator};

/// From this size, a problem repays starting threads, and sharing its rows and parts among them.
pub(crate) const LARGE: usize = 100;
/// How long a thread without a job stays awake.
const PATIENCE: Duration = Duration::from_millis(2);
/// The items in a batch, where each takes about a microsecond.
pub(crate) const BATCH: usize = 512;

thread_local! {
    /// Whether this thread is in [`engaged`]. It then has work to go back to, or is awake already.
    static IS_ENGAGED: Cell<bool> = const { Cell::new(false) };
}

/// What `work` makes of each item, in their order. Unless `is_large`, this thread does it all.
///
/// The caller takes items from the front and its helpers from the back, so that from one call to the next an item
/// tends to meet the same cache.
pub(crate) fn map<T: Send, R: Send>(
    is_large: bool,
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    if !is_large || rayon::current_num_threads() == 1 {
        return items.into_iter().map(work).collect();
    }
    let items: Vec<T> = items.into_iter().collect();
    if items.len() < 2 {
        return items.into_iter().map(work).collect();
    }
    let (threads, done) = (rayon::current_num_threads(), AtomicUsize::new(0));
    let (count, mut results) = (items.len(), Vec::new());
    results.resize_with(count, || None);
    let queue = Mutex::new(items.into_iter().zip(&mut results));
    let take = |is_helper: bool| {
        let mut queue = queue.lock().unwrap_or_else(PoisonError::into_inner);
        if is_helper {
            queue.next_back()
        } else {
            queue.next()
        }
    };
    let drain = |is_helper: bool| {
        let mut finished = 0;
        while let Some((item, result)) = take(is_helper) {
            *result = Some(work(item));
            finished += 1;
        }
        done.fetch_add(finished, Ordering::Relaxed);
    };
    rayon::scope(|scope| {
        for _ in 1..threads.min(count) {
            scope.spawn(|_| {
                engaged(|| drain(true));
                if !IS_ENGAGED.get() {
                    rayon::spawn(linger);
                }
            });
        }
        engaged(|| {
            drain(false);
            serve_until(|| done.load(Ordering::Relaxed) == count);
        });
    });
    results.into_iter().flatten().collect()
}

/// As [`map`], for many items that each take about a microsecond.
pub(crate) fn map_each<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let batch = |items: &[T]| items.iter().map(&work).collect::<Vec<_>>();
    joined(map_batches(items, BATCH, batch))
}

/// The items of all these batches, in their order.
pub(crate) fn joined<T>(batches: Vec<Vec<T>>) -> Vec<T> {
    let mut all = Vec::with_capacity(batches.iter().map(Vec::len).sum());
    batches.into_iter().for_each(|batch| all.extend(batch));
    all
}

/// Zeros, whose fresh memory the threads map side by side.
pub(crate) fn zeros(count: usize) -> Vec<f64> {
    /// The fewest that a thread takes on.
    const LEAST: usize = 4000;
    if count < 2 * LEAST || rayon::current_num_threads() == 1 {
        return vec![0.0; count];
    }
    rayon::iter::repeat_n(0.0, count)
        .with_min_len(LEAST)
        .collect()
}

/// What `work` makes of each batch of `size` items. Threads share them if there are more than two.
pub(crate) fn map_batches<T: Sync, R: Send>(
    items: &[T],
    size: usize,
    work: impl Fn(&[T]) -> R + Sync,
) -> Vec<R> {
    map(items.len() > 2 * size, items.chunks(size), work)
}

/// Begins the `work` on each item in their order, until one gives `None`. So the work on an item may wait for an earlier
/// one's, as long as neither shares out jobs itself.
pub(crate) fn in_order<T>(
    is_large: bool,
    items: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> Option<()> + Sync,
) {
    let queue = Mutex::new(Some(items));
    let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let take = || lock().as_mut()?.next();
    let threads = if is_large {
        rayon::current_num_threads()
    } else {
        1
    };
    map(is_large, 0..threads, |_| {
        if std::iter::from_fn(take).try_for_each(&work).is_none() {
            *lock() = None;
        }
    });
}

/// The cells that one item's work in [`in_order`] is to fill. Those that it leaves get `None`, so that no other waits for
/// ever.
pub(crate) struct Duty<'a, T>(pub(crate) &'a [OnceLock<Option<T>>]);

impl<T> Drop for Duty<'_, T> {
    fn drop(&mut self) {
        for cell in self.0 {
            cell.get_or_init(|| None);
        }
    }
}

/// What an earlier item's work in [`in_order`] puts in `cell`. A short wait is spent awake.
pub(crate) fn awaited<T>(cell: &OnceLock<T>) -> &T {
    cell.get().unwrap_or_else(|| {
        let start = Instant::now();
        while cell.get().is_none() && start.elapsed() < PATIENCE {
            std::thread::yield_now();
        }
        cell.wait()
    })
}

/// The results of both jobs, which run side by side if `is_large`.
pub(crate) fn join<A: Send, B: Send>(
    is_large: bool,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let (mut a, mut b) = (None, None);
    let jobs: [Box<dyn FnOnce() + Send>; 2] = [
        Box::new(|| a = Some(first())),
        Box::new(|| b = Some(second())),
    ];
    map(is_large, jobs, |job| job());
    a.zip(b).expect("`map` runs every job")
}

fn engaged(work: impl FnOnce()) {
    let before = IS_ENGAGED.replace(true);
    work();
    IS_ENGAGED.set(before);
}

fn linger() {
    if !IS_ENGAGED.get() {
        engaged(|| serve_until(|| false));
    }
}

/// Runs the pool's jobs until `is_over`, or until there has been none for a while.
fn serve_until(is_over: impl Fn() -> bool) {
    let mut last = Instant::now();
    while !is_over() && last.elapsed() < PATIENCE {
        match rayon::yield_now() {
            Some(rayon::Yield::Executed) => last = Instant::now(),
            _ => std::thread::yield_now(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nested_jobs_give_every_result_in_order() {
        for threads in [1, 2, 5] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
            pool.build().unwrap().install(|| {
                for count in 0..40usize {
                    let triangle = |n| map(true, 0..=n, |k| k).iter().sum::<usize>();
                    let numbers: Vec<_> = (0..count * 100).collect();
                    let (sums, doubles) = join(
                        true,
                        || map(true, 0..count, triangle),
                        || map_each(&numbers, |k| 2 * k),
                    );
                    assert!(sums.into_iter().eq((0..count).map(|n| n * (n + 1) / 2)));
                    assert!(doubles.into_iter().eq((0..count * 200).step_by(2)));
                }
            });
        }
    }

    #[test]
    fn work_in_order_may_wait_for_earlier_work() {
        let sums: Vec<_> = (0..500).map(|_| OnceLock::new()).collect();
        in_order(true, 0..500, |k: usize| {
            let before = k.checked_sub(1).map_or(0, |k| *awaited(&sums[k]));
            sums[k].set(before + k).ok()
        });
        assert_eq!(sums[499].get(), Some(&(499 * 500 / 2)));
    }

    #[test]
    fn a_panic_reaches_the_caller() {
        for bad in [0, 9] {
            let run = || map(true, 0..10, |k| assert_ne!(k, bad));
            assert!(std::panic::catch_unwind(run).is_err());
        }
    }
}
