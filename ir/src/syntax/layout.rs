//! Line breaks and parentheses, in the dumps that look like source text: those of `core` and `kinded`.

use super::{Writer, infix, primitive_name};
use crate::literal::Primitive;

/// An expression with more nodes than this does not share a line with the operands beside it.
const LARGEST_LINE: usize = 12;

/// An IR's printer says how it writes each form. It gets the methods that lay the forms out.
pub(crate) trait Layout: Sized {
    type Expr: Copy;

    fn form(out: &mut Writer<Self>, expr: Self::Expr) -> &mut Writer<Self>;

    /// Writes the expression's type.
    fn type_of(out: &mut Writer<Self>, expr: Self::Expr) -> &mut Writer<Self>;

    /// Whether the text of the form gives the node's type.
    fn is_implied(&self, expr: Self::Expr) -> bool;

    /// Whether the form needs parentheses to be an operand.
    fn is_open(expr: Self::Expr) -> bool;

    /// Whether the form starts on the line of the `=` or `->` before it, however long it is.
    fn hangs(expr: Self::Expr) -> bool;

    /// Whether the form always breaks a line.
    fn has_lines(expr: Self::Expr) -> bool;

    fn is_conditional(expr: Self::Expr) -> bool;

    fn for_each_child(expr: Self::Expr, f: &mut dyn FnMut(Self::Expr));

    /// Writes one element of a list.
    fn element(out: &mut Writer<Self>, expr: Self::Expr) -> &mut Writer<Self>;

    /// Whether it has few nodes and no line of its own. Only those few are looked at.
    fn is_short(expr: Self::Expr) -> bool {
        fn spend<L: Layout>(expr: L::Expr, budget: &mut usize) {
            *budget = if L::has_lines(expr) { 0 } else { budget.saturating_sub(1) };
            if *budget > 0 {
                L::for_each_child(expr, &mut |child| spend::<L>(child, budget));
            }
        }
        let mut budget = LARGEST_LINE + 1;
        spend::<Self>(expr, &mut budget);
        budget > 0
    }
}

impl<L: Layout> Writer<L> {
    pub fn term(&mut self, expr: L::Expr) -> &mut Self {
        if self.state.is_implied(expr) {
            return L::form(self, expr);
        }
        L::form(self.text("("), expr).text(" as ");
        L::type_of(self, expr).text(")")
    }

    /// In parentheses unless it is closed on both sides.
    pub fn closed(&mut self, expr: L::Expr) -> &mut Self {
        if L::is_open(expr) && self.state.is_implied(expr) {
            self.text("(").indented(|out| L::form(out, expr)).text(")")
        } else {
            self.term(expr)
        }
    }

    /// What follows `=`, `->` and the like.
    pub fn hanging(&mut self, expr: L::Expr) -> &mut Self {
        if L::hangs(expr) {
            self.text(" ").term(expr)
        } else {
            self.indented(|out| out.gap(L::is_short(expr)).term(expr))
        }
    }

    pub fn elements(&mut self, parts: &[L::Expr], separator: &str) -> &mut Self {
        let parts = parts.iter().copied();
        if parts.len() < 2 || (parts.len() <= LARGEST_LINE && parts.clone().all(L::is_short)) {
            return self.separated(parts, &format!("{separator} "), L::element);
        }
        self.indented(|out| out.separated(parts, separator, |out, part| L::element(out.line(), part))).line()
    }

    pub fn conditional(&mut self, whole: L::Expr, [condition, then, otherwise]: [L::Expr; 3]) -> &mut Self {
        self.text("if ").closed(condition).text(" then").hanging(then).gap(L::is_short(whole)).text("else");
        if L::is_conditional(otherwise) { self.text(" ").term(otherwise) } else { self.hanging(otherwise) }
    }

    /// An operator's base type is that of its operands.
    pub fn primitive(&mut self, primitive: Primitive, operands: &[L::Expr]) -> &mut Self {
        match (primitive, operands) {
            (_, &[left, right]) if let Some(symbol) = infix(primitive) => {
                self.closed(left).text(" ").text(symbol).text(" ").closed(right)
            }
            (Primitive::Array, _) => self.text("[").elements(operands, ";").text("]"),
            (Primitive::Undefined, []) => self.text("undefined"),
            _ => self.text("#").text(&primitive_name(primitive)).text("(").elements(operands, ";").text(")"),
        }
    }
}
