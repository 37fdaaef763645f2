//! Constants and the operators on them, which `core` and `object` share.

use std::fmt::{self, Write};

use crate::Name;
use crate::types::Base;

/// A constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Literal<'a> {
    /// As in `42`.
    Int(i32),
    /// As in `4.2`.
    Double(Double),
    /// The text, with its escapes resolved.
    String(Name<'a>),
    /// `true` or `false`.
    Bool(bool),
    /// `()`
    Unit,
}

impl Literal<'_> {
    /// Its type.
    pub fn base(self) -> Base {
        match self {
            Literal::Int(_) => Base::Int,
            Literal::Double(_) => Base::Double,
            Literal::String(_) => Base::String,
            Literal::Bool(_) => Base::Bool,
            Literal::Unit => Base::Unit,
        }
    }
}

/// As CP prints a result.
impl fmt::Display for Literal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Literal::Int(n) => n.fmt(f),
            Literal::Double(x) => x.fmt(f),
            Literal::String(text) => f.write_str(&quote(text.as_str())),
            Literal::Bool(b) => b.fmt(f),
            Literal::Unit => f.write_str("()"),
        }
    }
}

/// A `f64` that compares by its bits, so that `NaN` is itself and the two zeros differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Double(u64);

impl Double {
    /// Wraps a number.
    pub fn new(value: f64) -> Self {
        Double(value.to_bits())
    }

    /// The number.
    pub fn value(self) -> f64 {
        f64::from_bits(self.0)
    }
}

/// As CP's `toString` gives it, which hides the sign of zero.
impl fmt::Display for Double {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut buffer = ryu_js::Buffer::new();
        let text = buffer.format(self.value());
        let looks_whole = text.bytes().all(|byte| byte == b'-' || byte.is_ascii_digit());
        write!(f, "{text}{}", if looks_whole { ".0" } else { "" })
    }
}

/// A string in quotes, with CP's escapes.
pub fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            '\x07'..='\r' => quoted.extend(['\\', char::from(b"abtnvfr"[c as usize - 7])]),
            _ if c.is_ascii_control() => {
                let gap = if chars.peek().is_some_and(char::is_ascii_digit) { "\\&" } else { "" };
                let _ = write!(quoted, "\\{}{gap}", c as u32);
            }
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}

/// An operator whose operands all have one base type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operator {
    /// `a + b`
    Add,
    /// `a - b`
    Subtract,
    /// `a * b`
    Multiply,
    /// `a / b`
    Divide,
    /// `a % b`
    Remainder,
    /// `-a`
    Negate,
    /// `√a`
    SquareRoot,
    /// `a == b`
    Equal,
    /// `a != b`
    NotEqual,
    /// `a < b`
    Less,
    /// `a <= b`
    LessOrEqual,
    /// `a > b`
    Greater,
    /// `a >= b`
    GreaterOrEqual,
    /// `a ++ b`, on strings.
    Concat,
    /// `toString a`
    ToString,
}

impl Operator {
    #[rustfmt::skip]
    pub(crate) const ALL: [Self; 15] = [
        Self::Add, Self::Subtract, Self::Multiply, Self::Divide, Self::Remainder, Self::Negate, Self::SquareRoot,
        Self::Equal, Self::NotEqual, Self::Less, Self::LessOrEqual, Self::Greater, Self::GreaterOrEqual,
        Self::Concat, Self::ToString,
    ];

    /// How many operands it takes.
    pub fn arity(self) -> usize {
        if matches!(self, Self::Negate | Self::SquareRoot | Self::ToString) { 1 } else { 2 }
    }

    /// The result's type for operands of type `operand`, or `None` if the operator does not take them.
    pub fn result(self, operand: Base) -> Option<Base> {
        use Operator::*;
        match (self, operand) {
            (_, Base::Unit) => None,
            (Add | Subtract | Multiply | Divide | Remainder | Negate, Base::Int | Base::Double) => {
                Some(operand)
            }
            (SquareRoot, Base::Double) | (Concat, Base::String) => Some(operand),
            (Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual, _) => Some(Base::Bool),
            (ToString, _) => Some(Base::String),
            _ => None,
        }
    }
}

/// A strict operation that `core` and `object` both have. Operands run from left to right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Primitive {
    /// An operator at its operands' type. Dividing an `Int` by zero fails at the node's span.
    Base(Operator, Base),
    /// An array of the operands.
    Array,
    /// `#array`
    Length,
    /// `array !! index`, which fails at the node's span when out of range.
    Element,
    /// `a ++ b`, on arrays.
    Append,
    /// Adds the second array's elements to the first, in place, and gives the first. Only in bare `object`.
    #[doc(hidden)]
    Extend,
    /// `ref value`
    NewRef,
    /// `!reference`
    Deref,
    /// `reference := value`, which gives `()`.
    Assign,
    /// Whether two references, of any types, are the same one.
    SameRef,
    /// The value of type `Bot`, which remembers the node's span.
    Undefined,
    /// `import(name)`: the value that a library exported, at the node's type. Only under separate compilation.
    #[doc(hidden)]
    Import,
    /// `export(name, value, ..)`: gives values to the units that run later, and is `()`.
    #[doc(hidden)]
    Export,
    /// A cell that fails at the node's span, as a self does that is read early. Only in bare `object`.
    #[doc(hidden)]
    Unfinished,
    /// Stores the second object's slots in the first, and gives the first. Only in bare `object`.
    #[doc(hidden)]
    Fill,
    /// The item of a tuple at an offset, which is in range. Only in `object`.
    #[doc(hidden)]
    Select,
    /// A copy of a tuple with other items. After the tuple, the operands are an offset and a value for each,
    /// and a later one wins. Only in `object`.
    #[doc(hidden)]
    Update,
    /// The same function of offsets, but it runs only once for each list of arguments. Only in bare `object`.
    #[doc(hidden)]
    Memo,
    /// `load(size, x)`: the value of a variable. This and the rest are only in typed `object`.
    #[doc(hidden)]
    Load,
    /// `store(size, value)`: the value of a `let`, with the size of its variable.
    #[doc(hidden)]
    Store,
    /// `closure(size, lambda)`: a function, with the size of its parameter.
    #[doc(hidden)]
    Closure,
    /// `variant(offset, payload)`.
    #[doc(hidden)]
    Variant,
    /// `switch(variant, arms..)`: gives the payload to the arm at the variant's offset. Each arm is a `Closure`.
    #[doc(hidden)]
    Switch,
}

impl Primitive {
    /// Whether only typed `object` has it.
    pub(crate) fn is_typed(self) -> bool {
        matches!(self, Self::Load | Self::Store | Self::Closure | Self::Variant | Self::Switch)
    }
}
