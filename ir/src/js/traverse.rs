//! The shared traversals of `js`, so that a pass spells out only the forms that it cares about.

use super::{Block, Expr, ExprKind, ExprNode, Function, Method, Program, Property, Stmt, StmtKind};
use crate::Cx;

/// Looks at a tree in source order. Each method's default goes on to the children.
pub trait Visit<'a>: Sized {
    fn expr(&mut self, expr: Expr<'a>) {
        expr.visit_children(self);
    }

    fn stmt(&mut self, stmt: &Stmt<'a>) {
        stmt.visit_children(self);
    }

    fn block(&mut self, block: Block<'a>) {
        block.iter().for_each(|stmt| self.stmt(stmt));
    }

    fn function(&mut self, function: Function<'a>) {
        self.block(function.body);
    }
}

/// Rebuilds a tree in source order. Each method's default keeps the node and rewrites its children.
pub trait Rewrite<'a>: Sized {
    fn cx(&self) -> Cx<'a>;

    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        expr.map_children(self)
    }

    fn stmt(&mut self, stmt: &Stmt<'a>) -> Stmt<'a> {
        stmt.map_children(self)
    }

    fn block(&mut self, block: Block<'a>) -> Block<'a> {
        self.cx().list(block.iter().map(|stmt| self.stmt(stmt)))
    }

    fn function(&mut self, function: Function<'a>) -> Function<'a> {
        Function { body: self.block(function.body), ..function }
    }
}

impl<'a> ExprNode<'a> {
    pub fn visit_children(&self, visitor: &mut impl Visit<'a>) {
        use ExprKind::*;
        let mut visit = |child: Expr<'a>| visitor.expr(child);
        match self.kind {
            Var(_) | Global(_) | This | Thrown | Number(_) | String(_) | Bool(_) | Site(_) => {}
            Array(items) => items.iter().copied().for_each(visit),
            Object(properties) => properties.iter().for_each(|property| match *property {
                Property::Keyed(key, value) => [key, value].into_iter().for_each(&mut visit),
                Property::Spread(object) => visit(object),
            }),
            Call(head, arguments) | New(head, arguments) => {
                [head].iter().chain(arguments).copied().for_each(visit)
            }
            Unary(_, a) => visit(a),
            Member(a, b) | Binary(_, a, b) => [a, b].into_iter().for_each(visit),
            Conditional(a, b, c) => [a, b, c].into_iter().for_each(visit),
            Arrow(function) => visitor.function(function),
        }
    }

    pub fn map_children(&'a self, f: &mut impl Rewrite<'a>) -> Expr<'a> {
        use ExprKind::*;
        let cx = f.cx();
        let kind = match self.kind {
            Var(_) | Global(_) | This | Thrown | Number(_) | String(_) | Bool(_) | Site(_) => return self,
            Array(items) => Array(cx.list(items.iter().map(|item| f.expr(item)))),
            Object(properties) => Object(cx.list(properties.iter().map(|property| match *property {
                Property::Keyed(key, value) => Property::Keyed(f.expr(key), f.expr(value)),
                Property::Spread(object) => Property::Spread(f.expr(object)),
            }))),
            Member(object, key) => Member(f.expr(object), f.expr(key)),
            Call(head, arguments) => Call(f.expr(head), cx.list(arguments.iter().map(|each| f.expr(each)))),
            New(head, arguments) => New(f.expr(head), cx.list(arguments.iter().map(|each| f.expr(each)))),
            Unary(operator, operand) => Unary(operator, f.expr(operand)),
            Binary(operator, left, right) => Binary(operator, f.expr(left), f.expr(right)),
            Conditional(a, b, c) => Conditional(f.expr(a), f.expr(b), f.expr(c)),
            Arrow(function) => Arrow(f.function(function)),
        };
        cx.alloc(ExprNode { kind, span: self.span })
    }
}

impl<'a> Stmt<'a> {
    pub fn visit_children(&self, visitor: &mut impl Visit<'a>) {
        use StmtKind::*;
        match self.kind {
            Let(_, None) | Break(_) | Continue | Return(None) => {}
            Const(_, a) | Let(_, Some(a)) | Expr(a) | Return(Some(a)) => visitor.expr(a),
            Function(_, function) => visitor.function(function),
            Class(_, methods) => methods.iter().for_each(|method| visitor.function(method.function)),
            Assign(a, b) => [a, b].into_iter().for_each(|each| visitor.expr(each)),
            If(condition, then, otherwise) => {
                visitor.expr(condition);
                visitor.block(then);
                visitor.block(otherwise);
            }
            Switch(subject, cases) => {
                visitor.expr(subject);
                cases.iter().for_each(|case| visitor.block(case));
            }
            Loop(body) | Labelled(_, body) => visitor.block(body),
            Try(body, handler) => [body, handler].into_iter().for_each(|each| visitor.block(each)),
        }
    }

    pub fn map_children(&self, f: &mut impl Rewrite<'a>) -> Stmt<'a> {
        use StmtKind::*;
        let kind = match self.kind {
            Break(_) | Continue => self.kind,
            Const(name, value) => Const(name, f.expr(value)),
            Let(name, value) => Let(name, value.map(|value| f.expr(value))),
            Function(name, function) => Function(name, f.function(function)),
            Class(name, methods) => Class(
                name,
                f.cx()
                    .list(methods.iter().map(|each| Method { function: f.function(each.function), ..*each })),
            ),
            Assign(place, value) => Assign(f.expr(place), f.expr(value)),
            Expr(value) => Expr(f.expr(value)),
            If(condition, then, otherwise) => If(f.expr(condition), f.block(then), f.block(otherwise)),
            Switch(subject, cases) => {
                Switch(f.expr(subject), f.cx().list(cases.iter().map(|case| f.block(case))))
            }
            Loop(body) => Loop(f.block(body)),
            Labelled(label, body) => Labelled(label, f.block(body)),
            Try(body, handler) => Try(f.block(body), f.block(handler)),
            Return(value) => Return(value.map(|value| f.expr(value))),
        };
        Stmt { kind, span: self.span }
    }
}

impl<'a> Program<'a> {
    pub fn visit(&self, visitor: &mut impl Visit<'a>) {
        visitor.block(self.body);
        visitor.expr(self.result_type);
        self.exports.iter().for_each(|export| visitor.expr(export.crossing));
    }

    /// The number of statements and expressions.
    pub fn size(&self) -> usize {
        struct Count(usize);
        impl<'a> Visit<'a> for Count {
            fn expr(&mut self, expr: Expr<'a>) {
                self.0 += 1;
                expr.visit_children(self);
            }

            fn stmt(&mut self, stmt: &Stmt<'a>) {
                self.0 += 1;
                stmt.visit_children(self);
            }
        }
        let mut count = Count(0);
        self.visit(&mut count);
        count.0
    }
}
