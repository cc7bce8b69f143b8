//! The `igusa` command.

fn main() -> std::process::ExitCode {
    igusa::command_line()
}
