//! `surface`: CP as written, with spans. Parentheses leave no node.
//!
//! Each kind of [`Sugar`] is taken out by a pass of its own, and the forms that belong to one say so. The
//! checker receives all the other forms, and none of those.

pub(crate) mod operators;
mod parse;
mod print;
mod traverse;
mod types;
mod verify;

pub use parse::{Ending, ParsedFile, ending, parse_file};
pub use traverse::Rewrite;
pub use types::{FieldType, Type, TypeKind, TypeNode, TypeParam};

use crate::literal::{Literal, Operator};
use crate::source::FileId;
use crate::{Context, Name, Span};

#[derive(Clone, Copy, Debug)]
pub struct Program<'a> {
    /// Each file once, after every library that it opens. The last is the main file.
    pub modules: &'a [Module<'a>],
    /// In the scope of the main file. It is `()` when the file has none.
    pub result: Expr<'a>,
    /// The sugar that may remain.
    pub sugar: &'a [Sugar],
}

/// A construct that can be taken out without knowing any type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sugar {
    /// [`ExprKind::Document`].
    Documents,
    /// [`FieldKind::Method`].
    MethodPatterns,
    /// [`ExprKind::Curried`], and the parameters of a [`Field`] or of a [`Binding`] with no result type.
    Parameters,
    /// [`ExprKind::Construct`].
    Constructors,
    /// [`Item::Interface`].
    Interfaces,
    /// [`FieldType::optional`].
    OptionalFields,
}

impl Sugar {
    pub const ALL: &[Sugar] = {
        use Sugar::*;
        &[Documents, MethodPatterns, Parameters, Constructors, Interfaces, OptionalFields]
    };
}

/// One file. It sees only its own earlier items and what its earlier [`Item::Open`]s bring in.
#[derive(Clone, Copy, Debug)]
pub struct Module<'a> {
    pub file: FileId,
    pub items: &'a [Item<'a>],
    /// What stands for the terms of a library that was compiled separately.
    pub declarations: &'a [Declaration<'a>],
}

/// `name: type;` in an interface.
#[derive(Clone, Copy, Debug)]
pub struct Declaration<'a> {
    /// The definition's name.
    pub name: Ident<'a>,
    /// What the checker found for it.
    pub ty: crate::types::Type<'a>,
}

/// A name where it is written. The binder `_` is [`Name::NONE`].
#[derive(Clone, Copy, Debug)]
pub struct Ident<'a> {
    pub name: Name<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum Item<'a> {
    /// `open name;` shows the definitions of an earlier one of [`Program::modules`], and of all it opens.
    Open {
        name: Ident<'a>,
        module: usize,
    },
    Type(&'a Alias<'a>),
    /// [`Sugar::Interfaces`]. The alias's body is the record type in braces.
    Interface {
        alias: &'a Alias<'a>,
        extends: Option<Type<'a>>,
    },
    Term(&'a Binding<'a>),
}

/// `type Name<Sort> Param = body`
#[derive(Clone, Copy, Debug)]
pub struct Alias<'a> {
    pub name: Ident<'a>,
    pub sorts: &'a [Ident<'a>],
    pub params: &'a [Ident<'a>],
    pub body: Type<'a>,
}

/// `name X (x: A) : result = value`: a top-level term, a `let`, or (with a result type) a `letrec`.
///
/// With a result type it may refer to itself, so its whole type must be known before its value is checked,
/// and it keeps its parameters. Without one, they are [`Sugar::Parameters`].
#[derive(Clone, Copy, Debug)]
pub struct Binding<'a> {
    pub name: Ident<'a>,
    pub type_params: &'a [TypeParam<'a>],
    pub params: &'a [Param<'a>],
    pub result: Option<Type<'a>>,
    pub value: Expr<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Param<'a> {
    pub kind: ParamKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum ParamKind<'a> {
    /// `x`, `_` or `(x: A)`
    Plain(Ident<'a>, Option<Type<'a>>),
    /// `{x: A; y = default}`, with a final `..` when `wildcard` is set.
    Named { fields: &'a [NamedParam<'a>], wildcard: bool },
}

#[derive(Clone, Copy, Debug)]
pub enum NamedParam<'a> {
    Required(Ident<'a>, Type<'a>),
    /// With its default.
    Optional(Ident<'a>, Expr<'a>),
}

pub type Expr<'a> = &'a ExprNode<'a>;

#[derive(Clone, Copy, Debug)]
pub struct ExprNode<'a> {
    pub kind: ExprKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum ExprKind<'a> {
    Literal(Literal<'a>),
    Undefined,
    /// `x`, or `$C`, whose name is `C`.
    Var(Name<'a>),
    Array(&'a [Expr<'a>]),
    /// `e : T`
    Annotate(Expr<'a>, Type<'a>),
    Unary(Unary, Expr<'a>),
    Binary(Binary, Expr<'a>, Expr<'a>),
    /// `a , b ,, c`: two or more operands, grouped to the left.
    Merge(&'a [Expr<'a>]),
    Lambda(&'a Param<'a>, Expr<'a>),
    TypeLambda(&'a TypeParam<'a>, Expr<'a>),
    Apply(Expr<'a>, Expr<'a>),
    TypeApply(Expr<'a>, Type<'a>),
    If(Expr<'a>, Expr<'a>, Expr<'a>),
    /// `let`, or `letrec` when the binding has a result type.
    Let(&'a Binding<'a>, Expr<'a>),
    /// `open record in body`
    Open(Expr<'a>, Expr<'a>),
    /// `fix x: T. body`
    Fix(Ident<'a>, Type<'a>, Expr<'a>),
    Fold(Type<'a>, Expr<'a>),
    Unfold(Type<'a>, Expr<'a>),
    /// `switch scrutinee as x case …`, with at least one case.
    Switch(Expr<'a>, Option<Ident<'a>>, &'a [Case<'a>]),
    Trait(&'a Trait<'a>),
    New(Expr<'a>),
    /// With no fields this is `{}`.
    Record(&'a [Field<'a>]),
    Project(Expr<'a>, Ident<'a>),
    /// `{e with l = v; …}`, with at least one label.
    Update(Expr<'a>, &'a [(Ident<'a>, Expr<'a>)]),
    /// `e [from <- to]`
    Rename(Expr<'a>, Ident<'a>, Ident<'a>),
    /// `e \ l`
    ExcludeLabel(Expr<'a>, Ident<'a>),
    /// `e \\ T`
    ExcludeType(Expr<'a>, Type<'a>),

    /// [`Sugar::Parameters`]: `\x y -> e` or `/\X Y. e`.
    Curried(&'a [TypeParam<'a>], &'a [Param<'a>], Expr<'a>),
    /// [`Sugar::Constructors`]: `C @T a`, with any number of arguments.
    Construct(Ident<'a>, &'a [Argument<'a>]),
    /// [`Sugar::Documents`].
    Document(&'a [Piece<'a>]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    /// `-`, `√` or `toString`
    Base(Operator),
    /// `#`
    Length,
    /// `ref`
    Ref,
    /// `!`
    Deref,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    /// Arithmetic, a comparison (also of references), or `++` (also of arrays).
    Base(Operator),
    /// `!!`
    Index,
    /// `&&`
    And,
    /// `||`
    Or,
    /// `^`
    Forward,
    /// `+,`
    MergeLeft,
    /// `,+`
    MergeRight,
    /// `\-`
    Difference,
    /// `:=`
    Assign,
    /// `>>`
    Sequence,
}

#[derive(Clone, Copy, Debug)]
pub struct Case<'a> {
    pub ty: Type<'a>,
    pub body: Expr<'a>,
}

/// `trait [self: S] implements Sig inherits parent => body`
#[derive(Clone, Copy, Debug)]
pub struct Trait<'a> {
    pub this: Option<SelfParam<'a>>,
    pub implements: Option<Type<'a>>,
    pub inherits: Option<Expr<'a>>,
    pub body: Expr<'a>,
}

/// `[self]` or `[self: S]`
#[derive(Clone, Copy, Debug)]
pub struct SelfParam<'a> {
    pub name: Ident<'a>,
    pub ty: Option<Type<'a>>,
}

/// `label params = value`, after whatever its kind puts in front.
#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    pub kind: FieldKind<'a>,
    /// Never set on a default pattern.
    pub is_override: bool,
    pub label: Ident<'a>,
    /// [`Sugar::Parameters`].
    pub params: &'a [Param<'a>],
    pub value: Expr<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum FieldKind<'a> {
    Plain,
    /// The default pattern `_.label` or `[self].label`.
    Default(Option<SelfParam<'a>>),
    /// [`Sugar::MethodPatterns`]: `[this]@(constructor params).label`.
    Method {
        this: Option<SelfParam<'a>>,
        constructor: Ident<'a>,
        params: &'a [Param<'a>],
    },
}

#[derive(Clone, Copy, Debug)]
pub enum Argument<'a> {
    Term(Expr<'a>),
    Type(Type<'a>),
}

/// One piece of a document.
#[derive(Clone, Copy, Debug)]
pub struct Piece<'a> {
    pub kind: PieceKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum PieceKind<'a> {
    Text(Name<'a>),
    /// `\\`
    LineBreak,
    /// `\(e)`
    Interpolation(Expr<'a>),
    /// `\name @T (e) {fields} [document]`
    Command(Ident<'a>, &'a [Argument<'a>]),
}

arenas!(surface {
    sugar: Sugar,
    modules: Module<'a>,
    declarations: Declaration<'a>,
    items: Item<'a>,
    idents: Ident<'a>,
    aliases: Alias<'a>,
    bindings: Binding<'a>,
    params: Param<'a>,
    named_params: NamedParam<'a>,
    expressions: ExprNode<'a>,
    lists: Expr<'a>,
    updates: (Ident<'a>, Expr<'a>),
    cases: Case<'a>,
    traits: Trait<'a>,
    fields: Field<'a>,
    arguments: Argument<'a>,
    pieces: Piece<'a>,
    types: TypeNode<'a>,
    type_params: TypeParam<'a>,
    field_types: FieldType<'a>,
});

impl Ident<'_> {
    /// Whether it starts in upper case, as types and constructors do.
    pub fn is_upper(self) -> bool {
        crate::syntax::is_upper(self.name.as_str())
    }
}

#[doc(hidden)]
impl<'a> Context<'a> {
    pub fn surface_expr(&'a self, kind: ExprKind<'a>, span: Span) -> Expr<'a> {
        self.alloc(ExprNode { kind, span })
    }

    /// The variable `name` applied to the arguments.
    pub fn surface_call(&'a self, name: Ident<'a>, arguments: &[Argument<'a>], span: Span) -> Expr<'a> {
        arguments.iter().fold(self.surface_expr(ExprKind::Var(name.name), name.span), |function, argument| {
            let kind = match *argument {
                Argument::Term(term) => ExprKind::Apply(function, term),
                Argument::Type(ty) => ExprKind::TypeApply(function, ty),
            };
            self.surface_expr(kind, span)
        })
    }

    pub fn surface_type(&'a self, kind: TypeKind<'a>, span: Span) -> Type<'a> {
        self.alloc(TypeNode { kind, span })
    }
}
