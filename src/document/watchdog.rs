//! Runs a heavy reader so that neither a panic nor an endless loop in it stops the run.

use std::{
    sync::mpsc,
    thread,
    time::{Duration, Instant},
};

use super::{budget::Budget, model::Document, unread::Unread};
use crate::crash;

const SECONDS: u64 = 4;
/// Parsers recurse, and a stack overflow cannot be caught. Only pages that are used take memory.
const STACK: usize = 256 << 20;

/// When a reader will be given up on, if ever.
pub type Deadline = Option<Instant>;

pub fn watch(
    kind: &'static str,
    budget: &mut Budget,
    read: impl FnOnce(Deadline) -> Result<Document, Unread> + Send + 'static,
) -> Result<Document, Unread> {
    // WebAssembly has neither threads nor a clock. There, the page stops the whole worker.
    if cfg!(target_family = "wasm") {
        return read(None);
    }
    let left = Duration::from_secs(SECONDS)
        .checked_sub(budget.time)
        .ok_or(Unread::TooSlow(SECONDS))?;
    let start = Instant::now();
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().stack_size(STACK).spawn(move || {
        sender
            .send(crash::caught(|| read(Some(start + left))))
            .is_ok()
    })?;
    let result = receiver.recv_timeout(left);
    budget.time += start.elapsed();
    match result {
        Ok(Ok(document)) => document,
        Ok(Err(said)) if start.elapsed() < left => Err(Unread::Crashed(kind, said)),
        _ => Err(Unread::TooSlow(SECONDS)),
    }
}
