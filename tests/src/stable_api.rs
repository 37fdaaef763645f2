//! Each item of the stable API with its signature, so that a change to one does not compile.
//!
//! Add a line for a new item. Never change or remove one: somebody's pass depends on it.
#![allow(dead_code, reason = "the compiler does the checking")]
#![allow(clippy::type_complexity, reason = "signatures are spelt out")]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::process::ExitCode;

use fiplus::ir::core::{Case, Definition, Expr, ExprKind, ExprNode, Program, Var, VarNode};
use fiplus::ir::literal::{Double, Literal, Operator, Primitive};
use fiplus::ir::types::{Base, Type, TypeKind, TypeNode, TypeVar, TypeVarNode};
use fiplus::ir::{Allocate, Context, Cx, Diagnostic, Name, Span};
use fiplus::passes::{Eval, Language, Level, Options, Pass, Scheme, Session, Target, schedule};

/// Each expression has the type after it.
macro_rules! typed {
    ($($item:expr => $ty:ty;)*) => { $(let _: $ty = $item;)* };
}

/// Each type has the traits.
macro_rules! implement {
    ([$($bounds:tt)*] for $($ty:ty),*) => {{
        fn check<T: $($bounds)*>() {}
        $(check::<$ty>();)*
    }};
}

type Rewrite<'r, 'a> = &'r mut dyn FnMut(Expr<'a>) -> Expr<'a>;

const PASS: Pass = Pass::on_core("name", "summary", |_, program| program).optional();

fn passes<'a>(session: &Session<'a>, options: Options) {
    type Run = for<'a> fn(&Session<'a>, Program<'a>) -> Program<'a>;
    typed! {
        fiplus::main => fn(fn(&Options) -> Vec<Pass>) -> ExitCode;
        schedule => fiplus::Schedule;
        Pass::on_core => fn(&'static str, &'static str, Run) -> Pass;
        [Pass::before, Pass::after] => [fn(Pass, &'static str, Vec<Pass>) -> Vec<Pass>; 2];
        [PASS.name, PASS.summary] => [&'static str; 2];
        (session.cx, &session.options) => (Cx<'a>, &Options);
        Session::warn => fn(&Session<'a>, Diagnostic);
        Session::count => fn(&Session<'a>, &str, usize);
        [options.language, Language::Cp, Language::Lml, Language::Fi, Language::Fw] => [Language; 5];
        [options.level, Level::O0, Level::O1, Level::O2] => [Level; 4];
        [options.scheme, Scheme::Dps, Scheme::Spread, Scheme::Pairs] => [Scheme; 4];
        [options.target, Target::Js, Target::C] => [Target; 3];
        [options.eval, Eval::Value, Eval::Need] => [Eval; 3];
    }
    implement!([Copy + Send + Sync] for Pass);
    implement!([Clone + Debug + Default + Send + Sync] for Options);
    implement!([Copy + Debug + Default + Eq + Send + Sync] for Language, Level, Scheme, Target, Eval);
    implement!([Display + Hash] for Language);
    implement!([Display + Ord] for Level);
}

fn context<'a>(cx: Cx<'a>, case: Case<'a>) {
    typed! {
        cx => &'a Context<'a>;
        cx.alloc(case) => &'a Case<'a>;
        cx.list(std::iter::once(case)) => &'a [Case<'a>];
        Context::name => fn(Cx<'a>, &str) -> Name<'a>;
        Context::core_var => fn(Cx<'a>, Name<'a>, Type<'a>) -> Var<'a>;
        Context::core_expr => fn(Cx<'a>, ExprKind<'a>, Type<'a>, Span) -> Expr<'a>;
        Context::ty => fn(Cx<'a>, TypeKind<'a>) -> Type<'a>;
        Context::type_var => fn(Cx<'a>, Name<'a>, Type<'a>) -> TypeVar<'a>;
        [Context::top, Context::bot] => [fn(Cx<'a>) -> Type<'a>; 2];
        Context::base => fn(Cx<'a>, Base) -> Type<'a>;
        [Context::arrow, Context::instantiate] => [fn(Cx<'a>, Type<'a>, Type<'a>) -> Type<'a>; 2];
        Context::record => fn(Cx<'a>, Name<'a>, Type<'a>) -> Type<'a>;
        cx.intersection(std::iter::empty()) => Type<'a>;
        [Context::forall, Context::fix] => [fn(Cx<'a>, TypeVar<'a>, Type<'a>) -> Type<'a>; 2];
        Context::unfold => fn(Cx<'a>, Type<'a>) -> Option<Type<'a>>;
        [Context::equivalent, Context::is_subtype, Context::is_disjoint] => [fn(Cx<'a>, Type<'a>, Type<'a>) -> bool; 3];
        Name::NONE => Name<'a>;
        Name::as_str => fn(Name<'a>) -> &'a str;
    }
    fn stored<'a, T: Allocate<'a>>(_: Cx<'a>) {}
    let _ = [
        stored::<Expr>,
        stored::<ExprNode>,
        stored::<Case>,
        stored::<Definition>,
        stored::<Var>,
        stored::<Type>,
    ];
    implement!([Default] for Context);
    implement!([Copy + Debug + Display + Ord + Hash] for Name);
}

fn messages(span: Span) {
    let warning =
        Diagnostic::warning(span, "text").label("text").also(span, "text").note("text").help("text");
    let warning =
        warning.label(String::new()).also(span, String::new()).note(String::new()).help(String::new());
    typed! {
        [warning.message, Diagnostic::warning(span, String::new()).message] => [String; 2];
        Diagnostic::span => fn(&Diagnostic) -> Span;
        [Span::NONE.start, span.end] => [u32; 2];
        Span::to => fn(Span, Span) -> Span;
    }
    implement!([Clone + Debug + Eq + Send + Sync] for Diagnostic);
    implement!([Copy + Debug + Ord + Hash + Send + Sync] for Span);
}

fn core<'a>(program: Program<'a>, expr: Expr<'a>, var: Var<'a>, name: Name<'a>, ty: Type<'a>, span: Span) {
    use ExprKind::*;
    typed! {
        Program { definitions: program.definitions, result: expr, ..program }.definitions => &'a [Definition<'a>];
        Program::size => fn(&Program<'a>) -> usize;
        [Program::map, Program::rewrite] => [fn(Program<'a>, Cx<'a>, Rewrite<'_, 'a>) -> Program<'a>; 2];
        Program::print => fn(&Program<'a>, Cx<'a>) -> String;
        Program::verify => fn(&Program<'a>, Cx<'a>) -> Result<(), Diagnostic>;
        Definition { var, value: expr } => Definition<'a>;
        Case { var, body: expr } => Case<'a>;
        (&*var, var.name, var.ty) => (&VarNode<'a>, Name<'a>, Type<'a>);
        expr => &'a ExprNode<'a>;
        ExprNode { kind: Record { label: name, value: expr, lazy: true }, ty, span }.kind => ExprKind<'a>;
        [ExprNode::map_children, ExprNode::rewrite] => [fn(Expr<'a>, Cx<'a>, Rewrite<'_, 'a>) -> Expr<'a>; 2];
        ExprNode::for_each_child => fn(&ExprNode<'a>, &mut dyn FnMut(Expr<'a>));
        ExprNode::size => fn(&ExprNode<'a>) -> usize;
        ExprKind::infer => fn(ExprKind<'a>, Cx<'a>) -> Option<Type<'a>>;
        Literal => fn(self::Literal<'a>) -> ExprKind<'a>;
        Var => fn(self::Var<'a>) -> ExprKind<'a>;
        [Lambda, Fix] => [fn(self::Var<'a>, Expr<'a>) -> ExprKind<'a>; 2];
        TypeLambda => fn(TypeVar<'a>, Expr<'a>) -> ExprKind<'a>;
        Apply => fn(Expr<'a>, Expr<'a>) -> ExprKind<'a>;
        TypeApply => fn(Expr<'a>, Type<'a>) -> ExprKind<'a>;
        Project => fn(Expr<'a>, Name<'a>) -> ExprKind<'a>;
        Merge => fn(&'a [Expr<'a>]) -> ExprKind<'a>;
        [Upcast, Fold, Unfold] => [fn(Expr<'a>) -> ExprKind<'a>; 3];
        Let => fn(self::Var<'a>, Expr<'a>, Expr<'a>) -> ExprKind<'a>;
        If => fn(Expr<'a>, Expr<'a>, Expr<'a>) -> ExprKind<'a>;
        Switch => fn(Expr<'a>, &'a [Case<'a>]) -> ExprKind<'a>;
        Primitive => fn(self::Primitive, &'a [Expr<'a>]) -> ExprKind<'a>;
    }
    // No form may be added either.
    match expr.kind {
        Literal(..) | Var(..) | Lambda(..) | TypeLambda(..) | Apply(..) | TypeApply(..) | Record { .. } => {}
        Project(..) | Merge(..) | Upcast(..) | Let(..) | Fix(..) | Fold(..) | Unfold(..) | If(..) => {}
        Switch(..) | Primitive(..) | Sugar(..) => {}
    }
    implement!([Copy + Debug] for Program, Definition, ExprNode, ExprKind, Case);
    implement!([Copy + Debug + Eq + Hash] for self::Var);
    implement!([Debug] for VarNode);
}

fn literals<'a>(literal: Literal<'a>, operator: Operator) {
    use Operator::*;
    use Primitive::{Append, Array, Assign, Deref, Element, Length, NewRef, SameRef, Undefined};
    typed! {
        Literal::Int => fn(i32) -> Literal<'a>;
        Literal::Double => fn(Double) -> Literal<'a>;
        Literal::String => fn(Name<'a>) -> Literal<'a>;
        Literal::Bool => fn(bool) -> Literal<'a>;
        Literal::base => fn(Literal<'a>) -> Base;
        Double::new => fn(f64) -> Double;
        Double::value => fn(Double) -> f64;
        Operator::arity => fn(Operator) -> usize;
        Operator::result => fn(Operator, Base) -> Option<Base>;
        Primitive::Base => fn(Operator, Base) -> Primitive;
        [Array, Length, Element, Append, NewRef, Deref, Assign, SameRef, Undefined] => [Primitive; 9];
    }
    let (Literal::Int(_) | Literal::Double(_) | Literal::String(_) | Literal::Bool(_) | Literal::Unit) =
        literal;
    match operator {
        Add | Subtract | Multiply | Divide | Remainder | Negate | SquareRoot | Concat | ToString => {}
        Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual => {}
    }
    implement!([Copy + Debug + Display + Eq + Hash] for Literal, Double);
    implement!([Copy + Debug + Ord + Hash] for Operator, Primitive);
}

fn types<'a>(ty: Type<'a>, var: TypeVar<'a>, name: Name<'a>, base: Base) {
    use TypeKind::{And, Array, Arrow, Bot, Bound, Fix, Forall, Or, Record, Ref, Top};
    typed! {
        (&*ty, ty.kind, ty.is_top_like, ty.is_open) => (&TypeNode<'a>, TypeKind<'a>, bool, bool);
        (&*var, var.name, var.constraint) => (&TypeVarNode<'a>, Name<'a>, Type<'a>);
        Type::components => fn(Type<'a>) -> Vec<Type<'a>>;
        Type::free_variables => fn(Type<'a>) -> Vec<TypeVar<'a>>;
        [TypeKind::Base(base), TypeKind::Var(var), Bound(0_u32), And(ty, ty), Or(ty, ty), Array(ty), Ref(ty)] => [_; 7];
        [Arrow { param: ty, result: ty, is_trait: true }, Record { label: name, field: ty }] => [_; 2];
        [Forall { name, constraint: ty, body: ty }, Fix { name, body: ty }] => [_; 2];
    }
    match ty.kind {
        TypeKind::Base(Base::Int | Base::Double | Base::String | Base::Bool | Base::Unit) => {}
        Top | Bot | TypeKind::Var(_) | Bound(_) | And(..) | Or(..) | Array(_) | Ref(_) => {}
        Arrow { .. } | Forall { .. } | Fix { .. } | Record { .. } => {}
    }
    implement!([Copy + Debug + Eq + Hash] for Type, TypeVar, TypeKind, Base);
    implement!([Display] for Type);
    implement!([Ord] for Base);
    implement!([Debug] for TypeNode, TypeVarNode);
}
