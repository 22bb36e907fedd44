//! Short digests that tell whether something has changed. They are stored, so they may not change.

use sha2::{Digest, Sha256};

use crate::{document::files::File, multiset};

pub fn of(bytes: impl AsRef<[u8]>) -> String {
    let digits: String = Sha256::digest(bytes)[..8]
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect();
    // The word keeps a spreadsheet from taking it for a number.
    format!("sha-{digits}")
}

/// Of a submission's files, whatever their names and their order.
#[derive(Clone)]
pub struct Fingerprints {
    pub present: String,
    /// As `decisions.csv` had it before the `made_on` column: an unread file counted as empty.
    pub first_format: String,
}

impl Fingerprints {
    /// Of the pages of a stack, each given as a text that tells it from any other.
    pub fn of_pages(ids: impl Iterator<Item = String>) -> Self {
        let present = of(multiset::sorted(ids).join("\n"));
        Self {
            first_format: present.clone(),
            present,
        }
    }
    pub fn of(files: &[File]) -> Self {
        let digest = |bytes: &[u8]| Sha256::digest(bytes).to_vec();
        let both = |file: &File| match file.bytes() {
            Ok(bytes) => {
                let whole = digest(&bytes);
                (whole.clone(), whole)
            }
            Err(_) => {
                let seen = file
                    .raw_bytes()
                    .unwrap_or_else(|_| b"\0a file that could not be opened".to_vec());
                (digest(&seen), digest(b""))
            }
        };
        let (present, first_format): (Vec<_>, Vec<_>) = files.iter().map(both).unzip();
        let [present, first_format] =
            [present, first_format].map(|digests| of(multiset::sorted(digests).concat()));
        Self {
            present,
            first_format,
        }
    }
}
