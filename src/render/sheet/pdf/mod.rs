//! PDF, in a font that every viewer has.

mod canvas;
mod flow;
mod printed;

pub use canvas::can_print;
pub use flow::write_page;
pub use printed::{Printed, Use, write_sheets};
