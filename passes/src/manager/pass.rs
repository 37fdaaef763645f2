//! The declaration of a pass.

use fiplus_ir::source::FileId;
use fiplus_ir::{Diagnostic, core, cps, direct, js, kinded, object, surface};

use super::{Form, Ir, Program, Session};

/// What a pass that may reject the program gives.
pub type Outcome<T> = Result<T, Vec<Diagnostic>>;

/// A pass's function, by the IRs that it takes and gives.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Transform {
    Parse(for<'a> fn(&Session<'a>, FileId) -> Outcome<surface::Program<'a>>),
    Surface(for<'a> fn(&Session<'a>, surface::Program<'a>) -> Outcome<surface::Program<'a>>),
    Check(for<'a> fn(&Session<'a>, surface::Program<'a>) -> Outcome<core::Program<'a>>),
    Core(for<'a> fn(&Session<'a>, core::Program<'a>) -> core::Program<'a>),
    Lower(for<'a> fn(&Session<'a>, core::Program<'a>) -> object::Program<'a>),
    Infer(for<'a> fn(&Session<'a>, FileId) -> Outcome<kinded::Program<'a>>),
    Kinded(for<'a> fn(&Session<'a>, kinded::Program<'a>) -> kinded::Program<'a>),
    Specialize(for<'a> fn(&Session<'a>, kinded::Program<'a>) -> object::Program<'a>),
    Object(for<'a> fn(&Session<'a>, object::Program<'a>) -> object::Program<'a>),
    Emit(for<'a> fn(&Session<'a>, object::Program<'a>) -> js::Program<'a>),
    Elaborate(for<'a> fn(&Session<'a>, FileId) -> Outcome<direct::Program<'a>>),
    Pairs(for<'a> fn(&Session<'a>, core::Program<'a>) -> direct::Program<'a>),
    Direct(for<'a> fn(&Session<'a>, direct::Program<'a>) -> direct::Program<'a>),
    Untype(for<'a> fn(&Session<'a>, direct::Program<'a>) -> js::Program<'a>),
    Convert(for<'a> fn(&Session<'a>, direct::Program<'a>) -> cps::Program<'a>),
    /// From the first stage to the second.
    Cps(cps::Stage, cps::Stage, for<'a> fn(&Session<'a>, cps::Program<'a>) -> cps::Program<'a>),
    Trampoline(for<'a> fn(&Session<'a>, cps::Program<'a>) -> js::Program<'a>),
    Js(for<'a> fn(&Session<'a>, js::Program<'a>) -> js::Program<'a>),
}

impl Transform {
    /// The IR that it takes, and the one that it gives.
    pub fn signature(self) -> (Ir, Ir) {
        match self {
            Transform::Parse(_) => (Ir::Source, Ir::Surface),
            Transform::Surface(_) => (Ir::Surface, Ir::Surface),
            Transform::Check(_) => (Ir::Surface, Ir::Core),
            Transform::Core(_) => (Ir::Core, Ir::Core),
            Transform::Lower(_) => (Ir::Core, Ir::Object),
            Transform::Infer(_) => (Ir::Source, Ir::Kinded),
            Transform::Kinded(_) => (Ir::Kinded, Ir::Kinded),
            Transform::Specialize(_) => (Ir::Kinded, Ir::Object),
            Transform::Object(_) => (Ir::Object, Ir::Object),
            Transform::Emit(_) => (Ir::Object, Ir::Js),
            Transform::Elaborate(_) => (Ir::Source, Ir::Direct),
            Transform::Pairs(_) => (Ir::Core, Ir::Direct),
            Transform::Direct(_) => (Ir::Direct, Ir::Direct),
            Transform::Untype(_) => (Ir::Direct, Ir::Js),
            Transform::Convert(_) => (Ir::Direct, Ir::Cps),
            Transform::Cps(takes, gives, _) => (takes.into(), gives.into()),
            Transform::Trampoline(_) => (Ir::Cps, Ir::Js),
            Transform::Js(_) => (Ir::Js, Ir::Js),
        }
    }

    /// `None` if the program is in another IR than the one that it takes.
    pub(super) fn apply<'a>(
        self,
        session: &Session<'a>,
        program: Program<'a>,
    ) -> Option<Outcome<Program<'a>>> {
        Some(match (self, program) {
            _ if program.ir() != self.signature().0 => return None,
            (Transform::Parse(pass), Program::Source(input)) => pass(session, input).map(Program::Surface),
            (Transform::Surface(pass), Program::Surface(input)) => pass(session, input).map(Program::Surface),
            (Transform::Check(pass), Program::Surface(input)) => pass(session, input).map(Program::Core),
            (Transform::Core(pass), Program::Core(input)) => Ok(Program::Core(pass(session, input))),
            (Transform::Lower(pass), Program::Core(input)) => Ok(Program::Object(pass(session, input))),
            (Transform::Infer(pass), Program::Source(input)) => pass(session, input).map(Program::Kinded),
            (Transform::Kinded(pass), Program::Kinded(input)) => Ok(Program::Kinded(pass(session, input))),
            (Transform::Specialize(pass), Program::Kinded(input)) => {
                Ok(Program::Object(pass(session, input)))
            }
            (Transform::Object(pass), Program::Object(input)) => Ok(Program::Object(pass(session, input))),
            (Transform::Emit(pass), Program::Object(input)) => Ok(Program::Js(pass(session, input))),
            (Transform::Elaborate(pass), Program::Source(input)) => pass(session, input).map(Program::Direct),
            (Transform::Pairs(pass), Program::Core(input)) => Ok(Program::Direct(pass(session, input))),
            (Transform::Direct(pass), Program::Direct(input)) => Ok(Program::Direct(pass(session, input))),
            (Transform::Untype(pass), Program::Direct(input)) => Ok(Program::Js(pass(session, input))),
            (Transform::Convert(pass), Program::Direct(input)) => Ok(Program::Cps(pass(session, input))),
            (Transform::Cps(.., pass), Program::Cps(input)) => Ok(Program::Cps(pass(session, input))),
            (Transform::Trampoline(pass), Program::Cps(input)) => Ok(Program::Js(pass(session, input))),
            (Transform::Js(pass), Program::Js(input)) => Ok(Program::Js(pass(session, input))),
            _ => return None,
        })
    }
}

/// One step of the compiler.
#[derive(Clone, Copy)]
#[non_exhaustive]
#[warn(missing_docs)]
pub struct Pass {
    /// As flags and `fiplus passes` spell it.
    pub name: &'static str,
    /// One line for `fiplus passes`.
    pub summary: &'static str,
    #[doc(hidden)]
    pub transform: Transform,
    /// Whether the program compiles without it, so that it can be disabled.
    #[doc(hidden)]
    pub optional: bool,
    /// The pass that it was to go next to, if the schedule has none of that name.
    pub(super) missing_neighbour: Option<&'static str>,
    /// The forms of `object` that it works on; if empty, any.
    pub(super) takes: &'static [Form],
    /// The form of its output, if that is not the input's.
    pub(super) gives: Option<Form>,
}

#[warn(missing_docs)]
impl Pass {
    /// A pass that no program compiles without.
    #[doc(hidden)]
    pub const fn new(name: &'static str, summary: &'static str, transform: Transform) -> Self {
        Pass { name, summary, transform, optional: false, missing_neighbour: None, takes: &[], gives: None }
    }

    /// A pass from `core` to `core`. Flags such as `--dump-ir` take its name, and `fiplus passes` shows its summary.
    pub const fn on_core(
        name: &'static str,
        summary: &'static str,
        run: for<'a> fn(&Session<'a>, core::Program<'a>) -> core::Program<'a>,
    ) -> Self {
        Pass::new(name, summary, Transform::Core(run))
    }

    /// Promises that it keeps every program's meaning. It can then be disabled, and the evaluator checks it.
    /// Without this, a pass before the lowering is part of the language, and the evaluator runs it too.
    pub const fn optional(self) -> Self {
        Pass { optional: true, ..self }
    }

    /// Limits it to these forms of `object`, so that an order which gives it another is refused.
    #[doc(hidden)]
    pub const fn takes(self, forms: &'static [Form]) -> Self {
        Pass { takes: forms, ..self }
    }

    /// Says that it changes the form of `object`.
    #[doc(hidden)]
    pub const fn gives(self, form: Form) -> Self {
        Pass { gives: Some(form), ..self }
    }
}
