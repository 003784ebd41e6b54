//! The `lexparse` command.

fn main() -> std::process::ExitCode {
    lexparse_cli::run()
}
