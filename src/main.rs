//! The `huffcost` command.

use std::{
    env,
    io::{self, IsTerminal},
    process::ExitCode,
};

use huffcost::cli::{self, Console};

fn main() -> ExitCode {
    let (mut stdin, mut stdout, mut stderr) =
        (io::stdin().lock(), io::stdout().lock(), io::stderr());
    let terminals = [
        stdin.is_terminal(),
        stdout.is_terminal(),
        stderr.is_terminal(),
    ];
    cli::run(
        env::args_os(),
        &mut Console::new(&mut stdin, &mut stdout, &mut stderr, terminals),
    )
    .into()
}
