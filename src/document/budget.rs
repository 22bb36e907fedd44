//! What one submission has used of its limits.

use std::time::Duration;

use super::unread::Unread;
use crate::limits;

#[derive(Default)]
pub struct Budget {
    unpacked: u64,
    pub text: usize,
    #[cfg_attr(not(feature = "documents"), allow(dead_code))]
    pub time: Duration,
}

impl Budget {
    pub fn unpack(&mut self, bytes: u64) -> Result<(), Unread> {
        self.unpacked = self.unpacked.saturating_add(bytes);
        if self.unpacked > limits::UNPACKED_BYTES as u64 {
            Err(Unread::UnpacksTooLarge)
        } else {
            Ok(())
        }
    }
}
