//! Work on paper: which pages there are, and whose each is.
//!
//! | File | Job |
//! | --- | --- |
//! | `stamper` | the digests in a sheet's codes, and from those back to a student |
//! | `sorting` | files to pages, on all cores, and the memory of that |
//! | `page` | one page, what was printed on it, and who holds it |
//! | `choices` | the pages that a person gave to a student or set aside |
//! | `stack` | a scanned stack to a row for each student |
//! | `photos` | photos of our sheets inside a download |

mod choices;
mod page;
pub mod photos;
mod sorting;
pub mod stack;
mod stamper;

pub use choices::Choices;
pub use page::{Holder, Page, Print};
pub use sorting::{Measured, Memory, measure, sort};
pub use stamper::Stamper;
