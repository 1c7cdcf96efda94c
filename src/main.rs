use std::process::ExitCode;

/// A build makes millions of small allocations on several threads.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    el_eiffel::run(std::env::args_os())
}
