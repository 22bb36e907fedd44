//! Values to text. `view` lays each result out as a [`Page`], and a file per format writes it.

#[cfg(feature = "cli")]
pub mod csv;
pub mod dot;
#[cfg(feature = "cli")]
pub mod feedback;
#[cfg(feature = "cli")]
pub mod github;
#[cfg(feature = "cli")]
pub mod graders;
mod handout;
mod html;
#[cfg(feature = "cli")]
pub mod json;
#[cfg(feature = "cli")]
pub mod junit;
mod latex;
mod markdown;
mod page;
pub mod safe;
#[cfg(feature = "cli")]
pub mod sheet;
#[cfg(feature = "cli")]
pub mod staff_report;
pub mod svg;
#[cfg(feature = "cli")]
mod terminal;
pub mod view;

pub use page::{Block, Page};
#[cfg(feature = "cli")]
pub use terminal::Screen;
