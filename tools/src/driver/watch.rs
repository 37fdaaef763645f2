//! Shows what the passes did: their warnings, dumps, times and statistics.

use std::fs;
use std::io::{ErrorKind, Write};
use std::ops::ControlFlow;
use std::time::Duration;

use fiplus_passes::{Dump, Observer, Report, Session, Step};

use super::source::path_of;
use crate::message::Format;
use crate::output::{cannot_write, write_file};
use crate::{Compiler, Failure, Message};

pub(super) struct Watcher<'a, 'w> {
    compiler: &'w Compiler,
    session: &'w Session<'a>,
    log: &'w mut dyn Write,
    rows: Vec<Row>,
    /// Why it interrupted the pipeline.
    failure: Option<Failure>,
}

struct Row {
    step: Step,
    time: Duration,
    size: usize,
    counters: Vec<(String, usize)>,
}

impl<'a> Observer<'a> for Watcher<'a, '_> {
    fn after(&mut self, report: Report<'a, '_>) -> ControlFlow<()> {
        let Report { step, output, time, counters, dump, .. } = report;
        let size = if self.compiler.flags.stats { output.size() } else { 0 };
        self.rows.push(Row { step: step.clone(), time, size, counters });
        self.failure = dump.and_then(|dump| self.dump(step, dump).err());
        if self.failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

impl<'a, 'w> Watcher<'a, 'w> {
    pub(super) fn new(compiler: &'w Compiler, session: &'w Session<'a>, log: &'w mut dyn Write) -> Self {
        Watcher { compiler, session, log, rows: Vec::new(), failure: None }
    }

    fn dump(&mut self, step: &Step, dump: Dump) -> Result<(), Failure> {
        let Step { number, label, pass, .. } = step;
        let text = match (dump, &self.compiler.flags.dump_dir) {
            (Dump::Unchanged, _) => format!("-- {number:02} {label} changed nothing\n"),
            (Dump::Text(text), None) => format!("-- {number:02} after {label} ({})\n{text}\n", step.output()),
            (Dump::Text(text), Some(folder)) => {
                fs::create_dir_all(folder)
                    .map_err(|error| cannot_write(&format!("in `{}`", folder.display()), &error))?;
                let inputs: Vec<_> =
                    self.session.cx.sources.files().iter().map(|file| path_of(&file.path)).collect();
                return write_file(
                    &folder.join(format!("{number:02}-{}.{}", pass.name, step.output())),
                    text,
                    &inputs,
                );
            }
        };
        match self.log.write_all(text.as_bytes()) {
            // That nobody reads on is no reason to withhold the result.
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(cannot_write("the dumps", &error)),
            _ => Ok(()),
        }
    }

    /// Writes the warnings and tables, which are wanted even when a pass has stopped the compilation.
    pub(super) fn finish(self) -> Result<(), Failure> {
        let warnings = self.session.take_warnings().into_iter();
        let warnings = warnings.map(|warning| Message::new(&self.session.cx.sources, warning));
        let warnings: Vec<_> = warnings.chain(self.idle_flag()).collect();
        let mut text = Format::chosen().render(&warnings, self.compiler.colour);
        if !warnings.is_empty() && Format::chosen() == Format::Human {
            text.push('\n');
        }
        text += &self.session.take_explanation();
        if self.compiler.flags.time_passes {
            text += &self.times();
        }
        if self.compiler.flags.stats {
            text += &self.statistics();
        }
        let _ = self.log.write_all(text.as_bytes());
        self.failure.map_or(Ok(()), Err)
    }

    /// Warns of a flag that only `saturate` heeds, if that does not run.
    fn idle_flag(&self) -> Option<Message> {
        let flags = &self.compiler.flags;
        let flag = (!flags.rules.is_empty()).then_some("--rules").or(flags.explain.then_some("--explain"))?;
        let is_idle = self.compiler.steps().iter().all(|step| step.pass.name != "saturate");
        is_idle.then(|| {
            Message::warning(format!("`{flag}` has no effect, since `saturate` does not run"))
                .note("it is a pass of -O1")
        })
    }

    fn label_width(&self) -> usize {
        self.rows.iter().map(|row| row.step.label.len()).fold("total".len(), usize::max)
    }

    fn times(&self) -> String {
        let width = self.label_width();
        let total: Duration = self.rows.iter().map(|row| row.time).sum();
        let cells = |name: &str, time: Duration| {
            let share = time.div_duration_f64(total.max(Duration::from_nanos(1)));
            format!("{name:width$} {:10.3} {:5.1}%\n", time.as_secs_f64() * 1e3, share * 1e2)
        };
        let mut table = format!("   {:width$} {:>10} {:>6}\n", "pass", "ms", "share");
        for row in &self.rows {
            table += &format!("{:02} {}", row.step.number, cells(&row.step.label, row.time));
        }
        format!("{table}   {}", cells("total", total))
    }

    fn statistics(&self) -> String {
        let width = self.label_width();
        let mut table = format!("   {:width$} {:7} {:>9} {:>9}\n", "pass", "IR", "nodes", "change");
        let mut before = 0;
        for Row { step, size, counters, .. } in &self.rows {
            table += &format!("{:02} {:width$} {:7} {size:9}", step.number, step.label, step.output());
            if step.input() == step.output() && *size != before {
                table += &format!(" {:+9}", *size as i64 - before as i64);
            }
            table.push('\n');
            table.extend(counters.iter().map(|(counter, total)| format!("     {counter}: {total}\n")));
            before = *size;
        }
        table
    }
}
