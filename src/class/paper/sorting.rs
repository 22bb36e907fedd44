//! Files to pages, on all cores. What was seen in a file is remembered by its content.

use std::{collections::BTreeMap, sync::Arc};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::page::{Holder, Page, Print};
use crate::{
    class::fingerprint,
    document::files::File,
    paper::{self, OpenScan, Scan, ScanError, Sighting},
};

/// Raise this when pages would be seen differently, and every stack is sorted again.
const MEMORY_VERSION: u32 = 1;
const CUT_SHORT: &str = "the file is cut short here, so any later pages are lost. Scan them again";

/// The sightings of each file, by its fingerprint. It only saves time, and may be thrown away.
#[derive(Default, Serialize, Deserialize)]
pub struct Memory {
    version: u32,
    files: BTreeMap<String, Vec<Sighting>>,
}

impl Memory {
    pub fn parse(json: &[u8]) -> Self {
        let memory = serde_json::from_slice(json).ok();
        memory
            .filter(|it: &Self| it.version == MEMORY_VERSION)
            .unwrap_or_default()
    }

    /// `None` if no page was sorted.
    pub fn text(&self) -> Option<String> {
        serde_json::to_string(self)
            .ok()
            .filter(|_| !self.files.is_empty())
    }
}

/// A file that is within the limits.
pub struct Measured {
    scan: Arc<Scan>,
    fingerprint: String,
    /// How many of its pages are still to be looked at.
    pub unseen: usize,
    /// What is known without looking: its sightings, or the damage after its last page.
    known: Vec<Sighting>,
}

/// Fails only past a limit. A file that cannot be read is one damaged page.
pub fn measure(file: File, memory: &Memory) -> Result<Measured, ScanError> {
    let scan = Arc::new(Scan::new(file));
    let opened = scan.open();
    let fingerprint = match &opened {
        Ok(open) => fingerprint::of(open.bytes()),
        Err(_) => fingerprint::of(
            scan.file
                .raw_bytes()
                .unwrap_or(scan.file.name.clone().into()),
        ),
    };
    let damage = |why: &str| vec![Sighting::Damaged(why.to_owned())];
    let counted = || opened.and_then(|open| Ok((open.count_pages()?, open.is_cut_short())));
    let (unseen, known) = match memory.files.get(&fingerprint) {
        Some(sightings) => (0, sightings.clone()),
        None => match counted() {
            Ok((pages, true)) => (pages, damage(CUT_SHORT)),
            Ok((pages, false)) => (pages, Vec::new()),
            Err(ScanError::Damaged(why)) => (0, damage(&why)),
            Err(limit) => return Err(limit),
        },
    };
    Ok(Measured {
        scan,
        fingerprint,
        unseen,
        known,
    })
}

/// The pages of each file, blank ones too, and all that is to be remembered of them. `on_each` is
/// called once for each unseen page, from any thread.
pub fn sort(files: Vec<Measured>, on_each: &(dyn Fn() + Sync)) -> (Vec<Vec<Page>>, Memory) {
    let unseen = files
        .iter()
        .flat_map(|file| (0..file.unseen).map(move |index| (&file.scan, index)));
    // A thread keeps its last file open, since its next page is probably in it too.
    let look = |kept: &mut Option<Arc<OpenScan>>, (scan, index): (&Arc<Scan>, usize)| {
        on_each();
        match scan.open() {
            Ok(open) => paper::sight(kept.insert(open), index),
            Err(why) => Sighting::Damaged(why.to_string()),
        }
    };
    let seen: Vec<Sighting> = unseen
        .collect::<Vec<_>>()
        .into_par_iter()
        .map_init(|| None, look)
        .collect();
    let (mut seen, mut sorted, mut remembered) = (seen.into_iter(), Vec::new(), BTreeMap::new());
    for file in files {
        let sightings: Vec<Sighting> = seen.by_ref().take(file.unseen).chain(file.known).collect();
        let page = |(index, sighting): (usize, &Sighting)| Page {
            scan: file.scan.clone(),
            scan_fingerprint: file.fingerprint.clone(),
            index,
            sighting: sighting.clone(),
            print: Print::Unknown,
            holder: Holder::Loose,
        };
        sorted.push(sightings.iter().enumerate().map(page).collect());
        remembered.insert(file.fingerprint, sightings);
    }
    (
        sorted,
        Memory {
            version: MEMORY_VERSION,
            files: remembered,
        },
    )
}
