//! The `throng` program.

#![cfg_attr(feature = "windowed", windows_subsystem = "windows")]

fn main() -> std::process::ExitCode {
    throng::main()
}
