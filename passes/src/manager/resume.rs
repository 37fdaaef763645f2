//! Dumps as inputs: reading one, and finding the steps that it has yet to go through.

use fiplus_ir::source::FileId;
use fiplus_ir::syntax::dumped_ir;
use fiplus_ir::{Cx, Diagnostic, Span, core, cps, direct, kinded, object, surface};

use super::arrange::Point;
use super::{Form, Ir, Outcome, Pipeline, Program, Step};

impl<'a> Program<'a> {
    /// The verified program in a file that starts with the header of a dump. Any other file is a `Source`.
    pub fn read(cx: Cx<'a>, file: FileId) -> Outcome<Self> {
        let program = match dumped_ir(cx, file) {
            None => Ok(Program::Source(file)),
            Some(("surface", _)) => return surface::Program::parse(cx, file).map(Program::Surface),
            Some(("core", _)) => core::Program::parse(cx, file).map(Program::Core),
            Some(("direct", _)) => direct::Program::parse(cx, file).map(Program::Direct),
            Some(("kinded", _)) => kinded::Program::parse(cx, file).map(Program::Kinded),
            Some(("object", _)) => object::Program::parse(cx, file)
                .and_then(|program| program.verify(cx).map(|()| Program::Object(program))),
            Some((ir, _)) if let Some(stage) = cps::Stage::named(ir) => {
                cps::Program::parse(cx, file, stage).map(Program::Cps)
            }
            Some((ir, header)) => {
                Err(Diagnostic::error(header, format!("a dump of `{ir}` cannot be read back"))
                    .help("a dump of any earlier IR can"))
            }
        };
        program.map_err(|error| vec![error])
    }
}

impl Pipeline {
    /// The program in a dump, and the steps that remain for it. A pass on `surface` or `core` leaves alone a
    /// program that has none of its work left, so all of those on the dump's IR run. One on `object` runs if
    /// it takes the form that the program has by then.
    pub(super) fn resume<'a>(
        &self,
        cx: Cx<'a>,
        file: FileId,
        header: Span,
    ) -> Outcome<(Pipeline, Program<'a>)> {
        let program = Program::read(cx, file)?;
        let (ir, end) = (program.ir(), self.steps.last().map_or(Ir::Source, |step| step.output()));
        let form =
            if let Program::Object(program) = program { Some(Form::of(program.dialect)) } else { None };
        let (mut point, mut steps) = (Point::input(ir, form), Vec::new());
        for step in &self.steps {
            if point.suits(&step.pass) {
                point = point.after(&step.pass);
                steps.push(step.clone());
            } else if step.is_chosen {
                return Err(vec![Diagnostic::error(header, point.refusal(&step.pass, &[]))]);
            }
        }
        if steps.is_empty() && end != ir {
            let message = format!("this is a dump of `{ir}`, but the passes to run end earlier, in `{end}`");
            let help = format!("give the source, or a dump of `{end}`");
            return Err(vec![Diagnostic::error(header, message).help(help)]);
        }
        if let Some(first) = steps.first().filter(|step| step.is_chosen && step.output() != ir) {
            check_has_no_sugar(cx, program, first, header)?;
        }
        Ok((Pipeline { steps, ..self.clone() }, program))
    }

    /// Refuses source text if the first pass is one that the user chose to run on a dump.
    pub(super) fn check_takes_source(&self, file: FileId) -> Outcome<()> {
        let Some(step) = self.steps.first().filter(|step| step.is_chosen && step.input() != Ir::Source)
        else {
            return Ok(());
        };
        let message = Point::input(Ir::Source, None).refusal(&step.pass, &[]);
        let error = Diagnostic::error(Span { file, start: 0, end: 0 }, message);
        Err(vec![error.help("`--stop-after` with the pass before it makes a dump to give")])
    }
}

/// The pass that leaves an IR knows none of its sugar, and here no pass before it takes that out.
fn check_has_no_sugar<'a>(cx: Cx<'a>, program: Program<'a>, step: &Step, header: Span) -> Outcome<()> {
    let fault = match program {
        Program::Surface(program) => {
            surface::Program { sugar: &[], ..program }.verify(cx).err().map(|it| it.span())
        }
        Program::Core(program) if program.sugar.contains(core::Form::ImplicitLaziness) => Some(header),
        Program::Core(program) => {
            core::Program { sugar: core::Forms::NONE, ..program }.verify(cx).err().map(|it| it.span())
        }
        _ => None,
    };
    let Some(span) = fault else { return Ok(()) };
    let (name, ir) = (step.pass.name, step.input());
    let error = Diagnostic::error(
        span,
        format!("the pass `{name}` takes {ir} without sugar, but this dump has some"),
    );
    Err(vec![error.help(format!("`--stop-after {name}` runs the passes that remove it first"))])
}
