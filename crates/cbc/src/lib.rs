//! Links CBC, and keeps its hands off the host's signal handlers.

use std::ffi::c_int;

use cbc_src as _;

/// Stands in for C's `signal` inside CBC (see `.cargo/config.toml`). CBC would swallow Ctrl-C while it
/// solves, and then put the host's handler back without its flags.
#[unsafe(no_mangle)]
extern "C" fn triprec_keep_signal_handler(_signal: c_int, _handler: usize) -> usize {
    0
}
