//! The `pathshop` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    // The shells of Windows leave wildcards such as `*.csv` to the program, and `wild` expands them there.
    ExitCode::from(pathshop_command::run(wild::args_os().skip(1)))
}
