//! QuickJS, on a thread of its own with a large stack.

use std::time::Instant;

use rquickjs::{CatchResultExt, CaughtError, Context, Ctx, Function, Module, Runtime, qjs};

use super::{EngineError, Failure, Limits, Outcome, large_stack_size};

/// Leaves room for the C frames between two of QuickJS's checks.
const STACK_MARGIN: usize = 24 << 20;

pub(super) fn run(module: &str, limits: Limits, printed: &mut String) -> Result<Outcome, EngineError> {
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(large_stack_size());
        let thread = builder.spawn_scoped(scope, || run_here(module, limits, printed)).map_err(broken)?;
        thread.join().map_err(|_| broken("it panicked"))?
    })
}

fn run_here(module: &str, limits: Limits, printed: &mut String) -> Result<Outcome, EngineError> {
    let runtime = Runtime::new().map_err(broken)?;
    let context = Context::full(&runtime).map_err(broken)?;
    let stack = large_stack_size().saturating_sub(STACK_MARGIN).max(large_stack_size() / 2);
    // The safe setter switches the check off above 16 MiB.
    // SAFETY: the runtime is alive, and only this thread, whose stack is larger, uses it.
    unsafe { qjs::JS_SetMaxStackSize(context.get_runtime_ptr(), stack as _) };
    runtime.set_memory_limit(limits.heap_megabytes.saturating_mul(1 << 20));
    let started = Instant::now();
    let late = move || limits.time.is_some_and(|time| started.elapsed() > time);
    runtime.set_interrupt_handler(Some(Box::new(late)));

    context.with(|ctx| match show(&ctx, module).catch(&ctx) {
        Ok(text) => Ok(Ok(text)),
        Err(_) if late() => Ok(Err(Failure::OutOfTime)),
        Err(caught) => failure(caught, printed).map(Err),
    })
}

fn show(ctx: &Ctx<'_>, source: &str) -> rquickjs::Result<String> {
    let (module, loaded) = Module::declare(ctx.clone(), "program", source)?.eval()?;
    loaded.finish::<()>()?;
    module.get::<_, Function>("show")?.call(())
}

fn failure(caught: CaughtError<'_>, printed: &mut String) -> Result<Failure, EngineError> {
    match caught {
        CaughtError::Exception(exception) => {
            let name: String = exception.as_object().get("name").unwrap_or_default();
            *printed = exception.as_object().get("printed").unwrap_or_default();
            match exception.message() {
                Some(message) if !message.is_empty() => Failure::from_exception(&name, &message),
                // With no memory left, QuickJS cannot build the message, or even the exception.
                _ => Ok(Failure::OutOfMemory),
            }
        }
        CaughtError::Value(value) if value.is_null() => Ok(Failure::OutOfMemory),
        CaughtError::Error(rquickjs::Error::Allocation) => Ok(Failure::OutOfMemory),
        other => Err(EngineError::BadModule(other.to_string())),
    }
}

fn broken(why: impl std::fmt::Display) -> EngineError {
    EngineError::Broken(format!("the embedded engine could not run: {why}"))
}
