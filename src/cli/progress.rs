//! A progress bar on a terminal, shown only once the work has taken a while.

use std::{
    panic,
    sync::{
        atomic::{AtomicUsize, Ordering},
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use super::console::Console;

const WIDTH: usize = 30;
const INTERVAL: Duration = Duration::from_millis(300);

/// `work` calls its argument `count` times.
pub fn during<T: Send>(
    count: usize,
    console: &mut Console<'_>,
    work: impl FnOnce(&(dyn Fn() + Sync)) -> T + Send,
) -> T {
    if !console.stderr_is_terminal {
        return work(&|| ());
    }
    let done = &AtomicUsize::new(0);
    let (running, ended) = mpsc::channel::<()>();
    thread::scope(|scope| {
        let worker = scope.spawn(move || {
            let _running = running;
            work(&|| {
                done.fetch_add(1, Ordering::Relaxed);
            })
        });
        let mut drawn = 0;
        while ended.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
            let done = done.load(Ordering::Relaxed);
            let bar = format!(
                "[{:WIDTH$}] {done}/{count}",
                "#".repeat(done * WIDTH / count.max(1))
            );
            drawn = bar.len();
            let _ = write!(console.stderr, "\r{bar}");
        }
        let _ = write!(console.stderr, "\r{:drawn$}\r", "");
        worker
            .join()
            .unwrap_or_else(|cause| panic::resume_unwind(cause))
    })
}
