//! The printer of `surface`. Each module prints as CP that parses back to the same tree.

mod interface;
mod levels;
mod types;

use rustc_hash::FxHashMap;

use self::levels::*;
use super::operators::{Grouping, LOOSEST, MERGE, PREFIX};
use super::*;
use crate::Cx;
use crate::syntax::{Writer, header, literal_source};

impl<'a> Program<'a> {
    /// One file, with a header and every library, for [`Self::parse`].
    pub fn dump(&self) -> String {
        let opened = self.modules.iter().flat_map(|module| module.items).filter_map(|item| match *item {
            Item::Open { name, module } => Some((module, name.name)),
            _ => None,
        });
        let names: FxHashMap<_, _> = opened.collect();
        let mut out = Printer::default();
        out.text(&header("surface")).line();
        for (index, module) in self.modules.iter().enumerate() {
            let heading = match names.get(&index) {
                Some(name) => format!("library {name};"),
                None if index + 1 < self.modules.len() => format!("library unopened{index};"),
                None => "program;".to_owned(),
            };
            out.line()
                .each((self.modules.len() > 1).then_some(heading), |out, heading| out.text(&heading).line());
            out.each(module.items, |out, item| out.item(item).text(";").line());
        }
        out.expr(self.result, ANY).line();
        out.finish()
    }

    /// As CP, with a comment before each module if there are several.
    pub fn print(&self, cx: Cx<'a>) -> String {
        let mut out = Printer::default();
        for module in self.modules {
            if let Some(file) = cx.sources.get(module.file).filter(|_| self.modules.len() > 1) {
                out.text("-- module ").text(&crate::literal::quote(&file.path)).line();
            }
            for item in module.items {
                out.item(item).text(";").line();
            }
        }
        out.expr(self.result, ANY).line();
        let text = out.finish();
        // At the very start, the length of a reference's contents would be taken for a `#!` line.
        if text.starts_with("#!") { format!(" {text}") } else { text }
    }
}

#[derive(Default)]
struct Cp;
type Printer = Writer<Cp>;

impl Printer {
    fn item(&mut self, item: &Item<'_>) -> &mut Self {
        match *item {
            Item::Open { name, .. } => self.text("open ").name(name),
            Item::Type(alias) => self.text("type ").alias_head(alias).text(" = ").ty(alias.body, ANY),
            Item::Interface { alias, extends } => {
                self.text("interface ").alias_head(alias);
                self.each(extends, |out, parent| out.text(" extends ").ty(parent, TYPE_ATOM));
                self.text(" ").ty(alias.body, ANY)
            }
            Item::Term(binding) => self.binding(binding),
        }
    }

    fn alias_head(&mut self, alias: &Alias<'_>) -> &mut Self {
        self.name(alias.name).each(alias.sorts, |out, &sort| out.text("<").name(sort).text(">"));
        self.each(alias.params, |out, &param| out.text(" ").name(param))
    }

    fn binding(&mut self, binding: &Binding<'_>) -> &mut Self {
        self.name(binding.name).each(binding.type_params, |out, param| out.text(" ").type_param(param));
        self.params(binding.params).annotation(" : ", binding.result).text(" =").body(binding.value)
    }

    /// What follows an `=` or an arrow. A form of several lines starts on a line of its own.
    fn body(&mut self, body: Expr<'_>) -> &mut Self {
        match body.kind {
            ExprKind::Let(..) | ExprKind::Open(..) => self.indented(|out| out.line().expr(body, ANY)),
            _ => self.text(" ").expr(body, ANY),
        }
    }

    fn name(&mut self, ident: Ident<'_>) -> &mut Self {
        self.text(if ident.name == Name::NONE { "_" } else { ident.name.as_str() })
    }

    fn expr(&mut self, expr: Expr<'_>, at_least: u8) -> &mut Self {
        use ExprKind::*;
        if level(expr) < at_least {
            return self.parenthesised(expr);
        }
        match expr.kind {
            Literal(literal) => self.text(&literal_source(literal)),
            Undefined => self.text("undefined"),
            Var(name) => {
                self.text(if crate::syntax::is_upper(name.as_str()) { "$" } else { "" }).text(name.as_str())
            }
            Array(elements) => {
                self.text("[").separated(elements, "; ", |out, each| out.expr(each, ANY)).text("]")
            }
            Annotate(value, ty) => self.expr(value, LOOSEST).text(" : ").ty(ty, ANY),
            Unary(operator, operand) => match PREFIX.iter().find(|prefix| prefix.1 == operator) {
                Some((symbol, _)) => self.text(symbol).expr(operand, APPLICATION),
                None if operator == super::Unary::Deref => self.text("!").expr(operand, ATOM),
                None => self
                    .text(if operator == super::Unary::Ref { "ref " } else { "toString " })
                    .expr(operand, PATH),
            },
            Binary(operator, left, right) => {
                let infix = operator.infix();
                let side = |grouping| infix.level + u8::from(infix.grouping != grouping);
                self.expr(left, side(Grouping::Left)).text(" ").text(infix.symbol).text(" ");
                self.expr(right, side(Grouping::Right))
            }
            Merge(operands) => self.separated(operands, " , ", |out, operand| out.expr(operand, MERGE + 1)),
            Lambda(param, body) => self.lambdas(&[], &[*param], body),
            TypeLambda(param, body) => self.lambdas(&[*param], &[], body),
            Curried(type_params, params, body) => self.lambdas(type_params, params, body),
            Apply(function, argument) => self.function(function).argument(&Argument::Term(argument)),
            TypeApply(function, argument) => self.function(function).argument(&Argument::Type(argument)),
            Construct(name, arguments) => self.name(name).each(arguments, Self::argument),
            If(condition, then, otherwise) => {
                self.text("if ").expr(condition, ANY).text(" then").body(then).text(" else").body(otherwise)
            }
            Let(binding, body) => {
                self.text(if binding.result.is_some() { "letrec " } else { "let " }).binding(binding);
                self.text(" in").line().expr(body, ANY)
            }
            Open(record, body) => self.text("open ").expr(record, ANY).text(" in").line().expr(body, ANY),
            Fix(name, ty, body) => {
                self.text("fix ").name(name).text(": ").ty(ty, ANY).text(". ").expr(body, LOOSEST)
            }
            Fold(ty, value) => self.text("fold @").ty(ty, TYPE_ATOM).text(" ").expr(value, PATH),
            Unfold(ty, value) => self.text("unfold @").ty(ty, TYPE_ATOM).text(" ").expr(value, PATH),
            Switch(scrutinee, name, cases) => {
                self.text("switch ")
                    .expr(scrutinee, LOOSEST)
                    .each(name, |out, name| out.text(" as ").name(name));
                self.indented(|out| out.each(cases, Self::case))
            }
            Trait(inner) => {
                self.text("trait").each(inner.this, |out, this| out.text(" ").self_param(this));
                self.annotation(" implements ", inner.implements);
                self.each(inner.inherits, |out, parent| out.text(" inherits ").expr(parent, LOOSEST));
                self.text(" =>").body(inner.body)
            }
            New(value) => self.text("new ").expr(value, ARGUMENT),
            Record(fields) => self.braced(fields, Self::field),
            Project(record, label) => self.expr(record, PATH).text(".").name(label),
            Update(record, updates) => {
                self.text("{ ").expr(record, ANY).text(" with ");
                self.separated(updates, "; ", |out, &(label, value)| out.name(label).text(" =").body(value))
                    .text(" }")
            }
            Rename(record, from, to) => {
                self.expr(record, PATH).text(" [").name(from).text(" <- ").name(to).text("]")
            }
            ExcludeLabel(record, label) => self.expr(record, ARGUMENT).text(" \\ ").name(label),
            ExcludeType(value, ty) => self.expr(value, ARGUMENT).text(" \\\\ ").ty(ty, TYPE_ATOM),
            Document(pieces) => self.text("`").each(pieces, Self::piece).text("`"),
        }
    }

    fn parenthesised(&mut self, expr: Expr<'_>) -> &mut Self {
        self.text("(").expr(expr, ANY).text(")")
    }

    /// A bare constructor would take the arguments for itself.
    fn function(&mut self, function: Expr<'_>) -> &mut Self {
        match function.kind {
            ExprKind::Construct(..) => self.parenthesised(function),
            _ => self.expr(function, APPLICATION),
        }
    }

    fn argument(&mut self, argument: &Argument<'_>) -> &mut Self {
        match *argument {
            Argument::Term(term) => self.text(" ").expr(term, PATH),
            Argument::Type(ty) => self.text(" @").ty(ty, TYPE_ATOM),
        }
    }

    fn lambdas(&mut self, type_params: &[TypeParam<'_>], params: &[Param<'_>], body: Expr<'_>) -> &mut Self {
        if !type_params.is_empty() {
            self.text("/\\").separated(type_params, " ", Self::type_param).text(".");
        }
        if !params.is_empty() {
            self.text("\\").separated(params, " ", Self::param).text(" ->");
        }
        self.body(body)
    }

    fn case(&mut self, case: &Case<'_>) -> &mut Self {
        self.line().text("case ").ty(case.ty, ANY).text(" =>");
        if ends_in_switch(case.body) { self.text(" ").parenthesised(case.body) } else { self.body(case.body) }
    }

    fn field(&mut self, field: &Field<'_>) -> &mut Self {
        self.text(if field.is_override { "override " } else { "" });
        match field.kind {
            FieldKind::Plain => &mut *self,
            FieldKind::Default(None) => self.text("_."),
            FieldKind::Default(Some(this)) => self.self_param(this).text("."),
            FieldKind::Method { this, constructor, params } => {
                self.each(this, |out, this| out.self_param(this).text("@"));
                self.text("(").name(constructor).params(params).text(").")
            }
        };
        self.name(field.label).params(field.params).text(" =").body(field.value)
    }

    fn piece(&mut self, piece: &Piece<'_>) -> &mut Self {
        match piece.kind {
            PieceKind::Text(text) => self.text(text.as_str()),
            PieceKind::LineBreak => self.text("\\\\"),
            PieceKind::Interpolation(value) => self.text("\\").parenthesised(value),
            PieceKind::Command(name, arguments) => {
                self.text("\\").name(name).each(arguments, |out, argument| match *argument {
                    Argument::Type(_) => out.argument(argument),
                    Argument::Term(term) => match term.kind {
                        ExprKind::Document(pieces) => out.text("[").each(pieces, Self::piece).text("]"),
                        ExprKind::Record(_) => out.expr(term, ATOM),
                        _ => out.parenthesised(term),
                    },
                });
                // The space is skipped, and keeps any text that follows out of the name.
                self.text(if matches!(arguments.last(), Some(Argument::Term(_))) { "" } else { " " })
            }
        }
    }

    fn params(&mut self, params: &[Param<'_>]) -> &mut Self {
        self.each(params, |out, param| out.text(" ").param(param))
    }

    fn param(&mut self, param: &Param<'_>) -> &mut Self {
        match param.kind {
            ParamKind::Plain(name, None) => self.name(name),
            ParamKind::Plain(name, ty) => self.text("(").name(name).annotation(": ", ty).text(")"),
            ParamKind::Named { fields, wildcard } => {
                let entries = fields.iter().map(Some).chain(wildcard.then_some(None));
                self.text("{").separated(entries, "; ", |out, entry| match entry {
                    Some(&NamedParam::Required(name, ty)) => out.name(name).text(": ").ty(ty, ANY),
                    Some(&NamedParam::Optional(name, default)) => out.name(name).text(" =").body(default),
                    None => out.text(".."),
                });
                self.text("}")
            }
        }
    }

    fn self_param(&mut self, this: SelfParam<'_>) -> &mut Self {
        self.text("[").name(this.name).annotation(": ", this.ty).text("]")
    }
}
