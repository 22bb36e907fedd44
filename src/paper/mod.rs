//! A picture to a page: its codes, its corners, and the page straightened. It knows nothing of marks.
//!
//! | File | Job |
//! | --- | --- |
//! | `layout` | where everything is printed on a sheet |
//! | `code` | what the QR codes in a page's corners say |
//! | `scan` | a PDF, TIFF, JPEG or PNG file to a grey picture of each page |
//! | `sighting` | a picture to the page that it shows, if its codes agree |
//! | `perspective` | from a place on the page to the same place in the picture |
//! | `ink` | whether a picture is blank, and how it looks in even light |

mod code;
mod ink;
pub mod layout;
mod perspective;
mod scan;
mod sighting;

pub use code::{Code, Corner, Stamp};
pub use scan::{OpenScan, Scan, ScanError, drawn};
pub use sighting::{Sighting, shown, sight};
