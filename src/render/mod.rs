//! Values to text. `view` lays each result out as a [`Page`], and a file per format writes it.

pub mod csv;
pub mod dot;
pub mod github;
pub mod graders;
mod handout;
mod html;
pub mod json;
pub mod junit;
mod latex;
mod markdown;
mod page;
pub mod safe;
pub mod sheet;
pub mod staff_report;
pub mod svg;
mod terminal;
pub mod view;

pub use page::{Block, Page};
pub use terminal::Screen;
