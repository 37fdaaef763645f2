//! The forms of `core` that get through the checker because they need types, and that elaboration removes.
//!
//! Below, a *trait type* is `Trait<I => O>`, or an intersection of such (and `Top`), which stands for the trait
//! whose I and O are the intersections of theirs.

use super::{Expr, Var};
use crate::Name;
use crate::types::Type;

#[derive(Clone, Copy, Debug)]
pub enum Sugar<'a> {
    /// `Trait<S => kept & B>`, where `this: S` is bound in the parent and in `body: B`.
    Trait { this: Var<'a>, parent: Option<&'a Parent<'a>>, body: Expr<'a> },
    /// `Trait<I1 & … => O1 & …>`, from parts `Trait<I1 => O1>`, … whose outputs are disjoint.
    MergeTraits(&'a [Expr<'a>]),
    /// `O`, from an operand of a trait type with `O <: I`.
    New(Expr<'a>),
    /// `e [from <- to]`: `E \ {from: Bot} & {to: F}`, where `e.from : F`. On `Trait<I => O>` it is O that
    /// changes so, and I too if it has the label.
    Rename { value: Expr<'a>, from: Name<'a>, to: Name<'a> },
    /// The type E of `record`, where `fields: F`, `E <: kept`, `kept * F` and `kept & F <: E`.
    Update { record: Expr<'a>, kept: Type<'a>, fields: Expr<'a> },
    /// `\\`, `\` and `\-`: typed as an `Upcast`, but a record beneath it is not the body of a trait.
    /// The losing side of `+,` or `,+` is a plain `Upcast`, since there it is.
    Exclude(Expr<'a>),
    /// `a >> b`: the type of b, where `a: ()`.
    Sequence(Expr<'a>, Expr<'a>),
    /// The type of `body`, in which each field is bound. The variable `record` holds the named arguments.
    Parameters { record: Var<'a>, fields: &'a [Parameter<'a>], body: Expr<'a> },
    /// The type of `body`, in which each variable stands for the projection of `record` by the variable's
    /// name, with `fix` types unfolded as in the source. `record` is a path, read at each use.
    Open { record: Expr<'a>, fields: &'a [Var<'a>], body: Expr<'a> },
    /// Typed as a `Let`, but the value is a path that is read at each use of the variable.
    Alias(Var<'a>, Expr<'a>, Expr<'a>),
}

/// What a trait inherits.
#[derive(Clone, Copy, Debug)]
pub struct Parent<'a> {
    /// Of a trait type whose I is a supertype of the self type.
    pub value: Expr<'a>,
    /// `super: O`, bound in the trait's body.
    pub var: Var<'a>,
    /// O without the overridden fields: a supertype of O that is disjoint from the body's type.
    pub kept: Type<'a>,
}

/// A named parameter. The variable's name is its label.
#[derive(Clone, Copy, Debug)]
pub struct Parameter<'a> {
    /// Of the field's type T, or with a default, where the field is `T | ()`.
    pub var: Var<'a>,
    /// Of type T. It sees none of the parameters beside it.
    pub default: Option<Expr<'a>>,
}

/// Names a variant of [`Sugar`], or the one piece of sugar that is no node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A field in the body of a trait, `fix` or `fold` is lazy without saying so.
    ImplicitLaziness,
    Trait,
    MergeTraits,
    New,
    Rename,
    Update,
    Exclude,
    Sequence,
    Parameters,
    Open,
    Alias,
}

/// A set of [`Form`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Forms(u16);

impl Forms {
    pub const ALL: Self = Forms((2 << Form::Alias as u16) - 1);
    pub const NONE: Self = Forms(0);

    pub fn contains(self, form: Form) -> bool {
        self.0 & (1 << form as u16) != 0
    }

    pub fn without(self, form: Form) -> Self {
        Forms(self.0 & !(1 << form as u16))
    }
}

impl Sugar<'_> {
    pub fn form(self) -> Form {
        match self {
            Sugar::Trait { .. } => Form::Trait,
            Sugar::MergeTraits(_) => Form::MergeTraits,
            Sugar::New(_) => Form::New,
            Sugar::Rename { .. } => Form::Rename,
            Sugar::Update { .. } => Form::Update,
            Sugar::Exclude(_) => Form::Exclude,
            Sugar::Sequence(..) => Form::Sequence,
            Sugar::Parameters { .. } => Form::Parameters,
            Sugar::Open { .. } => Form::Open,
            Sugar::Alias(..) => Form::Alias,
        }
    }
}
