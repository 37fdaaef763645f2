//! The verifier of `object`: scopes, placement and the rules of the [`Dialect`] here, and shapes in `shapes`
//! or `typed`.

mod fit;
mod shapes;
#[cfg(test)]
mod tests;
mod typed;
#[cfg(test)]
mod typed_tests;

use rustc_hash::FxHashMap;

use super::print::print_expr;
use super::{Arm, Binding, Convention, Dialect, Expr, ExprKind, Loop, Program, Shape, Table, Var};
use crate::types::{Index, TypeVar};
use crate::{Cx, Diagnostic};

type Checked<T = ()> = Result<T, String>;

impl<'a> Program<'a> {
    /// Reports the first node that breaks a rule of `object`.
    pub fn verify(&self, cx: Cx<'a>) -> Result<(), Diagnostic> {
        let mut verifier = Verifier {
            cx,
            dialect: self.dialect,
            fit: fit::Fit { cx },
            scope: Table::default(),
            bound: Table::default(),
            type_scope: Vec::new(),
            attributes: FxHashMap::default(),
            free_variables: FxHashMap::default(),
            closures: 0,
            culprit: None,
        };
        let mut checked = (verifier.expr(self.body, Place::VALUE))
            .and_then(|()| verifier.require(self.body.shape, Shape::Host))
            .map_err(|message| (message, verifier.culprit));
        if self.dialect.convention == Convention::Typed {
            checked = checked.and_then(|()| typed::check(cx, self));
        }
        checked.map_err(|(message, culprit)| {
            let culprit = culprit.unwrap_or(self.body.as_block().1);
            let start: Vec<String> =
                print_expr(cx, self.dialect, culprit).lines().take(12).map(str::to_owned).collect();
            Diagnostic::error(culprit.span, message).note(format!("in {}", start.join("\n")))
        })
    }
}

struct Verifier<'a> {
    cx: Cx<'a>,
    dialect: Dialect,
    fit: fit::Fit<'a>,
    /// The variables in scope, each with the number of closures that a use must be inside of.
    scope: Table<Var<'a>, usize>,
    bound: Table<Var<'a>, ()>,
    type_scope: Vec<TypeVar<'a>>,
    /// How many bindings in scope compute each index.
    attributes: FxHashMap<Index<'a>, usize>,
    free_variables: FxHashMap<Index<'a>, Vec<TypeVar<'a>>>,
    /// How many functions and cells enclose the current node.
    closures: usize,
    culprit: Option<Expr<'a>>,
}

/// What its parent asks of an expression.
#[derive(Clone, Copy)]
struct Place<'a> {
    wants_writer: bool,
    tail_of: Option<&'a Loop<'a>>,
}

impl Place<'_> {
    const VALUE: Self = Place { wants_writer: false, tail_of: None };
    const WRITER: Self = Place { wants_writer: true, tail_of: None };
}

impl<'a> Verifier<'a> {
    fn expr(&mut self, expr: Expr<'a>, place: Place<'a>) -> Checked {
        let checked = (self.children(expr, place))
            .and_then(|()| self.convention(expr, place))
            .and_then(|()| self.open_keys(expr))
            .and_then(|()| if self.has_shapes() { self.fit.check(expr, place.tail_of) } else { Ok(()) });
        checked.inspect_err(|_| self.culprit = self.culprit.or(Some(expr)))
    }

    /// Under the bare convention, shapes are only hints. `typed` has rules of its own.
    fn has_shapes(&self) -> bool {
        !matches!(self.dialect.convention, Convention::Bare | Convention::Typed)
    }

    fn require(&self, found: Shape<'a>, wanted: Shape<'a>) -> Checked {
        if self.has_shapes() { self.fit.require(found, wanted) } else { Ok(()) }
    }

    fn children(&mut self, expr: Expr<'a>, place: Place<'a>) -> Checked {
        use ExprKind::*;
        match expr.kind {
            Var(var) => match self.scope.get(&var) {
                None => Err(format!("{} is not in scope", describe(var))),
                Some(&closures) if closures > self.closures => {
                    Err(format!("{} is used before its recursive group has defined it", describe(var)))
                }
                Some(_) => Ok(()),
            },
            Merge(parts) => parts.iter().try_for_each(|part| self.expr(part, Place::WRITER)),
            Fresh(writer) => self.expr(writer, Place::WRITER),
            Lambda(params, body) => self.closure(|this| this.under(params, body, Place::WRITER)),
            AttributeLambda(var, body) => {
                self.closure(|this| this.under_types([var], |this| this.expr(body, Place::WRITER)))
            }
            Delay(value) => self.closure(|this| this.expr(value, Place::VALUE)),
            Case(union, arms) => self.arms(union, arms, place),
            Map(array, arm) => self.arms(array, &[arm], Place::VALUE),
            View(reference, arms) => self.arms(reference, arms, Place::VALUE),
            If(condition, then, otherwise) => {
                self.expr(condition, Place::VALUE)?;
                self.expr(then, place)?;
                self.expr(otherwise, place)
            }
            Block(bindings, result) => self.block(bindings, result, place),
            Fix(arm) => self.under(&[arm.var], arm.body, Place::WRITER),
            Loop(inner) => {
                inner.params.iter().try_for_each(|param| self.expr(param.value, Place::VALUE))?;
                let params: Vec<_> = inner.params.iter().map(|param| param.var).collect();
                self.under_types(inner.attributes.iter().map(|&(var, _)| var), |this| {
                    this.under(&params, inner.body, Place { tail_of: Some(inner), ..place })
                })
            }
            _ => {
                let mut checked = Ok(());
                expr.for_each_child(&mut |operand| {
                    if checked.is_ok() {
                        checked = self.expr(operand, Place::VALUE);
                    }
                });
                checked
            }
        }
    }

    fn block(&mut self, bindings: &[Binding<'a>], result: Expr<'a>, place: Place<'a>) -> Checked {
        for binding in bindings {
            match *binding {
                Binding::Let(definition) => {
                    self.expr(definition.value, Place::VALUE)?;
                    self.bind(definition.var, 0)?;
                }
                Binding::Rec(group) => {
                    group.iter().try_for_each(|each| self.bind(each.var, self.closures + 1))?;
                    let late = if self.dialect.convention == Convention::Bare {
                        super::late_slots(group)
                    } else {
                        Vec::new()
                    };
                    for each in group {
                        self.expr(each.without(self.cx, &late).value, Place::VALUE)?;
                        self.scope.insert(each.var, 0);
                    }
                }
                Binding::Attribute(index) => {
                    self.well_scoped(index)?;
                    *self.attributes.entry(index).or_default() += 1;
                }
            }
            for each in binding.definitions() {
                self.require(each.value.shape, each.var.shape).map_err(|message| {
                    self.culprit = Some(each.value);
                    format!("in the definition of {}: {message}", describe(each.var))
                })?;
            }
        }
        self.expr(result, place)?;
        for binding in bindings {
            if let Binding::Attribute(index) = binding {
                self.attributes.entry(*index).and_modify(|count| *count -= 1);
            }
            for each in binding.definitions() {
                *self.scope.slot(each.var) = None;
            }
        }
        Ok(())
    }

    fn arms(&mut self, subject: Expr<'a>, arms: &[Arm<'a>], place: Place<'a>) -> Checked {
        self.expr(subject, Place::VALUE)?;
        arms.iter().try_for_each(|arm| self.under(&[arm.var], arm.body, place))
    }

    fn under(&mut self, vars: &[Var<'a>], body: Expr<'a>, place: Place<'a>) -> Checked {
        vars.iter().try_for_each(|&var| self.bind(var, 0))?;
        self.expr(body, place)?;
        for var in vars {
            *self.scope.slot(*var) = None;
        }
        Ok(())
    }

    fn under_types(
        &mut self,
        vars: impl IntoIterator<Item = TypeVar<'a>>,
        check: impl FnOnce(&mut Self) -> Checked,
    ) -> Checked {
        let outer = self.type_scope.len();
        self.type_scope.extend(vars);
        check(self)?;
        self.type_scope.truncate(outer);
        Ok(())
    }

    fn closure(&mut self, check: impl FnOnce(&mut Self) -> Checked) -> Checked {
        self.closures += 1;
        check(self)?;
        self.closures -= 1;
        Ok(())
    }

    fn bind(&mut self, var: Var<'a>, closures: usize) -> Checked {
        if self.bound.insert(var, ()).is_some() {
            return Err(format!("{} is bound twice", describe(var)));
        }
        self.scope.insert(var, closures);
        Ok(())
    }

    fn convention(&self, expr: Expr<'a>, place: Place<'a>) -> Checked {
        use ExprKind::*;
        let convention = self.dialect.convention;
        let is_writer = matches!(
            expr.kind,
            Object(_) | Merge(_) | Pick(_) | Call(..) | AttributeCall(..) | Fix(_) | Copy(_)
        );
        let fault = match expr.kind {
            Coerce { .. } if !self.dialect.coercions => "a coercion remains",
            Fresh(_) | Copy(_) if convention != Convention::Destinations => {
                "`fresh` and `copy` need destinations"
            }
            Primitive(primitive, _) if primitive.is_typed() && convention != Convention::Typed => {
                "this is only for typed programs"
            }
            Continue(attributes, arguments) => match place.tail_of {
                None => "`continue` is not in the tail position of a loop",
                Some(inner)
                    if (inner.attributes.len(), inner.params.len())
                        == (attributes.len(), arguments.len()) =>
                {
                    return Ok(());
                }
                Some(_) => "`continue` does not give one value for each parameter of its loop",
            },
            Block(..) | If(..) | Case(..) | Loop(_) | Fail(_) => return Ok(()),
            _ if convention != Convention::Destinations || is_writer == place.wants_writer => return Ok(()),
            _ if is_writer => "a writer has no destination",
            _ => "a value is where a writer must be",
        };
        Err(fault.to_owned())
    }

    /// Checks that the keys which a node needs at run time can be computed.
    fn open_keys(&mut self, expr: Expr<'a>) -> Checked {
        use ExprKind::*;
        let cx = self.cx;
        let mut require = |index| self.computable(index);
        match expr.kind {
            Object(slots) => {
                let mut open = slots.iter().filter(|slot| slot.key.ty.is_open);
                open.try_for_each(|slot| require(cx.index(slot.key.ty)))
            }
            Read(_, key) if key.ty.is_open => require(cx.index(key.ty)),
            Pick(_) | Fix(_) => expr.shape.index().map_or(Ok(()), require),
            AttributeCall(_, index) => require(index),
            Loop(inner) => inner.attributes.iter().try_for_each(|&(_, index)| require(index)),
            Continue(indices, _) => indices.iter().copied().try_for_each(require),
            _ => Ok(()),
        }
    }

    fn computable(&mut self, index: Index<'a>) -> Checked {
        self.well_scoped(index)?;
        let is_at_hand = !index.ty.is_open
            || index.single().is_some_and(|key| key.is_variable())
            || self.attributes.get(&index).is_some_and(|&count| count > 0);
        if self.dialect.attributes && !is_at_hand {
            return Err(format!("no attribute in scope computes the keys of `{}`", index.ty));
        }
        Ok(())
    }

    fn well_scoped(&mut self, index: Index<'a>) -> Checked {
        if !index.ty.is_open {
            return Ok(());
        }
        let free = self.free_variables.entry(index).or_insert_with(|| index.ty.free_variables());
        match free.iter().find(|var| !self.type_scope.contains(var)) {
            Some(var) => Err(format!("the type variable `{}` is not in scope", var.name)),
            None => Ok(()),
        }
    }
}

fn describe(var: Var<'_>) -> String {
    if var.name.as_str().is_empty() { "a temporary".to_owned() } else { format!("`{}`", var.name) }
}
