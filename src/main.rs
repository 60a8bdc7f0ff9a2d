//! The `vdl-basic` command.

fn main() -> std::process::ExitCode {
    vdl_basic::cli::main()
}
