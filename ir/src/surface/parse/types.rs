//! Types.

use super::Parser;
use crate::Diagnostic;
use crate::surface::{FieldType, Type, TypeKind};
use crate::syntax::{Parsed, is_upper};
use crate::types::Base;

impl<'a> Parser<'a> {
    pub(super) fn ty(&mut self) -> Parsed<Type<'a>> {
        self.type_operators(0)
    }

    /// Operands joined by the operators of at least this level.
    fn type_operators(&mut self, loosest: u8) -> Parsed<Type<'a>> {
        self.nested(|parser| {
            let start = parser.span();
            let mut left = parser.type_operand()?;
            loop {
                let (level, right_level, join): (u8, u8, fn(_, _) -> _) = match parser.peek() {
                    "->" => (0, 0, TypeKind::Arrow),
                    "\\" => (1, 2, TypeKind::Difference),
                    "|" => (2, 3, TypeKind::Or),
                    "&" => (3, 4, TypeKind::And),
                    _ => return Ok(left),
                };
                if level < loosest {
                    return Ok(left);
                }
                parser.bump();
                parser.link()?;
                let right = parser.type_operators(right_level)?;
                left = parser.cx.surface_type(join(left, right), parser.since(start));
            }
        })
    }

    fn type_operand(&mut self) -> Parsed<Type<'a>> {
        let start = self.span();
        let kind = if self.eat("forall") {
            let params = self.type_params(true)?;
            self.expect(".")?;
            TypeKind::Forall(params, self.ty()?)
        } else if self.eat("fix") {
            let name = self.type_name()?;
            self.expect(".")?;
            TypeKind::Fix(name, self.ty()?)
        } else if self.eat("Ref") {
            TypeKind::Ref(self.sorted_type()?)
        } else if self.eat("Trait") {
            self.expect("<")?;
            match self.angled()? {
                (input, Some(output)) => TypeKind::Trait(Some(input), output),
                (output, None) => TypeKind::Trait(None, output),
            }
        } else {
            let mut ty = self.sorted_type()?;
            while matches!(self.peek(), "(" | "[" | "{") || is_upper(self.peek()) {
                self.link()?;
                let argument = self.sorted_type()?;
                ty = self.cx.surface_type(TypeKind::Apply(ty, argument), self.since(start));
            }
            return Ok(ty);
        };
        Ok(self.cx.surface_type(kind, self.since(start)))
    }

    /// An atom with its sort arguments.
    pub(super) fn sorted_type(&mut self) -> Parsed<Type<'a>> {
        self.sorted_type_while(|_| true)
    }

    /// The same inside an expression, where a `<` may also be a comparison.
    pub(super) fn type_argument(&mut self) -> Parsed<Type<'a>> {
        self.sorted_type_while(Self::opens_sort)
    }

    fn sorted_type_while(&mut self, is_sort: fn(&Self) -> bool) -> Parsed<Type<'a>> {
        let start = self.span();
        let mut ty = self.type_atom()?;
        while self.peek() == "<" && is_sort(self) {
            self.bump();
            self.link()?;
            let (first, second) = self.angled()?;
            ty = self.cx.surface_type(TypeKind::ApplySort(ty, first, second), self.since(start));
        }
        Ok(ty)
    }

    /// Whether the next `<` has a `>`, with nothing between them that a type cannot hold.
    fn opens_sort(&self) -> bool {
        let mut angles = 0;
        for text in self.siblings(self.at).map(|index| self.text(index)) {
            match text {
                "<" => angles += 1,
                ">" | ">>" | ">=" if angles == 1 => return true,
                ">" | ">>" | ">=" => angles -= 1,
                "(" | "[" | "{" | "&" | "|" | "\\" | "->" | "=>" | "." | "_" | "forall" | "fix" => {}
                _ if is_upper(text) => {}
                _ => break,
            }
        }
        false
    }

    /// `A>` or `A => B>`
    fn angled(&mut self) -> Parsed<(Type<'a>, Option<Type<'a>>)> {
        let types = (self.ty()?, self.after("=>", Self::ty)?);
        self.close_angle()?;
        Ok(types)
    }

    fn type_atom(&mut self) -> Parsed<Type<'a>> {
        let start = self.span();
        let kind = match self.peek() {
            "{" => return self.record_type(),
            "(" if self.text(self.at + 1) != ")" => return self.group(Self::ty),
            "(" => self.group(|_| Ok(TypeKind::Base(Base::Unit)))?,
            "[" => TypeKind::Array(self.group(Self::ty)?),
            word => {
                let kind = match word {
                    "Int" => TypeKind::Base(Base::Int),
                    "Double" => TypeKind::Base(Base::Double),
                    "String" => TypeKind::Base(Base::String),
                    "Bool" => TypeKind::Base(Base::Bool),
                    "Top" => TypeKind::Top,
                    "Bot" => TypeKind::Bot,
                    _ if self.is_upper_name(self.at) => TypeKind::Name(self.cx.name(word)),
                    _ => return Err(Box::new(self.not_a_type())),
                };
                self.bump();
                kind
            }
        };
        Ok(self.cx.surface_type(kind, self.since(start)))
    }

    fn not_a_type(&self) -> Diagnostic {
        let error = *self.expected("a type");
        match self.peek() {
            "forall" | "fix" | "Ref" | "Trait" => error.help("as an argument, this type needs parentheses"),
            _ if self.is_name(self.at) => error.note("the name of a type starts in upper case"),
            _ => error,
        }
    }

    pub(super) fn record_type(&mut self) -> Parsed<Type<'a>> {
        let start = self.span();
        if self.peek() != "{" {
            return Err(self.expected("`{`"));
        }
        let fields = self.group(|parser| parser.separated(Self::field_type))?;
        Ok(self.cx.surface_type(TypeKind::Record(self.cx.list(fields)), self.since(start)))
    }

    fn field_type(&mut self) -> Parsed<FieldType<'a>> {
        self.link()?;
        let (label, optional) = (self.label()?, self.eat("?"));
        self.expect(":")?;
        Ok(FieldType { label, optional, ty: self.ty()? })
    }
}
