//! Types as dumps print them, and the table of long ones.
//!
//! An entry's variables are those in scope where it is used, so it is read there, and not where it stands.

use std::mem;

use rustc_hash::FxHashMap;

use super::{Reader, Scope};
use crate::syntax::{MAX_DUMP_DEPTH, Parsed, is_upper, too_deep};
use crate::types::{Base, Type, TypeKind, TypeVar};
use crate::{Diagnostic, Name};

#[derive(Default)]
pub(crate) struct TypeScope<'a> {
    /// Whether a variable that nothing binds is made up, for an IR whose types are only hints.
    pub invents: bool,
    variables: Scope<'a, TypeVar<'a>>,
    /// The variables of the enclosing `forall` and `fix` types, outermost first.
    bound: Vec<Name<'a>>,
    table: FxHashMap<&'a str, Entry<'a>>,
    /// What the entries with variables mean, until the scope changes.
    open_entries: FxHashMap<&'a str, Type<'a>>,
}

#[derive(Clone, Copy)]
enum Entry<'a> {
    /// The index of its first token.
    Text(usize),
    BeingRead,
    Closed(Type<'a>),
}

impl<'a, S> Reader<'a, S> {
    /// Any number of `type $name = T;`.
    pub fn type_table(&mut self) -> Parsed<()> {
        while let Some((name, span, start)) = self.table_row(&[";", "=", ":"])? {
            if self.state.types.table.insert(name, Entry::Text(start)).is_some() {
                return Err(Box::new(Diagnostic::error(span, format!("`{name}` is defined twice"))));
            }
        }
        Ok(())
    }

    pub fn bind_type(&mut self, var: TypeVar<'a>) {
        self.state.types.variables.bind(var.name.as_str(), var);
        self.state.types.open_entries = FxHashMap::default();
    }

    pub fn unbind_type(&mut self, var: TypeVar<'a>) {
        self.state.types.variables.unbind(var.name.as_str());
        self.state.types.open_entries = FxHashMap::default();
    }

    /// The name of a type variable.
    pub fn type_name(&mut self) -> Parsed<Name<'a>> {
        let is_free = |word: &str| constant(word).is_none() && !matches!(word, "Trait" | "Ref");
        let name = self.word_that("a type variable", |word| is_upper(word) && is_free(word))?;
        Ok(self.cx.name(name))
    }

    pub fn ty(&mut self) -> Parsed<Type<'a>> {
        self.type_operators(0)
    }

    /// Operands joined by the operators of at least this level.
    fn type_operators(&mut self, loosest: u8) -> Parsed<Type<'a>> {
        self.nested(|reader| {
            let start = reader.span();
            let mut left = reader.type_operand()?;
            loop {
                if left.depth as usize > MAX_DUMP_DEPTH {
                    return Err(Box::new(too_deep(reader.since(start), MAX_DUMP_DEPTH)));
                }
                let (level, right_level, join): (u8, u8, fn(_, _) -> _) = match reader.peek() {
                    "->" => (0, 0, |param, result| TypeKind::Arrow { param, result, is_trait: false }),
                    "|" => (1, 2, TypeKind::Or),
                    "&" => (2, 3, TypeKind::And),
                    _ => return Ok(left),
                };
                if level < loosest {
                    return Ok(left);
                }
                reader.bump();
                left = reader.cx.ty(join(left, reader.type_operators(right_level)?));
            }
        })
    }

    fn type_operand(&mut self) -> Parsed<Type<'a>> {
        let kind = match self.peek() {
            word if let Some(kind) = constant(word) => {
                self.bump();
                kind
            }
            "(" if self.text(self.at + 1) == ")" => self.group(|_| Ok(TypeKind::Base(Base::Unit)))?,
            "(" => return self.group(Self::ty),
            "[" => TypeKind::Array(self.group(Self::ty)?),
            "{" => return Ok(self.cx.intersection(self.group(|reader| reader.list(Self::field_type))?)),
            _ if self.eat("forall") => return self.quantified(),
            _ if self.eat("fix") => {
                let name = self.type_name()?;
                self.expect(".")?;
                TypeKind::Fix { name, body: self.under_type_binder(name, Self::ty)? }
            }
            _ if self.eat("Ref") => TypeKind::Ref(self.nested(Self::type_operand)?),
            _ if self.eat("Trait") => {
                self.expect("<")?;
                let (param, result) = (self.ty()?, self.after("=>", Self::ty)?);
                self.close_angle()?;
                TypeKind::Arrow { param, result: result.unwrap_or(param), is_trait: true }
            }
            word if word.starts_with('$') => return self.table_entry(),
            word if is_upper(word) => self.type_variable()?,
            _ => return Err(self.expected("a type")),
        };
        Ok(self.cx.ty(kind))
    }

    /// `X (Y * A). T`
    fn quantified(&mut self) -> Parsed<Type<'a>> {
        let (name, constraint) = self.type_parameter()?;
        let rest =
            |reader: &mut Self| if reader.eat(".") { reader.ty() } else { reader.nested(Self::quantified) };
        Ok(self.cx.ty(TypeKind::Forall { name, constraint, body: self.under_type_binder(name, rest)? }))
    }

    /// `X` or `(X * A)`
    pub fn type_parameter(&mut self) -> Parsed<(Name<'a>, Type<'a>)> {
        if self.peek() != "(" {
            return Ok((self.type_name()?, self.cx.top()));
        }
        self.group(|reader| {
            let name = reader.type_name()?;
            reader.expect("*")?;
            Ok((name, reader.ty()?))
        })
    }

    fn under_type_binder(
        &mut self,
        name: Name<'a>,
        body: impl FnOnce(&mut Self) -> Parsed<Type<'a>>,
    ) -> Parsed<Type<'a>> {
        self.state.types.bound.push(name);
        let body = body(self);
        self.state.types.bound.pop();
        body
    }

    fn field_type(&mut self) -> Parsed<Type<'a>> {
        let (cx, label, is_optional) = (self.cx, self.label()?, self.eat("?"));
        self.expect(":")?;
        let given = self.ty()?;
        Ok(cx
            .record(label, if is_optional { cx.ty(TypeKind::Or(given, cx.base(Base::Unit))) } else { given }))
    }

    fn type_variable(&mut self) -> Parsed<TypeKind<'a>> {
        let (span, name) = (self.span(), self.type_name()?);
        let scope = &mut self.state.types;
        if let Some(depth) = scope.bound.iter().rev().position(|&bound| bound == name) {
            return Ok(TypeKind::Bound(depth as u32));
        }
        if scope.invents && scope.variables.get(name.as_str()).is_none() {
            scope.variables.bind(name.as_str(), self.cx.type_var(name, self.cx.top()));
        }
        let unknown = || Box::new(Diagnostic::error(span, format!("the type `{name}` is not in scope")));
        scope.variables.get(name.as_str()).map(TypeKind::Var).ok_or_else(unknown)
    }

    fn table_entry(&mut self) -> Parsed<Type<'a>> {
        let (name, span) = (self.peek(), self.bump());
        let refuse = |why| Err(Box::new(Diagnostic::error(span, format!("the type `{name}` {why}"))));
        let scope = &mut self.state.types;
        let start = match scope.table.get(name) {
            _ if let Some(&ty) = scope.open_entries.get(name) => return Ok(ty),
            Some(&Entry::Closed(ty)) => return Ok(ty),
            Some(&Entry::Text(start)) => start,
            Some(Entry::BeingRead) => return refuse("is defined by itself"),
            None => return refuse("is not in the table at the top"),
        };
        scope.table.insert(name, Entry::BeingRead);
        let outer = (mem::replace(&mut self.at, start), mem::take(&mut scope.bound));
        let ty = self.ty().and_then(|ty| self.expect(";").map(|()| ty));
        (self.at, self.state.types.bound) = outer;
        // Of a chain of entries, only the nearest use is shown.
        let ty = ty.map_err(|error| match error.labels.len() {
            1 => Box::new(error.also(span, "it is used here")),
            _ => error,
        })?;
        let scope = &mut self.state.types;
        scope.table.insert(name, if ty.is_open { Entry::Text(start) } else { Entry::Closed(ty) });
        scope.open_entries.extend(ty.is_open.then_some((name, ty)));
        Ok(ty)
    }
}

fn constant<'a>(word: &str) -> Option<TypeKind<'a>> {
    Some(match word {
        "Int" => TypeKind::Base(Base::Int),
        "Double" => TypeKind::Base(Base::Double),
        "String" => TypeKind::Base(Base::String),
        "Bool" => TypeKind::Base(Base::Bool),
        "Top" => TypeKind::Top,
        "Bot" => TypeKind::Bot,
        _ => return None,
    })
}
