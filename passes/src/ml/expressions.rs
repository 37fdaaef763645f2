//! The typing rules for expressions.

use fiplus_ir::Span;
use fiplus_ir::literal::Operator;
use fiplus_ir::ml::{Arm, Expr, ExprKind};
use fiplus_ir::surface::Ident;
use fiplus_ir::types::Base;

use super::explain::{Mismatch, explain};
use super::graph::{Kind, Node, Sort, Ty, row};
use super::operands::Operands;
use super::{Inference, Inferred};

type Cause<'s> = Option<(Span, &'s str)>;

impl<'a> Inference<'a> {
    pub fn infer(&mut self, expr: &Expr<'a>) -> Inferred<Ty> {
        let ty = self.rule(expr)?;
        self.typing.types.insert(expr.id, ty);
        Ok(ty)
    }

    pub fn check(&mut self, expr: &Expr<'a>, expected: Ty, subject: &str, cause: Cause<'_>) -> Inferred<()> {
        let found = self.infer(expr)?;
        self.expect(expr.span, found, expected, subject, cause)
    }

    /// Unifies two types. For the other arguments, see [`Mismatch`].
    pub fn expect(
        &mut self,
        span: Span,
        found: Ty,
        expected: Ty,
        subject: &str,
        cause: Cause<'_>,
    ) -> Inferred<()> {
        self.graph.unify(found, expected).map_err(|conflict| {
            let mismatch = Mismatch { subject, span, found, expected, cause };
            Box::new(explain(self.cx, &mut self.graph, mismatch, conflict))
        })
    }

    fn rule(&mut self, expr: &Expr<'a>) -> Inferred<Ty> {
        match &*expr.kind {
            ExprKind::Literal(literal) => Ok(self.graph.base(literal.base())),
            ExprKind::Undefined => Ok(self.graph.fresh()),
            ExprKind::Var(name) => self.variable(*name, expr),
            ExprKind::Matched(binder) => self.instance(*binder, expr),
            ExprKind::Lambda(binder, body) => {
                let function = Node::Function(self.binder_type(*binder), self.under(*binder, body)?);
                Ok(self.graph.add(function))
            }
            ExprKind::Apply(function, argument) => self.apply(function, argument),
            ExprKind::Let(binding, body) => self.scoped(|this| {
                this.binding(binding)?;
                this.infer(body)
            }),
            ExprKind::If(condition, then, otherwise) => {
                self.of_base(condition, Base::Bool, "the condition")?;
                let ty = self.infer(then)?;
                self.check(otherwise, ty, "this branch", Some((then.span, "the other branch is")))
                    .map(|()| ty)
            }
            ExprKind::And(left, right) | ExprKind::Or(left, right) => {
                self.of_base(left, Base::Bool, "the operand")?;
                self.of_base(right, Base::Bool, "the operand")
            }
            ExprKind::Operator(operator, operands) => self.operator(*operator, operands, expr.span),
            ExprKind::Array(elements) => self.array(elements),
            ExprKind::Length(array) => self.element(array).map(|_| self.graph.base(Base::Int)),
            ExprKind::Element(array, index) => {
                let element = self.element(array)?;
                self.of_base(index, Base::Int, "the index").map(|_| element)
            }
            ExprKind::Record(fields) => {
                let fields = fields.iter().map(|(label, value)| Ok((label.name, self.infer(value)?)));
                let fields = row(fields.collect::<Inferred<Vec<_>>>()?);
                Ok(self.graph.add(Node::Row(Sort::Record, fields)))
            }
            ExprKind::Select(record, label) => Ok(self.field(record, *label)?.1),
            ExprKind::Update(record, label, value) => {
                let (ty, field) = self.field(record, *label)?;
                self.check(value, field, "the new value", Some((label.span, "this field is"))).map(|()| ty)
            }
            ExprKind::Inject(tag, payload) => {
                let tags = row([(tag.name, self.infer(payload)?)]);
                Ok(self.graph.add(Node::Var(Kind::Row(Sort::Variant, tags))))
            }
            ExprKind::Case(scrutinee, arms) => self.case(scrutinee, arms),
        }
    }

    fn of_base(&mut self, expr: &Expr<'a>, base: Base, subject: &str) -> Inferred<Ty> {
        let ty = self.graph.base(base);
        self.check(expr, ty, subject, None).map(|()| ty)
    }

    fn apply(&mut self, function: &Expr<'a>, argument: &Expr<'a>) -> Inferred<Ty> {
        let ty = self.infer(function)?;
        let (from, to) = if let Node::Function(from, to) = self.graph.node(ty) {
            (from, to)
        } else {
            let (from, to) = (self.graph.fresh(), self.graph.fresh());
            let expected = self.graph.add(Node::Function(from, to));
            let cause = Some((argument.span, "this argument needs a function"));
            self.expect(function.span, ty, expected, "what is called", cause)?;
            (from, to)
        };
        self.check(argument, from, "the argument", Some((function.span, "this function takes"))).map(|()| to)
    }

    fn operator(&mut self, operator: Operator, operands: &[Expr<'a>], span: Span) -> Inferred<Ty> {
        let ty = self.graph.add(Node::Var(Kind::Operand(Operands::of(operator), span)));
        let mut cause = None;
        for operand in operands {
            self.check(operand, ty, "the operand", cause)?;
            cause = Some((operand.span, "the other operand is"));
        }
        Ok(Operands::fixed_result(operator).map_or(ty, |base| self.graph.base(base)))
    }

    fn array(&mut self, elements: &[Expr<'a>]) -> Inferred<Ty> {
        let element = match elements {
            [] => self.graph.fresh(),
            [first, rest @ ..] => {
                let (ty, cause) = (self.infer(first)?, Some((first.span, "the elements before it are")));
                rest.iter().try_for_each(|each| self.check(each, ty, "this element", cause))?;
                ty
            }
        };
        Ok(self.graph.add(Node::Array(element)))
    }

    /// The type of the elements of `array`.
    fn element(&mut self, array: &Expr<'a>) -> Inferred<Ty> {
        let element = self.graph.fresh();
        let expected = self.graph.add(Node::Array(element));
        self.check(array, expected, "the operand", None).map(|()| element)
    }

    /// The types of `record` and of its field.
    fn field(&mut self, record: &Expr<'a>, label: Ident<'a>) -> Inferred<(Ty, Ty)> {
        let ty = self.infer(record)?;
        if let Some(field) = self.graph.known_field(ty, label.name) {
            return Ok((ty, field));
        }
        let field = self.graph.fresh();
        let expected = self.graph.add(Node::Var(Kind::Row(Sort::Record, row([(label.name, field)]))));
        self.expect(record.span, ty, expected, "this value", Some((label.span, "this label needs")))?;
        Ok((ty, field))
    }

    fn case(&mut self, scrutinee: &Expr<'a>, arms: &[Arm<'a>]) -> Inferred<Ty> {
        let tags = row(arms.iter().map(|arm| (arm.tag.name, self.binder_type(arm.binder))));
        let variant = self.graph.add(Node::Row(Sort::Variant, tags));
        let cause = arms.first().map(|first| (first.tag.span, "the arms match"));
        self.check(scrutinee, variant, "the value", cause)?;
        let (result, mut cause) = (self.graph.fresh(), None);
        for arm in arms {
            let ty = self.under(arm.binder, &arm.body)?;
            self.expect(arm.body.span, ty, result, "this arm", cause)?;
            cause = Some((arm.body.span, "the arm before it is"));
        }
        Ok(result)
    }
}
