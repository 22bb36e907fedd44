//! The three functions that `worker.js` calls. They pass bytes through one buffer.

use std::cell::RefCell;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Makes the buffer so long, and returns where it is.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut u8 {
    BUFFER.set(vec![0; length]);
    buffer()
}

/// Where the buffer is.
#[unsafe(no_mangle)]
pub extern "C" fn buffer() -> *mut u8 {
    BUFFER.with_borrow_mut(Vec::as_mut_ptr)
}

/// Replaces a request, and the file after it, by the answer. Returns its length.
#[unsafe(no_mangle)]
pub extern "C" fn answer(request_length: usize) -> usize {
    let bytes = BUFFER.take();
    let (request, file) = bytes.split_at(request_length);
    BUFFER.set(huffcost::web::answer(request, file).into_bytes());
    BUFFER.with_borrow(Vec::len)
}
