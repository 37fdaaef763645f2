//! The shared traversal of `surface`, so that a pass spells out only the forms that it changes.

use super::*;
use crate::Cx;

/// A rewriting of a whole program. Each method is given every node of its kind, children first, and by
/// default leaves it as it is.
pub trait Rewrite<'a> {
    fn item(&mut self, item: Item<'a>) -> Item<'a> {
        item
    }

    fn binding(&mut self, binding: Binding<'a>) -> Binding<'a> {
        binding
    }

    fn field(&mut self, field: Field<'a>) -> Field<'a> {
        field
    }

    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        expr
    }

    fn ty(&mut self, ty: Type<'a>) -> Type<'a> {
        ty
    }
}

impl<'a> Program<'a> {
    pub fn rewrite(self, cx: Cx<'a>, rules: &mut dyn Rewrite<'a>) -> Self {
        let mut walk = Walk { cx, rules };
        let modules = walk.each(self.modules, |walk, module| Module {
            items: walk.each(module.items, Walk::item),
            ..module
        });
        Program { modules, result: walk.expr(self.result), ..self }
    }

    /// Rewrites with rules that take out one kind of sugar, and records that it is gone.
    pub fn desugar(self, cx: Cx<'a>, gone: Sugar, rules: &mut dyn Rewrite<'a>) -> Self {
        let sugar = cx.list(self.sugar.iter().copied().filter(|&sugar| sugar != gone));
        Program { sugar, ..self.rewrite(cx, rules) }
    }

    /// How many expressions and types it has.
    pub fn size(&self) -> usize {
        struct Count(usize);
        impl<'a> Rewrite<'a> for Count {
            fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
                self.0 += 1;
                expr
            }
            fn ty(&mut self, ty: Type<'a>) -> Type<'a> {
                self.0 += 1;
                ty
            }
        }
        let mut count = Count(0);
        // The copy goes into arenas of its own, which are freed at once.
        let scratch = Context::default();
        Program::rewrite(*self, &scratch, &mut count);
        count.0
    }
}

struct Walk<'a, 'r> {
    cx: Cx<'a>,
    rules: &'r mut dyn Rewrite<'a>,
}

impl<'a> Walk<'a, '_> {
    fn each<T: Copy + crate::Allocate<'a>>(&mut self, list: &[T], f: impl Fn(&mut Self, T) -> T) -> &'a [T] {
        if list.is_empty() { &[] } else { self.cx.list(list.iter().map(|&node| f(self, node))) }
    }

    fn item(&mut self, item: Item<'a>) -> Item<'a> {
        let item = match item {
            Item::Open { .. } => item,
            Item::Type(alias) => Item::Type(self.alias(alias)),
            Item::Interface { alias, extends } => {
                Item::Interface { extends: self.annotation(extends), alias: self.alias(alias) }
            }
            Item::Term(binding) => Item::Term(self.binding(binding)),
        };
        self.rules.item(item)
    }

    fn alias(&mut self, alias: &Alias<'a>) -> &'a Alias<'a> {
        self.cx.alloc(Alias { body: self.ty(alias.body), ..*alias })
    }

    fn binding(&mut self, binding: &Binding<'a>) -> &'a Binding<'a> {
        let binding = Binding {
            name: binding.name,
            type_params: self.each(binding.type_params, Self::type_param),
            params: self.each(binding.params, Self::param),
            result: self.annotation(binding.result),
            value: self.expr(binding.value),
        };
        self.cx.alloc(self.rules.binding(binding))
    }

    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        use ExprKind::*;
        let cx = self.cx;
        let kind = match expr.kind {
            Literal(_) | Undefined | Var(_) => return self.rules.expr(expr),
            Array(elements) => Array(self.each(elements, Self::expr)),
            Annotate(value, ty) => Annotate(self.expr(value), self.ty(ty)),
            Unary(operator, operand) => Unary(operator, self.expr(operand)),
            Binary(operator, left, right) => Binary(operator, self.expr(left), self.expr(right)),
            Merge(operands) => Merge(self.each(operands, Self::expr)),
            Lambda(param, body) => Lambda(cx.alloc(self.param(*param)), self.expr(body)),
            TypeLambda(param, body) => TypeLambda(cx.alloc(self.type_param(*param)), self.expr(body)),
            Apply(function, argument) => Apply(self.expr(function), self.expr(argument)),
            TypeApply(function, argument) => TypeApply(self.expr(function), self.ty(argument)),
            If(condition, then, otherwise) => If(self.expr(condition), self.expr(then), self.expr(otherwise)),
            Let(binding, body) => Let(self.binding(binding), self.expr(body)),
            Open(record, body) => Open(self.expr(record), self.expr(body)),
            Fix(name, ty, body) => Fix(name, self.ty(ty), self.expr(body)),
            Fold(ty, value) => Fold(self.ty(ty), self.expr(value)),
            Unfold(ty, value) => Unfold(self.ty(ty), self.expr(value)),
            Switch(scrutinee, name, cases) => {
                Switch(self.expr(scrutinee), name, self.each(cases, Self::case))
            }
            Trait(inner) => Trait(self.trait_(inner)),
            New(value) => New(self.expr(value)),
            Record(fields) => Record(self.each(fields, Self::field)),
            Project(record, label) => Project(self.expr(record), label),
            Update(record, updates) => Update(
                self.expr(record),
                self.each(updates, |walk, (label, value)| (label, walk.expr(value))),
            ),
            Rename(record, from, to) => Rename(self.expr(record), from, to),
            ExcludeLabel(record, label) => ExcludeLabel(self.expr(record), label),
            ExcludeType(value, ty) => ExcludeType(self.expr(value), self.ty(ty)),
            Curried(type_params, params, body) => Curried(
                self.each(type_params, Self::type_param),
                self.each(params, Self::param),
                self.expr(body),
            ),
            Construct(name, arguments) => Construct(name, self.each(arguments, Self::argument)),
            Document(pieces) => Document(self.each(pieces, Self::piece)),
        };
        self.rules.expr(cx.surface_expr(kind, expr.span))
    }

    fn case(&mut self, case: Case<'a>) -> Case<'a> {
        Case { ty: self.ty(case.ty), body: self.expr(case.body) }
    }

    fn trait_(&mut self, inner: &Trait<'a>) -> &'a Trait<'a> {
        self.cx.alloc(Trait {
            this: self.self_param(inner.this),
            implements: self.annotation(inner.implements),
            inherits: inner.inherits.map(|parent| self.expr(parent)),
            body: self.expr(inner.body),
        })
    }

    fn field(&mut self, field: Field<'a>) -> Field<'a> {
        let kind = match field.kind {
            FieldKind::Plain => FieldKind::Plain,
            FieldKind::Default(this) => FieldKind::Default(self.self_param(this)),
            FieldKind::Method { this, constructor, params } => FieldKind::Method {
                this: self.self_param(this),
                constructor,
                params: self.each(params, Self::param),
            },
        };
        let field = Field {
            kind,
            params: self.each(field.params, Self::param),
            value: self.expr(field.value),
            ..field
        };
        self.rules.field(field)
    }

    fn piece(&mut self, piece: Piece<'a>) -> Piece<'a> {
        let kind = match piece.kind {
            PieceKind::Text(_) | PieceKind::LineBreak => piece.kind,
            PieceKind::Interpolation(value) => PieceKind::Interpolation(self.expr(value)),
            PieceKind::Command(name, arguments) => {
                PieceKind::Command(name, self.each(arguments, Self::argument))
            }
        };
        Piece { kind, ..piece }
    }

    fn argument(&mut self, argument: Argument<'a>) -> Argument<'a> {
        match argument {
            Argument::Term(term) => Argument::Term(self.expr(term)),
            Argument::Type(ty) => Argument::Type(self.ty(ty)),
        }
    }

    fn param(&mut self, param: Param<'a>) -> Param<'a> {
        let named = |walk: &mut Self, field| match field {
            NamedParam::Required(name, ty) => NamedParam::Required(name, walk.ty(ty)),
            NamedParam::Optional(name, default) => NamedParam::Optional(name, walk.expr(default)),
        };
        let kind = match param.kind {
            ParamKind::Plain(name, ty) => ParamKind::Plain(name, self.annotation(ty)),
            ParamKind::Named { fields, wildcard } => {
                ParamKind::Named { fields: self.each(fields, named), wildcard }
            }
        };
        Param { kind, ..param }
    }

    fn self_param(&mut self, this: Option<SelfParam<'a>>) -> Option<SelfParam<'a>> {
        this.map(|this| SelfParam { ty: self.annotation(this.ty), ..this })
    }

    fn type_param(&mut self, param: TypeParam<'a>) -> TypeParam<'a> {
        TypeParam { constraint: self.annotation(param.constraint), ..param }
    }

    fn annotation(&mut self, ty: Option<Type<'a>>) -> Option<Type<'a>> {
        ty.map(|ty| self.ty(ty))
    }

    fn ty(&mut self, ty: Type<'a>) -> Type<'a> {
        use TypeKind::*;
        let kind = match ty.kind {
            Base(_) | Top | Bot | Name(_) => return self.rules.ty(ty),
            Arrow(param, result) => Arrow(self.ty(param), self.ty(result)),
            And(left, right) => And(self.ty(left), self.ty(right)),
            Or(left, right) => Or(self.ty(left), self.ty(right)),
            Difference(left, right) => Difference(self.ty(left), self.ty(right)),
            Forall(params, body) => Forall(self.each(params, Self::type_param), self.ty(body)),
            Fix(name, body) => Fix(name, self.ty(body)),
            Record(fields) => {
                Record(self.each(fields, |walk, field| FieldType { ty: walk.ty(field.ty), ..field }))
            }
            Array(element) => Array(self.ty(element)),
            Ref(contents) => Ref(self.ty(contents)),
            Trait(input, output) => Trait(self.annotation(input), self.ty(output)),
            Apply(alias, argument) => Apply(self.ty(alias), self.ty(argument)),
            ApplySort(alias, first, second) => {
                ApplySort(self.ty(alias), self.ty(first), self.annotation(second))
            }
        };
        self.rules.ty(self.cx.surface_type(kind, ty.span))
    }
}
