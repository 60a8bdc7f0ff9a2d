//! Working through a list on several threads.

use std::io;
use std::sync::{Mutex, PoisonError};

/// As much stack as a main thread has, which the deepest expression needs in a debug build.
const STACK: usize = 8 << 20;

/// The results in the order of the items. After an error no more items are begun, and the results
/// so far come with it.
pub(crate) fn each<T: Send, R: Send>(
    items: impl Iterator<Item = T> + Send,
    jobs: usize,
    work: impl Fn(T) -> io::Result<R> + Sync,
) -> (Vec<R>, Option<io::Error>) {
    let shared = Mutex::new((items.enumerate(), Vec::new(), None));
    let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
    let worker = || loop {
        let next =
            Some(lock()).filter(|shared| shared.2.is_none()).and_then(|mut shared| shared.0.next());
        let Some((index, item)) = next else { return };
        match work(item) {
            Ok(result) => lock().1.push((index, result)),
            Err(error) => lock().2 = Some(error),
        }
    };
    std::thread::scope(|scope| {
        // If a thread cannot be had, the others do its share.
        (1..jobs).for_each(|_| {
            drop(std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, worker))
        });
        worker();
    });
    let (_, mut results, error) = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
    results.sort_by_key(|(index, _)| *index);
    (results.into_iter().map(|(_, result)| result).collect(), error)
}
