//! `huffcost review`: mark, in a browser, those who need a person.

use clap::Args;

use super::{
    console::Console,
    failure::{Exit, Failure, Outcome},
    grade::GradeArgs,
    remembered,
    results::Results,
};
use crate::{class::Keep, review::Server};

#[derive(Args)]
pub struct ReviewArgs {
    /// Print the page's address, and do not open it
    #[arg(long)]
    no_open: bool,
    #[command(flatten)]
    grade: GradeArgs,
}

pub fn run(args: &ReviewArgs, console: &mut Console<'_>) -> Outcome {
    let class = remembered::complete(args.grade.class.clone())?;
    if class.decisions_file().is_none() {
        return Err(Failure::usage(
            "review needs a place for your decisions. Give --out DIR, as for grade",
        ));
    }
    let results = Results::new(class, Keep::Rows, console)?;
    let failed = |error| Failure::usage(format!("the page could not be served: {error}"));
    let server = Server::start(results).map_err(failed)?;
    console.print(server.address() + "\n")?;
    console.note("each decision is saved as you make it. Ctrl-C stops");
    if !args.no_open && open::that_detached(server.address()).is_err() {
        console.note("no browser could be opened. Open the address above in one");
    }
    server.wait().map_err(failed)?;
    Ok(Exit::Done)
}
