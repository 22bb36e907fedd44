//! A local page on which a person marks what the program could not.

mod exhibit;
mod form;
mod paper;
mod server;
mod session;

pub use server::Server;
pub use session::{Class, NotSaved};
