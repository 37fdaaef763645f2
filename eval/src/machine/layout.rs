//! From typed `object` to `code`: gives each variable and attribute a slot, and each closure a list of what it
//! copies. Sizes and offsets are the program's own operands, and are not worked out again from types.

use fiplus_ir::kinded::Kind;
use fiplus_ir::literal::Primitive;
use fiplus_ir::object::{Attribute, Binding, Definition, Expr, ExprKind, Shape, Var};
use rustc_hash::FxHashMap;

use super::code::{Binder, Code, Function, Operand, Slot, Variable};
use crate::{Failure, Result, budget};

/// The size of a closure, a generic, a record or a variant.
const POINTER: Size<'_> = None;

/// An attribute, or [`POINTER`].
type Size<'a> = Option<Expr<'a>>;

pub(super) fn lay_out(body: Expr<'_>) -> Result<Code<'_>> {
    Layout { scopes: vec![Scope::default()], sizes: FxHashMap::default(), copies: 0 }.expr(body)
}

struct Layout<'a> {
    /// The top level, and then each function around the current node.
    scopes: Vec<Scope<'a>>,
    /// The size with which each variable was bound.
    sizes: FxHashMap<Var<'a>, Size<'a>>,
    /// How many variables all closures copy, which can be the square of the program's length.
    copies: usize,
}

#[derive(Default)]
struct Scope<'a> {
    slots: FxHashMap<Var<'a>, Slot>,
    itself: Option<Var<'a>>,
    live_variables: usize,
    live_attributes: usize,
    captured_variables: Vec<Variable>,
    captured_attributes: Vec<Operand>,
}

impl<'a> Layout<'a> {
    fn expr(&mut self, expr: Expr<'a>) -> Result<Code<'a>> {
        Ok(match expr.kind {
            ExprKind::Literal(literal) => Code::Literal(literal),
            ExprKind::Tuple(fields) => Code::Record(self.all(fields)?),
            ExprKind::If(condition, then, otherwise) => {
                Code::If(Box::new([self.expr(condition)?, self.expr(then)?, self.expr(otherwise)?]))
            }
            ExprKind::Call(generic, attributes) if matches!(generic.shape, Shape::Generic(_)) => {
                let attributes = attributes.iter().map(|each| self.operand(each)).collect::<Result<_>>()?;
                Code::Instantiate(Box::new(self.load(generic, POINTER)?), attributes)
            }
            ExprKind::Call(function, [argument]) => {
                Code::Call(Box::new([self.expr(function)?, self.expr(argument)?]))
            }
            ExprKind::Block(bindings, result) => self.nested(|this| {
                let definitions = bindings.iter().map(|each| this.binding(each)).collect::<Result<_>>()?;
                Ok(Code::Block(definitions, Box::new(this.expr(result)?)))
            })?,
            ExprKind::Primitive(primitive, operands) => match (primitive, operands) {
                (Primitive::Load, [size, variable]) => self.load(variable, Some(size))?,
                (Primitive::Closure, _) => self.function(expr, None)?,
                (Primitive::Select, [record, offset]) => {
                    Code::Select(Box::new(self.expr(record)?), self.operand(offset)?)
                }
                (Primitive::Update, [record, changes @ ..]) => {
                    changes.chunks(2).try_fold(self.expr(record)?, |record, change| {
                        let [offset, value] = change else { return Err(Failure::Stuck) };
                        Ok(Code::Update(Box::new([record, self.expr(value)?]), self.operand(offset)?))
                    })?
                }
                (Primitive::Variant, [offset, payload]) => {
                    Code::Inject(self.operand(offset)?, Box::new(self.expr(payload)?))
                }
                (Primitive::Switch, [variant, arms @ ..]) => {
                    let arms = arms.iter().map(|arm| self.arm(arm)).collect::<Result<_>>()?;
                    Code::Switch(Box::new(self.expr(variant)?), arms)
                }
                _ => Code::Primitive(primitive, self.all(operands)?, expr.span),
            },
            _ => return Err(Failure::Stuck),
        })
    }

    fn all(&mut self, exprs: &[Expr<'a>]) -> Result<Vec<Code<'a>>> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn binding(&mut self, binding: &Binding<'a>) -> Result<(Binder, Code<'a>)> {
        let &[Definition { var, value }] = binding.definitions() else { return Err(Failure::Stuck) };
        let (size, code) = match (binding, value.kind) {
            (Binding::Rec(_), _) => (POINTER, self.function(value, Some(var))?),
            (_, ExprKind::Primitive(Primitive::Store, &[size, value])) => (Some(size), self.expr(value)?),
            (_, ExprKind::Lambda(attributes, body)) => (POINTER, self.generic(attributes, body)?),
            _ => return Err(Failure::Stuck),
        };
        Ok((self.bind(var, size)?, code))
    }

    fn generic(&mut self, attributes: &[Var<'a>], body: Expr<'a>) -> Result<Code<'a>> {
        self.nested(|this| {
            let scope = this.innermost();
            let (first, count) = (scope.live_attributes, attributes.len());
            scope.slots.extend(attributes.iter().copied().zip((first..).map(Slot::Local)));
            scope.live_attributes += count;
            Ok(Code::Abstract { first, count, body: Box::new(this.expr(body)?) })
        })
    }

    fn function(&mut self, closure: Expr<'a>, itself: Option<Var<'a>>) -> Result<Code<'a>> {
        self.scopes.push(Scope { itself, ..Scope::default() });
        let (parameter, body) = self.arm(closure)?;
        let scope = self.scopes.pop().ok_or(Failure::Stuck)?;
        let (variables, attributes) = (scope.captured_variables, scope.captured_attributes);
        Ok(Code::Lambda(Box::new(Function { variables, attributes, parameter, body })))
    }

    /// A closure's parameter and body, in the current frame.
    fn arm(&mut self, closure: Expr<'a>) -> Result<(Binder, Code<'a>)> {
        let ExprKind::Primitive(Primitive::Closure, &[size, lambda]) = closure.kind else {
            return Err(Failure::Stuck);
        };
        let ExprKind::Lambda(&[parameter], body) = lambda.kind else { return Err(Failure::Stuck) };
        self.nested(|this| Ok((this.bind(parameter, Some(size))?, this.expr(body)?)))
    }

    /// The slots that `work` takes are free again afterwards.
    fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let before = (self.innermost().live_variables, self.innermost().live_attributes);
        let result = work(self)?;
        let scope = self.innermost();
        (scope.live_variables, scope.live_attributes) = before;
        Ok(result)
    }

    fn bind(&mut self, var: Var<'a>, size: Size<'a>) -> Result<Binder> {
        self.sizes.insert(var, size);
        let scope = self.innermost();
        let slot = scope.live_variables;
        scope.slots.insert(var, Slot::Local(slot));
        scope.live_variables += 1;
        Ok(Binder { slot, size: self.size_at(self.depth(), size)? })
    }

    fn load(&mut self, variable: Expr<'a>, size: Size<'a>) -> Result<Code<'a>> {
        Ok(Code::Load(self.variable_at(self.depth(), variable.as_var().ok_or(Failure::Stuck)?, size)?))
    }

    fn operand(&mut self, attribute: Expr<'a>) -> Result<Operand> {
        self.operand_at(self.depth(), attribute)
    }

    fn variable_at(&mut self, depth: usize, var: Var<'a>, size: Size<'a>) -> Result<Variable> {
        if self.scopes[depth].itself == Some(var) {
            return Ok(Variable::Itself);
        }
        let slot = self.slot_at(depth, var, |this, outer| {
            let bound_with = this.sizes.get(&var).copied().unwrap_or(POINTER);
            let source = this.variable_at(outer, var, bound_with)?;
            Ok(push(&mut this.scopes[depth].captured_variables, source))
        })?;
        Ok(Variable::Stored { slot, size: self.size_at(depth, size)? })
    }

    fn size_at(&mut self, depth: usize, size: Size<'a>) -> Result<Operand> {
        size.map_or(Ok(Operand::Constant(1)), |size| self.operand_at(depth, size))
    }

    fn operand_at(&mut self, depth: usize, attribute: Expr<'a>) -> Result<Operand> {
        let Some(var) = attribute.as_var() else {
            return attribute.as_offset().map(Operand::Constant).ok_or(Failure::Stuck);
        };
        // A variant can be bound while its type is still being generalised, so its size must not wait for a use.
        let singleton = var.shape.singleton().ok_or(Failure::Stuck)?;
        if singleton.attribute == Attribute::Size && matches!(singleton.of.best_kind(), Kind::Variant(_)) {
            return self.size_at(depth, POINTER);
        }
        let slot = self.slot_at(depth, var, |this, outer| {
            let source = this.operand_at(outer, attribute)?;
            Ok(push(&mut this.scopes[depth].captured_attributes, source))
        })?;
        Ok(Operand::Variable(slot))
    }

    /// If the function at this depth does not have the variable yet, `capture` takes it from the one around.
    fn slot_at(
        &mut self,
        depth: usize,
        var: Var<'a>,
        capture: impl FnOnce(&mut Self, usize) -> Result<usize>,
    ) -> Result<Slot> {
        if let Some(&slot) = self.scopes[depth].slots.get(&var) {
            return Ok(slot);
        }
        self.copies += 1;
        budget::afford(self.copies * size_of::<(Variable, Var, Slot)>())?;
        let slot = Slot::Captured(capture(self, depth.checked_sub(1).ok_or(Failure::Stuck)?)?);
        self.scopes[depth].slots.insert(var, slot);
        Ok(slot)
    }

    fn depth(&self) -> usize {
        self.scopes.len() - 1
    }

    fn innermost(&mut self) -> &mut Scope<'a> {
        let depth = self.depth();
        &mut self.scopes[depth]
    }
}

/// Gives the item's position.
fn push<T>(list: &mut Vec<T>, item: T) -> usize {
    list.push(item);
    list.len() - 1
}
