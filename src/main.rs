//! The `poncelet` program.

fn main() -> std::process::ExitCode {
    poncelet::command_line()
}
