//! What ends with a JavaScript environment: the main thread's, or a worker's that is terminated.

use std::cell::RefCell;
use std::ptr::null_mut;

use napi::{Env, sys};
use napi_derive::napi;
use triprec_core::Control;

use crate::values::Whole;

#[derive(Default)]
struct Belongings {
    control: Control,
    children: Vec<usize>,
}

thread_local! {
    /// Each environment has a thread of its own.
    static BELONGINGS: RefCell<Option<Belongings>> = const { RefCell::new(None) };
}

fn with_belongings<T>(env: &Env, work: impl FnOnce(&mut Belongings) -> T) -> T {
    let first = || {
        // Without the hook, work only outlives its worker.
        let _ = env.add_env_cleanup_hook((), |()| clean_up());
        Belongings::default()
    };
    BELONGINGS.with_borrow_mut(|belongings| work(belongings.get_or_insert_with(first)))
}

fn clean_up() {
    if let Some(Belongings { control, children }) = BELONGINGS.take() {
        control.cancel();
        children.into_iter().for_each(end_child);
    }
}

/// Cancelled when the environment ends.
pub fn control(env: &Env) -> Control {
    with_belongings(env, |belongings| belongings.control.clone())
}

/// Whether the environment can no longer run JavaScript. Any call that might run some then fails.
pub fn is_ending(env: &Env) -> bool {
    let (mut value, mut converted) = (null_mut(), null_mut());
    // SAFETY: this is the environment's own thread, and `value` is set before it is read.
    unsafe {
        sys::napi_get_undefined(env.raw(), &mut value) != sys::Status::napi_ok
            || sys::napi_coerce_to_bool(env.raw(), value, &mut converted) != sys::Status::napi_ok
    }
}

/// Has this child process killed and reaped if the calling thread ends first. Node leaves a worker's as a zombie.
#[napi]
pub fn adopt_child(env: &Env, pid: Whole) {
    with_belongings(env, |belongings| belongings.children.push(pid.0));
}

/// Undoes `adoptChild`, for a child that has exited.
#[napi]
pub fn release_child(env: &Env, pid: Whole) {
    with_belongings(env, |belongings| belongings.children.retain(|&child| child != pid.0));
}

fn end_child(pid: usize) {
    #[cfg(unix)]
    if let Ok(pid @ 1..) = libc::pid_t::try_from(pid) {
        // SAFETY: these calls take plain numbers. The first gives 0 only for a running child of this process.
        unsafe {
            if libc::waitpid(pid, null_mut(), libc::WNOHANG) == 0 && libc::kill(pid, libc::SIGKILL) == 0 {
                libc::waitpid(pid, null_mut(), 0);
            }
        }
    }
    #[cfg(not(unix))]
    let _ = pid;
}
