//! The `dipolab` command.

#[cfg(not(target_arch = "wasm32"))]
fn main() -> std::process::ExitCode {
    dipolab::cli::main()
}

#[cfg(target_arch = "wasm32")]
fn main() {}
