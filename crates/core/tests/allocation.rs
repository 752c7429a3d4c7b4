//! The inner loop of ALNS allocates nothing.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use triprec_core::Control;
use triprec_core::search::{SearchOptions, Solver, solve};
use triprec_core::testing::scattered_problem;

static ALLOCATIONS: AtomicUsize = AtomicUsize::new(0);

struct Counting;

// SAFETY: both calls go to the system allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.fetch_add(1, Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn a_thousand_more_iterations_allocate_no_more() {
    let problem = scattered_problem(60, 2, 200.0);
    let allocations = |effort: f64| {
        let before = ALLOCATIONS.load(Relaxed);
        solve(
            &problem,
            &SearchOptions { solver: Solver::Alns, effort, ..SearchOptions::default() },
            &Control::default(),
        )
        .unwrap();
        ALLOCATIONS.load(Relaxed) - before
    };
    // Both efforts make one wave, and the larger one has over twice the iterations.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    pool.install(|| assert!(allocations(0.24) <= allocations(0.05) + 10));
}
