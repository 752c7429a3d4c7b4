//! The lane for open-ended work. Each job is a coroutine, and those on one thread take turns of a millisecond.
//! So a search meets its deadline however long the others run, and there is still only a thread for each core.

use std::cell::Cell;
use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Condvar, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use corosensei::stack::DefaultStack;
use corosensei::{Coroutine, CoroutineResult, Yielder};
use triprec_core::{Code, Error, Result, Scheduler};

use super::threads::{self, BACKGROUND_NICENESS, STACK_BYTES, THREADS};

const TURN: Duration = Duration::from_millis(1);
/// How long a thread rests when all of its jobs are waiting for their parts on other threads.
const REST: Duration = Duration::from_micros(50);
/// Each job holds its memory while it runs, so further ones wait.
const JOBS_A_THREAD: usize = 32;

/// Called with an error instead, if it cannot be started.
type Task = Box<dyn FnOnce(Result<()>) + Send>;

enum Pause {
    TurnIsOver,
    Waiting,
}

#[derive(Default)]
struct Board {
    jobs: VecDeque<(usize, Task)>,
    weight: usize,
    /// Parts of running jobs, with the thread that each is meant for.
    parts: Vec<(usize, Task)>,
    /// For each thread, the coroutines that it runs.
    loads: Vec<usize>,
}

static BOARD: LazyLock<(Mutex<Board>, Condvar)> = LazyLock::new(Default::default);

thread_local! {
    /// The running coroutine, and when its turn ends.
    static RUNNING: Cell<Option<(*const Yielder<(), Pause>, Instant)>> = const { Cell::new(None) };
    static THREAD: Cell<usize> = const { Cell::new(0) };
}

fn lock() -> MutexGuard<'static, Board> {
    BOARD.0.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn submit(weight: usize, job: impl FnOnce(Result<()>) + Send + 'static) {
    let mut board = lock();
    if let Err(error) = threads::ensure_room(board.weight, weight).and_then(|()| start_threads(&mut board)) {
        return job(Err(error));
    }
    board.weight += weight;
    board.jobs.push_back((weight, Box::new(job)));
    BOARD.1.notify_all();
}

fn start_threads(board: &mut Board) -> Result<()> {
    for thread in board.loads.len()..*THREADS {
        match threads::spawn("triprec-OpenEnded".into(), BACKGROUND_NICENESS, move || serve(thread)) {
            Ok(()) => board.loads.push(0),
            Err(error) if thread == 0 => return Err(error),
            Err(_) => break,
        }
    }
    Ok(())
}

impl Board {
    /// A new job goes to a thread that has least to do.
    fn next_task(&mut self, thread: usize) -> Option<Task> {
        if let Some(index) = self.parts.iter().position(|part| part.0 == thread) {
            return Some(self.parts.swap_remove(index).1);
        }
        let load = self.loads[thread];
        if load >= JOBS_A_THREAD || self.loads.iter().any(|&other| other < load) {
            return None;
        }
        let (weight, job) = self.jobs.pop_front()?;
        self.weight -= weight;
        Some(job)
    }
}

fn serve(thread: usize) {
    THREAD.set(thread);
    let mut running: VecDeque<Coroutine<(), Pause, ()>> = VecDeque::new();
    let mut idle_turns = 0;
    loop {
        let mut board = lock();
        board.loads[thread] = running.len();
        let mut task = board.next_task(thread);
        while task.is_none() && running.is_empty() {
            board = BOARD.1.wait(board).unwrap_or_else(PoisonError::into_inner);
            task = board.next_task(thread);
        }
        board.loads[thread] += usize::from(task.is_some());
        drop(board);

        // Every task gets a turn before any gets two, so that a stream of new ones starves none.
        running.extend(task.and_then(coroutine));
        let Some(mut next) = running.pop_front() else { continue };
        let result = next.resume(());
        RUNNING.set(None);
        idle_turns =
            if matches!(result, CoroutineResult::Yield(Pause::Waiting)) { idle_turns + 1 } else { 0 };
        if matches!(result, CoroutineResult::Yield(_)) {
            running.push_back(next);
        }
        if idle_turns > running.len() {
            std::thread::sleep(REST);
        }
    }
}

fn coroutine(task: Task) -> Option<Coroutine<(), Pause, ()>> {
    let Ok(stack) = DefaultStack::new(STACK_BYTES) else {
        task(Err(Error::new(Code::Overloaded, "The system has no memory to spare for another search.")));
        return None;
    };
    Some(Coroutine::with_stack(stack, move |yielder: &Yielder<(), Pause>, ()| {
        RUNNING.set(Some((yielder, Instant::now() + TURN)));
        task(Ok(()));
    }))
}

fn give_way(pause: Pause) {
    let Some((yielder, _)) = RUNNING.get() else { return };
    // SAFETY: `RUNNING` is only set while that coroutine runs, and its yielder lives as long as it does.
    unsafe { &*yielder }.suspend(pause);
    RUNNING.set(Some((yielder, Instant::now() + TURN)));
}

pub struct Timeshare;

impl Scheduler for Timeshare {
    fn pause(&self) {
        if RUNNING.get().is_some_and(|(_, turn_ends)| Instant::now() >= turn_ends) {
            give_way(Pause::TurnIsOver);
        }
    }

    /// This job's own thread, and those that have room for a part of it.
    fn width(&self) -> usize {
        1 + helpers(&lock()).count()
    }

    fn run(&self, parts: usize, part: &(dyn Fn(usize) + Sync)) {
        let (next, panic) = (AtomicUsize::new(0), Mutex::new(None));
        let work = || {
            let indices =
                std::iter::repeat_with(|| next.fetch_add(1, SeqCst)).take_while(|&index| index < parts);
            if let Err(caught) = catch_unwind(AssertUnwindSafe(|| indices.for_each(part))) {
                *panic.lock().unwrap_or_else(PoisonError::into_inner) = Some(caught);
            }
        };
        // SAFETY: every task uses `work` only while it counts as unfinished, and this call waits for them all.
        let shared = unsafe { std::mem::transmute::<&(dyn Fn() + Sync), &'static (dyn Fn() + Sync)>(&work) };
        let unfinished = Arc::new(AtomicUsize::new(0));
        let mut board = lock();
        for thread in helpers(&board).take(parts - 1).collect::<Vec<_>>() {
            let unfinished = unfinished.clone();
            unfinished.fetch_add(1, SeqCst);
            let task = move |started: Result<()>| {
                started.iter().for_each(|()| shared());
                unfinished.fetch_sub(1, SeqCst);
            };
            board.parts.push((thread, Box::new(task)));
        }
        drop(board);
        BOARD.1.notify_all();
        work();
        while unfinished.load(SeqCst) > 0 {
            give_way(Pause::Waiting);
        }
        if let Some(caught) = panic.into_inner().unwrap_or_else(PoisonError::into_inner) {
            resume_unwind(caught);
        }
    }
}

/// The other threads, as far as they are not crowded.
fn helpers(board: &Board) -> impl Iterator<Item = usize> {
    (0..board.loads.len()).filter(|&thread| thread != THREAD.get() && board.loads[thread] < JOBS_A_THREAD / 8)
}
