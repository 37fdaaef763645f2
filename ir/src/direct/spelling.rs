//! The text of operations, failures and literals, which `direct` and `cps` share.

use super::{Failure, Operation};
use crate::Cx;
use crate::literal::{Double, Literal, Primitive};
use crate::omega::{Con, ConForm, ConNames};
use crate::syntax::{Parsed, Reader, TokenKind, primitive_name};

/// The operations that are not primitives and carry nothing.
fn plain<'a>() -> [Operation<'a>; 7] {
    use Operation::*;
    [Tuple, Unroll, Replicate, Store, Exception, Site, Print]
}

impl<'a> Operation<'a> {
    /// As in `#inject[1, T]`. The operands follow, in parentheses.
    pub(crate) fn text(self, names: &mut ConNames<'a>) -> String {
        match self {
            Operation::Primitive(primitive) => format!("#{}", primitive_name(primitive)),
            Operation::Select(at) => format!("#select[{at}]"),
            Operation::Inject(at, sum) => format!("#inject[{at}, {}]", names.con(sum)),
            Operation::Pack { witness, package } => {
                format!("#pack[{}, {}]", names.con(witness), names.con(package))
            }
            Operation::Roll(ty) => format!("#roll[{}]", names.con(ty)),
            Operation::Array(ty) => format!("#array[{}]", names.con(ty)),
            Operation::NewTag(ty) => format!("#newTag[{}]", names.con(ty)),
            _ => format!("#{self:?}").to_lowercase(),
        }
    }

    /// The text does not tell which base type an operator is for, but its first operand does.
    pub(crate) fn at_operands(self, cx: Cx<'a>, operands: &[Con<'a>]) -> Self {
        match (self, operands.first().map(|&ty| cx.whnf(ty).form)) {
            (Operation::Primitive(Primitive::Base(operator, _)), Some(ConForm::Base(base))) => {
                Operation::Primitive(Primitive::Base(operator, base))
            }
            _ => self,
        }
    }
}

impl Failure {
    const ALL: [Failure; 4] = [Failure::Undefined, Failure::Unfinished, Failure::Circular, Failure::Uncaught];

    pub(crate) fn word(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

impl<'a, S> Reader<'a, S> {
    /// What [`Operation::text`] writes. An operator then needs [`Operation::at_operands`].
    pub(crate) fn named_operation(&mut self) -> Parsed<Operation<'a>> {
        self.expect("#").and_then(|()| self.operation_by_name())
    }

    /// What follows the `#`.
    pub(super) fn operation_by_name(&mut self) -> Parsed<Operation<'a>> {
        let inside: fn(&mut Self) -> Parsed<Operation<'a>> = match self.peek() {
            "select" => |it| it.position().map(Operation::Select),
            "inject" => {
                |it| Ok(Operation::Inject(it.position()?, it.expect(",").and_then(|()| it.con_type())?))
            }
            "pack" => |it| {
                Ok(Operation::Pack {
                    witness: it.con_any()?,
                    package: it.expect(",").and_then(|()| it.con_type())?,
                })
            },
            "roll" => |it| it.con_type().map(Operation::Roll),
            "array" => |it| it.con_type().map(Operation::Array),
            "newTag" => |it| it.con_type().map(Operation::NewTag),
            word => {
                return match plain()
                    .into_iter()
                    .find(|operation| format!("{operation:?}").to_lowercase() == word)
                {
                    Some(operation) => {
                        self.bump();
                        Ok(operation)
                    }
                    None => self.primitive_by_name().map(Operation::Primitive),
                };
            }
        };
        self.bump();
        self.inside("[", inside)
    }

    /// Of a part or an alternative.
    pub(crate) fn position(&mut self) -> Parsed<u32> {
        let TokenKind::Int(at) = *self.kind() else {
            return Err(self.expected("a position, counted from 0"));
        };
        self.bump();
        Ok(at)
    }

    pub(crate) fn failure(&mut self) -> Parsed<Failure> {
        let found = Failure::ALL.into_iter().find(|failure| self.eat(&failure.word()));
        found.ok_or_else(|| self.expected("`undefined`, `unfinished`, `circular` or `uncaught`"))
    }

    /// Takes what `literal_source` writes, if that is next.
    pub(crate) fn signed_literal(&mut self) -> Parsed<Option<Literal<'a>>> {
        if self.eat("nan") { Ok(Some(Literal::Double(Double::new(f64::NAN)))) } else { self.literal() }
    }
}
