//! The `huffcost` command.

use std::{
    env,
    io::{self, IsTerminal},
    panic,
    process::ExitCode,
};

use huffcost::cli::{self, Console};

fn main() -> ExitCode {
    // Every panic is caught and reported in words: as an unreadable file, or as an error.
    panic::set_hook(Box::new(|_| {}));
    let (mut stdin, mut stdout, mut stderr) = (io::stdin().lock(), io::stdout().lock(), io::stderr());
    let terminals = [stdin.is_terminal(), stdout.is_terminal(), stderr.is_terminal()];
    cli::run(env::args_os(), &mut Console::new(&mut stdin, &mut stdout, &mut stderr, terminals)).into()
}
