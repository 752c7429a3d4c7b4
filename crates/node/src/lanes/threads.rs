//! Starting threads, at a priority below the event loop's, and the limit on waiting work.

use std::sync::LazyLock;

use triprec_core::{Code, Error, Result, ensure};

pub const STACK_BYTES: usize = 16 << 20;
/// The event loop has every request to serve, so it goes first when the cores are full.
pub const SEARCH_NICENESS: i32 = 5;
pub const BACKGROUND_NICENESS: i32 = 10;
const DEFAULT_MOST_WAITING: usize = 10_000;

static MOST_WAITING: LazyLock<usize> = LazyLock::new(|| {
    std::env::var("TRIPREC_MAX_QUEUE").ok().and_then(|text| text.parse().ok()).unwrap_or(DEFAULT_MOST_WAITING)
});

/// Sets up rayon's global pool, which is private to this addon, by way of the first read of its size.
pub static THREADS: LazyLock<usize> = LazyLock::new(|| {
    let builder = rayon::ThreadPoolBuilder::new().start_handler(|_| lower_priority(SEARCH_NICENESS));
    builder.build_global().map_or(1, |()| rayon::current_num_threads())
});

pub fn ensure_room(waiting: usize, weight: usize) -> Result<()> {
    ensure!(
        waiting == 0 || waiting + weight <= *MOST_WAITING,
        Overloaded,
        "Too much work is waiting. Try again shortly, or send queries together with recommendMany."
    );
    Ok(())
}

pub fn spawn(name: String, niceness: i32, serve: impl FnOnce() + Send + 'static) -> Result<()> {
    let start = move || {
        lower_priority(niceness);
        serve();
    };
    std::thread::Builder::new().name(name).stack_size(STACK_BYTES).spawn(start).map(drop).map_err(no_thread)
}

pub fn pool(niceness: i32) -> Result<rayon::ThreadPool> {
    let builder = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES);
    builder.start_handler(move |_| lower_priority(niceness)).build().map_err(no_thread)
}

fn no_thread(error: impl std::fmt::Display) -> Error {
    Error::new(Code::Overloaded, format!("The system has no thread to spare: {error}."))
}

/// Only on Linux does a priority belong to one thread.
fn lower_priority(niceness: i32) {
    #[cfg(target_os = "linux")]
    // SAFETY: all zeros is a valid `sched_param`, and a failure leaves the priority as it was.
    unsafe {
        libc::nice(niceness);
        // A batch thread does not push aside the thread that wakes it.
        libc::sched_setscheduler(0, libc::SCHED_BATCH, &std::mem::zeroed());
    }
    #[cfg(not(target_os = "linux"))]
    let _ = niceness;
}
