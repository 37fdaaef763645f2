//! What stops a program that runs away.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::{Failure, Result};

const STACK_BYTES: usize = 512 << 20;
const HEAP_BYTES: usize = 1 << 30;
const STEPS_BETWEEN_CLOCK_READS: u64 = 1 << 14;

/// How long a program may run. The default is for ever.
#[derive(Clone, Copy, Debug, Default)]
pub struct Budget {
    fuel: Option<u64>,
    time: Option<Duration>,
    stop: Option<&'static AtomicBool>,
}

impl Budget {
    /// A step is one expression, cast or printed value. Unlike time, fuel runs out alike on every machine.
    pub fn fuel(self, steps: u64) -> Self {
        Budget { fuel: Some(steps), ..self }
    }

    pub fn time(self, time: Duration) -> Self {
        Budget { time: Some(time), ..self }
    }

    /// Runs out as soon as `stop` is set.
    pub fn until(self, stop: &'static AtomicBool) -> Self {
        Budget { stop: Some(stop), ..self }
    }
}

pub(crate) struct Meter {
    budget: Budget,
    steps: Cell<u64>,
    started: Instant,
    stack_base: usize,
}

impl Meter {
    pub fn start(budget: Budget) -> Self {
        Meter { budget, steps: Cell::new(0), started: Instant::now(), stack_base: stack_address() }
    }

    /// Every loop and recursion of an evaluator passes through here, with the memory that it has in use.
    pub fn tick(&self, heap_bytes: usize) -> Result<()> {
        let Meter { budget, steps, started, stack_base } = self;
        steps.set(steps.get() + 1);
        let is_late = |time| steps.get() % STEPS_BETWEEN_CLOCK_READS == 0 && started.elapsed() > time;
        let is_stopped = budget.stop.is_some_and(|stop| stop.load(Ordering::Relaxed));
        if is_stopped
            || budget.fuel.is_some_and(|fuel| steps.get() > fuel)
            || budget.time.is_some_and(is_late)
        {
            return Err(Failure::OutOfTime);
        }
        if stack_base.abs_diff(stack_address()) > STACK_BYTES {
            return Err(Failure::OutOfStack);
        }
        afford(heap_bytes)
    }
}

pub(crate) fn afford(heap_bytes: usize) -> Result<()> {
    if heap_bytes > HEAP_BYTES { Err(Failure::OutOfMemory) } else { Ok(()) }
}

fn stack_address() -> usize {
    let local = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}
