//! Bytes to lines and cells with their places. Nothing here knows of Huffman.

mod builder;
mod delimited;
pub mod encoding;
pub mod files;
mod format;
mod html;
mod latex;
mod model;
mod notebook;
mod rtf;
mod submission;
mod text;
mod unread;

#[cfg(feature = "documents")]
mod docx;
#[cfg(feature = "documents")]
mod odf;
#[cfg(feature = "documents")]
mod package;
#[cfg(feature = "documents")]
mod pdf;
#[cfg(feature = "documents")]
mod watchdog;
#[cfg(feature = "documents")]
mod workbook;

pub use model::{Document, Line, Place, STRUCK, WALL};
pub use submission::read_each;
pub use unread::Unread;
