//! Runs a heavy reader so that neither a panic nor an endless loop in it stops the run.

use std::{
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::{Duration, Instant},
};

use super::{Document, Unread, submission::Budget};

const SECONDS: u64 = 4;
/// Parsers recurse, and a stack overflow cannot be caught. Only pages that are used take memory.
const STACK: usize = 256 << 20;

/// `read` is told when it will be given up on.
pub fn watch(
    kind: &'static str,
    budget: &mut Budget,
    read: impl FnOnce(Instant) -> Result<Document, Unread> + Send + 'static,
) -> Result<Document, Unread> {
    let left = Duration::from_secs(SECONDS).checked_sub(budget.time).ok_or(Unread::TooSlow(SECONDS))?;
    let start = Instant::now();
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().stack_size(STACK).spawn(move || sender.send(read(start + left)).is_ok())?;
    let result = receiver.recv_timeout(left);
    budget.time += start.elapsed();
    match result {
        Ok(document) => document,
        Err(RecvTimeoutError::Disconnected) if start.elapsed() < left => Err(Unread::Damaged(kind)),
        Err(_) => Err(Unread::TooSlow(SECONDS)),
    }
}
