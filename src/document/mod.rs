//! Bytes to lines and cells with their places. Nothing here knows of Huffman.

pub mod archive;
mod budget;
mod builder;
mod css;
mod data;
mod delimited;
pub mod encoding;
pub mod files;
mod format;
mod html;
mod latex;
mod look;
mod model;
mod notebook;
mod rtf;
mod sight;
mod spot;
mod struck;
mod submission;
#[cfg(test)]
mod tests;
mod text;
mod unread;

#[cfg(feature = "documents")]
mod docx;
#[cfg(feature = "documents")]
mod formulas;
#[cfg(feature = "documents")]
mod odf;
#[cfg(feature = "documents")]
mod package;
#[cfg(feature = "documents")]
mod pdf;
#[cfg(feature = "documents")]
mod sheet;
#[cfg(feature = "documents")]
mod watchdog;
#[cfg(feature = "documents")]
mod xls;
#[cfg(feature = "documents")]
mod xlsx;

pub use format::{has_pdf_end, pdf_start};
pub use model::{COVERED, Document, Line, Place, UNKNOWN, WALL};
#[cfg(feature = "documents")]
pub use pdf::undrawn_text;
pub use spot::Spot;
pub use submission::read_each;
#[cfg(feature = "cli")]
pub use submission::read_lines;
pub use unread::Unread;
