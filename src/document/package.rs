//! A zip of XML parts, as Word, Excel and OpenDocument files are.

use std::{
    collections::HashMap,
    io::{BufRead, BufReader, Cursor, Read},
    sync::Arc,
};

use quick_xml::{
    Reader, XmlVersion,
    escape::resolve_predefined_entity,
    events::{BytesStart, Event},
};
use zip::ZipArchive;

use super::{
    archive::{open_entry, part_key, zip_fault},
    budget::Budget,
    encoding,
    sight::Colour,
    unread::Unread,
};
use crate::limits;

const DAMAGED: Unread = Unread::Damaged("document");

pub struct Package {
    archive: ZipArchive<Cursor<Arc<[u8]>>>,
    /// Each entry's index, by its [`part_key`].
    parts: HashMap<String, usize>,
}

/// One part's link to another.
pub struct Related {
    pub id: String,
    /// The last word of its type, such as "styles".
    pub kind: String,
    pub part: String,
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
        Some(
            found
                .normalized_value(XmlVersion::Implicit1_0)
                .ok()?
                .into_owned(),
        )
    }

    pub fn number(&self, name: &str) -> Option<usize> {
        self.get(name)?.parse().ok()
    }

    pub fn decimal(&self, name: &str) -> Option<f64> {
        self.get(name)?.parse().ok()
    }

    pub fn colour(&self, name: &str) -> Option<Colour> {
        self.get(name).map(|colour| Colour::parse(&colour))
    }

    pub fn count(&self, name: &str) -> usize {
        self.number(name).unwrap_or(1)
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
        let archive = ZipArchive::new(Cursor::new(bytes)).map_err(zip_fault)?;
        let mut parts = HashMap::new();
        for index in 0..archive.len() {
            let entry = archive.by_index_data(index).map_err(zip_fault)?;
            budget.unpack(entry.size())?;
            if entry.size() > 0 && parts.insert(part_key(entry.name_raw()), index).is_some() {
                return Err(Unread::NamedTwice);
            }
        }
        Ok(Self { archive, parts })
    }

    pub fn has(&self, part: &str) -> bool {
        self.parts.contains_key(&part_key(part.as_bytes()))
    }

    /// The links from a part, or with "" from the package itself.
    pub fn related(&self, from: &str) -> Result<Vec<Related>, Unread> {
        let (folder, name) = from.split_at(from.rfind('/').map_or(0, |at| at + 1));
        let (list, mut related) = (format!("{folder}_rels/{name}.rels"), Vec::new());
        if self.has(&list) {
            self.walk(&list, |node| {
                if let Node::Open("Relationship", link) = node {
                    let [id, kind, target] =
                        ["Id", "Type", "Target"].map(|name| link.get(name).unwrap_or_default());
                    let mut path: Vec<&str> = if target.starts_with('/') {
                        Vec::new()
                    } else {
                        folder.split_terminator('/').collect()
                    };
                    for step in target.split('/').filter(|step| !matches!(*step, "" | ".")) {
                        match step {
                            ".." => _ = path.pop(),
                            _ => path.push(step),
                        }
                    }
                    related.push(Related {
                        id,
                        kind: kind.rsplit('/').next().unwrap_or("").to_owned(),
                        part: path.join("/"),
                    });
                }
                if related.len() > limits::CLASS_FILES {
                    Err(Unread::TooManyItems)
                } else {
                    Ok(Inside::Read)
                }
            })?;
        }
        Ok(related)
    }

    /// An Office file's main part, and the name of its root element.
    pub fn main_part(&self) -> Result<(String, String), Unread> {
        let linked = self
            .related("")?
            .into_iter()
            .find(|link| link.kind == "officeDocument")
            .map(|link| link.part);
        let usual = ["word/document.xml", "xl/workbook.xml"]
            .into_iter()
            .find(|part| self.has(part));
        let (part, mut root) = (
            linked.or(usual.map(str::to_owned)).ok_or(DAMAGED)?,
            String::new(),
        );
        if !part.ends_with(".bin") {
            self.walk(&part, |node| {
                if let Node::Open(name, _) = node {
                    name.clone_into(&mut root);
                }
                Ok(Inside::Skip)
            })?;
        }
        Ok((part, root))
    }

    /// Streams one part. The size that the zip declares is the most that is read.
    pub fn walk(
        &self,
        part: &str,
        mut visit: impl FnMut(Node<'_>) -> Result<Inside, Unread>,
    ) -> Result<(), Unread> {
        let mut archive = self.archive.clone();
        let index = self.parts.get(&part_key(part.as_bytes())).ok_or(DAMAGED)?;
        let entry = open_entry(&mut archive, *index)?;
        let size = entry.size();
        let mut source: Box<dyn BufRead> = Box::new(BufReader::new(entry.take(size)));
        if let [0xFF | 0xFE | 0, ..] | [b'<', 0, ..] = source.fill_buf().map_err(|_| DAMAGED)? {
            let mut wide = Vec::new();
            source
                .take(limits::FILE_BYTES as u64)
                .read_to_end(&mut wide)
                .map_err(|_| DAMAGED)?;
            source = Box::new(Cursor::new(
                encoding::decode(&wide).ok_or(DAMAGED)?.into_owned(),
            ));
        }
        let mut reader = Reader::from_reader(source);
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
                        && visit(Node::Open(start.local_name().as_ref(), Attributes(start)))?
                            == Inside::Skip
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
                    let character = name
                        .resolve_char_ref()
                        .map_err(|_| DAMAGED)?
                        .map(String::from);
                    visit(Node::Text(
                        character
                            .as_deref()
                            .or_else(|| resolve_predefined_entity(name))
                            .ok_or(DAMAGED)?,
                    ))?;
                }
                _ => {}
            }
        }
    }
}
