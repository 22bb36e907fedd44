//! A zip of XML parts, as Word, Excel and OpenDocument files are.

use std::{
    io::{BufReader, Cursor, Read},
    sync::Arc,
};

use quick_xml::{
    Reader, XmlVersion,
    escape::resolve_predefined_entity,
    events::{BytesStart, Event},
};
use zip::ZipArchive;

use super::{Unread, files::zip_fault, submission::Budget};
use crate::limits;

const DAMAGED: Unread = Unread::Damaged("document");

pub struct Package {
    pub bytes: Arc<[u8]>,
    archive: ZipArchive<Cursor<Arc<[u8]>>>,
}

/// Names are given without their namespace prefix.
pub enum Node<'a> {
    Open(&'a str, Attributes<'a>),
    Close(&'a str),
    Text(&'a str),
}

pub struct Attributes<'a>(&'a BytesStart<'a>);

impl Attributes<'_> {
    pub fn get(&self, name: &str) -> Option<String> {
        let found = self
            .0
            .attributes()
            .with_checks(false)
            .flatten()
            .find(|attribute| attribute.key.local_name().as_ref() == name)?;
        Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
    }

    pub fn count(&self, name: &str) -> usize {
        self.get(name).and_then(|value| value.parse().ok()).unwrap_or(1)
    }
}

/// What to do with the inside of an element that has just opened.
#[derive(PartialEq)]
pub enum Inside {
    Read,
    Skip,
}

impl Package {
    pub fn open(bytes: Vec<u8>, budget: &mut Budget) -> Result<Self, Unread> {
        let bytes: Arc<[u8]> = bytes.into();
        let archive = ZipArchive::new(Cursor::new(bytes.clone())).map_err(zip_fault)?;
        for index in 0..archive.len() {
            budget.unpack(archive.by_index_data(index).map_err(zip_fault)?.size())?;
        }
        Ok(Self { bytes, archive })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.archive.file_names_raw().filter_map(|name| str::from_utf8(name).ok())
    }

    /// Streams one part. The size that the zip declares is the most that is read.
    pub fn walk(
        &self,
        part: &str,
        mut visit: impl FnMut(Node<'_>) -> Result<Inside, Unread>,
    ) -> Result<(), Unread> {
        let mut archive = self.archive.clone();
        let entry = archive.by_name(part).map_err(zip_fault)?;
        let size = entry.size();
        let mut reader = Reader::from_reader(BufReader::new(entry.take(size)));
        reader.config_mut().expand_empty_elements = true;
        let mut buffer = Vec::new();
        let mut depth = 0;
        let mut skipping_from = None;
        loop {
            buffer.clear();
            let event = reader.read_event_into(&mut buffer).map_err(|_| DAMAGED)?;
            match &event {
                Event::Eof => return if depth == 0 { Ok(()) } else { Err(DAMAGED) },
                Event::Start(_) if depth >= limits::NESTING => return Err(Unread::TooDeep),
                Event::Start(start) => {
                    if skipping_from.is_none()
                        && visit(Node::Open(start.local_name().as_ref(), Attributes(start)))? == Inside::Skip
                    {
                        skipping_from = Some(depth);
                    }
                    depth += 1;
                }
                Event::End(end) => {
                    depth = depth.checked_sub(1).ok_or(DAMAGED)?;
                    if skipping_from.is_none() {
                        visit(Node::Close(end.local_name().as_ref()))?;
                    }
                    skipping_from = skipping_from.filter(|&from| from < depth);
                }
                _ if skipping_from.is_some() => {}
                Event::Text(text) => _ = visit(Node::Text(text))?,
                Event::CData(text) => _ = visit(Node::Text(text))?,
                Event::GeneralRef(name) => {
                    let character = name.resolve_char_ref().map_err(|_| DAMAGED)?.map(String::from);
                    visit(Node::Text(
                        character.as_deref().or_else(|| resolve_predefined_entity(name)).ok_or(DAMAGED)?,
                    ))?;
                }
                _ => {}
            }
        }
    }
}
