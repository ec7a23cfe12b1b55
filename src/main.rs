//! The `dipolab` command.

/// The system's allocator gives large blocks back at once, and fetching them again takes up to half of a command's time.
#[cfg(not(target_arch = "wasm32"))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[cfg(not(target_arch = "wasm32"))]
fn main() -> std::process::ExitCode {
    dipolab::cli::main()
}

#[cfg(target_arch = "wasm32")]
fn main() {}
