//! Checks what an engine would otherwise find: names, assignments and jumps.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{is_identifier, is_reserved};
use super::{Block, Expr, ExprKind, Function, Param, Program, Stmt, StmtKind, Visit};
use crate::{Cx, Diagnostic, Name, Span};

impl<'a> Program<'a> {
    pub fn verify(&self, _: Cx<'a>) -> Result<(), Diagnostic> {
        let mut verifier = Verifier::default();
        for site in self.sites {
            let is_new = verifier.sites.insert(site.name);
            verifier.require(is_new, site.span, || format!("the site `{}` is listed twice", site.name));
        }
        let is_entry = |stmt: &Stmt<'a>| matches!(stmt.kind, StmtKind::Function(name, _) if name.as_str() == Self::ENTRY);
        verifier.require(self.body.iter().any(is_entry), Span::NONE, || "there is no entry function".into());
        self.visit(&mut verifier);
        verifier.fault.map_or(Ok(()), Err)
    }
}

#[derive(Clone, Copy)]
struct Declaration {
    is_mutable: bool,
    /// Whether control has passed the declaration.
    is_ready: bool,
    function_depth: usize,
}

/// Where control can go from the current statement.
#[derive(Default)]
struct Jumps<'a> {
    in_loop: bool,
    in_switch: bool,
    in_handler: bool,
    labels: Vec<Name<'a>>,
}

#[derive(Default)]
struct Verifier<'a> {
    /// The declarations of each name, innermost last.
    scope: FxHashMap<Name<'a>, Vec<Declaration>>,
    sites: FxHashSet<Name<'a>>,
    function_depth: usize,
    jumps: Jumps<'a>,
    fault: Option<Diagnostic>,
}

impl<'a> Verifier<'a> {
    fn require(&mut self, holds: bool, span: Span, message: impl FnOnce() -> String) {
        if !holds && self.fault.is_none() {
            self.fault = Some(Diagnostic::error(span, message()));
        }
    }

    fn innermost(&mut self, name: Name<'a>) -> Option<&mut Declaration> {
        self.scope.get_mut(&name)?.last_mut()
    }

    /// A function's parameters share a scope with its body.
    fn scoped(&mut self, params: &[Param<'a>], block: Block<'a>) {
        let params = params.iter().map(|param| (param.0, Span::NONE, true, true));
        let locals = block.iter().filter_map(|stmt| {
            let (is_mutable, is_hoisted) =
                (matches!(stmt.kind, StmtKind::Let(..)), matches!(stmt.kind, StmtKind::Function(..)));
            Some((stmt.declared()?, stmt.span, is_mutable, is_hoisted))
        });
        let mut declared = FxHashSet::default();
        for (name, span, is_mutable, is_ready) in params.chain(locals) {
            let is_legal = is_identifier(name.as_str()) && !is_reserved(name.as_str());
            self.require(is_legal, span, || format!("`{name}` cannot be declared"));
            self.require(declared.insert(name), span, || format!("`{name}` is declared twice"));
            let declaration = Declaration { is_mutable, is_ready, function_depth: self.function_depth };
            self.scope.entry(name).or_default().push(declaration);
        }
        for stmt in block {
            self.stmt(stmt);
            if let Some(declaration) = stmt.declared().and_then(|name| self.innermost(name)) {
                declaration.is_ready = true;
            }
        }
        for name in declared {
            self.scope.entry(name).or_default().pop();
        }
    }
}

impl<'a> Visit<'a> for Verifier<'a> {
    fn expr(&mut self, expr: Expr<'a>) {
        match expr.kind {
            ExprKind::Var(name) => {
                let found = self.innermost(name).copied();
                self.require(found.is_some(), expr.span, || format!("`{name}` is not declared"));
                let is_ready = found.is_some_and(|it| it.is_ready || it.function_depth < self.function_depth);
                self.require(is_ready, expr.span, || format!("`{name}` is used before its declaration"));
            }
            ExprKind::Global(name) => self
                .require(is_reserved(name), expr.span, || format!("the global `{name}` could be shadowed")),
            ExprKind::Site(name) => self.require(self.sites.contains(&name), expr.span, || {
                format!("the site `{name}` is not listed")
            }),
            ExprKind::Thrown => {
                self.require(self.jumps.in_handler, expr.span, || "nothing was caught here".into())
            }
            _ => expr.visit_children(self),
        }
    }

    fn stmt(&mut self, stmt: &Stmt<'a>) {
        let (was_in_loop, outer_labels) = (self.jumps.in_loop, self.jumps.labels.len());
        let was_in_switch = self.jumps.in_switch;
        match stmt.kind {
            StmtKind::Assign(place, _) => {
                let is_assignable = match place.kind {
                    ExprKind::Var(name) => self.innermost(name).is_none_or(|found| found.is_mutable),
                    kind => matches!(kind, ExprKind::Member(..)),
                };
                self.require(is_assignable, stmt.span, || format!("`{}` cannot be assigned", place.print()));
            }
            StmtKind::Try(body, handler) => {
                self.block(body);
                let was_in_handler = std::mem::replace(&mut self.jumps.in_handler, true);
                self.block(handler);
                self.jumps.in_handler = was_in_handler;
                return;
            }
            StmtKind::Loop(_) => self.jumps.in_loop = true,
            StmtKind::Switch(..) => self.jumps.in_switch = true,
            StmtKind::Break(None) if was_in_switch => {}
            StmtKind::Labelled(label, _) => {
                let is_new = !self.jumps.labels.contains(&label);
                self.require(is_new, stmt.span, || format!("the label `{label}` is already in use"));
                self.jumps.labels.push(label);
            }
            StmtKind::Break(Some(label)) => {
                let is_known = self.jumps.labels.contains(&label);
                self.require(is_known, stmt.span, || format!("no enclosing block is labelled `{label}`"));
            }
            StmtKind::Break(None) | StmtKind::Continue => {
                self.require(was_in_loop, stmt.span, || "this jump is outside any loop".into())
            }
            StmtKind::Return(_) => {
                self.require(self.function_depth > 0, stmt.span, || "`return` is outside any function".into())
            }
            _ => {}
        }
        stmt.visit_children(self);
        (self.jumps.in_loop, self.jumps.in_switch) = (was_in_loop, was_in_switch);
        self.jumps.labels.truncate(outer_labels);
    }

    fn block(&mut self, block: Block<'a>) {
        self.scoped(&[], block);
    }

    fn function(&mut self, function: Function<'a>) {
        let outer = std::mem::take(&mut self.jumps);
        self.function_depth += 1;
        self.scoped(function.params, function.body);
        self.function_depth -= 1;
        self.jumps = outer;
    }
}
