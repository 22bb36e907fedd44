//! Keeps what a panic said and where, so that the report of it can be passed on.

use std::{
    cell::RefCell,
    panic::{self, AssertUnwindSafe},
};

thread_local! {
    static PLACE: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Stops panics from printing, and keeps their place for [`caught`].
pub fn keep_places() {
    panic::set_hook(Box::new(|panic| {
        PLACE.set(panic.location().map(ToString::to_string))
    }));
}

/// What `work` returns, or the message and the place of its panic.
pub fn caught<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|cause| {
        let message = cause
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(cause.downcast_ref::<&str>().copied());
        let place = PLACE
            .take()
            .map(|place| format!(", at {place}"))
            .unwrap_or_default();
        format!("{}{place}", message.unwrap_or("a panic"))
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_panic_keeps_its_message_and_place() {
        super::keep_places();
        let said = super::caught(|| panic!("no row {}", 7));
        drop(std::panic::take_hook());
        assert!(said.is_err_and(
            |said: String| said.starts_with("no row 7, at src") && said.contains("crash.rs:")
        ));
    }
}
