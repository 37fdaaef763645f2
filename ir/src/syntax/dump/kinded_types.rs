//! Kinded types as [`TypeNames`](crate::kinded::TypeNames) prints them, and their table of long ones.
//!
//! An entry's variables are those in scope where it is used, so it is read there, and not where it stands.

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Reader, Scope};
use crate::kinded::{Field, Kind, Row, Type, TypeKind, TypeVar};
use crate::syntax::{MAX_DUMP_DEPTH, Parsed, TokenKind, is_upper, too_deep};
use crate::types::Base;
use crate::{Diagnostic, Name};

/// A type variable with its text.
pub(crate) type KindedBinder<'a> = (&'a str, TypeVar<'a>);

#[derive(Default)]
pub(super) struct KindedScope<'a> {
    variables: Scope<'a, TypeVar<'a>>,
    /// The index of each entry's first token, or `None` while it is being read.
    table: FxHashMap<&'a str, Option<usize>>,
    closed_entries: FxHashMap<&'a str, Type<'a>>,
    /// What the entries with variables mean, until the scope changes.
    open_entries: FxHashMap<&'a str, Type<'a>>,
    depths: FxHashMap<Type<'a>, usize>,
}

impl<'a, S> Reader<'a, S> {
    /// Any number of `type $name = T;`.
    pub fn kinded_table(&mut self) -> Parsed<()> {
        while let Some((name, span, start)) = self.table_row(&[";", "="])? {
            if self.state.kinded.table.insert(name, Some(start)).is_some() {
                return Err(Box::new(Diagnostic::error(span, format!("`{name}` is defined twice"))));
            }
        }
        Ok(())
    }

    /// `a` or `(a :: K)`. The variable is in scope until [`Self::unbind_kinded`].
    pub fn kinded_binder(&mut self) -> Parsed<KindedBinder<'a>> {
        let name = |reader: &mut Self| reader.word_that("a type variable", is_type_variable);
        let (text, kind) = match self.peek() {
            "(" => self.group(|reader| {
                let text = name(reader)?;
                reader.expect(":").and_then(|()| reader.expect(":"))?;
                Ok((text, reader.kinded_kind()?))
            })?,
            _ => (name(self)?, Kind::Any),
        };
        let var = self.cx.kinded_type_var(kind);
        self.bind_kinded(&[(text, var)]);
        Ok((text, var))
    }

    /// `forall a (b :: K).` if that is next. The variables are in scope until [`Self::unbind_kinded`].
    pub fn kinded_quantifier(&mut self) -> Parsed<Vec<KindedBinder<'a>>> {
        let mut binders = Vec::new();
        if self.eat("forall") {
            while binders.is_empty() || !self.eat(".") {
                binders.push(self.kinded_binder()?);
            }
        }
        Ok(binders)
    }

    pub fn bind_kinded(&mut self, binders: &[KindedBinder<'a>]) {
        for &(text, var) in binders {
            self.state.kinded.variables.bind(text, var);
            self.state.kinded.open_entries = FxHashMap::default();
        }
    }

    pub fn unbind_kinded(&mut self, binders: &[KindedBinder<'a>]) {
        for (text, _) in binders {
            self.state.kinded.variables.unbind(text);
            self.state.kinded.open_entries = FxHashMap::default();
        }
    }

    /// A name, or the number of a part of a tuple.
    pub fn kinded_label(&mut self) -> Parsed<Name<'a>> {
        let &TokenKind::Int(number) = self.kind() else { return self.label() };
        self.bump();
        Ok(self.cx.name(&number.to_string()))
    }

    pub fn kinded_ty(&mut self) -> Parsed<Type<'a>> {
        self.nested(|reader| {
            let from = reader.kinded_operand()?;
            match reader.after("->", Self::kinded_ty)? {
                Some(to) => reader.measured(TypeKind::Function(from, to)),
                None => Ok(from),
            }
        })
    }

    fn kinded_kind(&mut self) -> Parsed<Kind<'a>> {
        match self.peek() {
            "{" => self.group(Self::record_row).map(Kind::Record),
            _ if self.eat("U") => Ok(Kind::Any),
            _ if self.eat("<") => {
                let row = self.variant_row()?;
                self.close_angle().map(|()| Kind::Variant(row))
            }
            _ => Err(self.expected("a kind")),
        }
    }

    fn kinded_operand(&mut self) -> Parsed<Type<'a>> {
        let kind = match self.peek() {
            "(" => match self.group(Self::kinded_types)?[..] {
                [] => TypeKind::Base(Base::Unit),
                [only] => return Ok(only),
                ref parts => self.cx.kinded_tuple(parts.iter().copied()).kind,
            },
            "[" => TypeKind::Array(self.group(Self::kinded_ty)?),
            "{" => TypeKind::Record(self.record_row()?),
            "<" => TypeKind::Variant(self.variant_row()?),
            _ if self.eat("Int") => TypeKind::Base(Base::Int),
            _ if self.eat("Double") => TypeKind::Base(Base::Double),
            _ if self.eat("String") => TypeKind::Base(Base::String),
            _ if self.eat("Bool") => TypeKind::Base(Base::Bool),
            word if word.starts_with('$') => return self.kinded_entry(),
            _ => {
                let (span, text) = (self.span(), self.word_that("a type", is_type_variable)?);
                let unknown =
                    || Diagnostic::error(span, format!("the type variable `{text}` is not in scope"));
                TypeKind::Var(self.state.kinded.variables.get(text).ok_or_else(unknown)?)
            }
        };
        self.measured(kind)
    }

    /// Types up to the end of the group, separated by `,`.
    pub fn kinded_types(&mut self) -> Parsed<Vec<Type<'a>>> {
        let mut types = Vec::new();
        while if types.is_empty() { !matches!(self.kind(), TokenKind::Close) } else { self.eat(",") } {
            types.push(self.kinded_ty()?);
        }
        Ok(types)
    }

    fn record_row(&mut self) -> Parsed<Row<'a>> {
        let mut labels = FxHashSet::default();
        let fields = self.inside("{", |reader| reader.list(|reader| reader.kinded_field(&mut labels)))?;
        Ok(self.cx.kinded_row(fields))
    }

    fn variant_row(&mut self) -> Parsed<Row<'a>> {
        self.expect("<")?;
        let (mut fields, mut labels) = (Vec::new(), FxHashSet::default());
        while if fields.is_empty() { !self.peek().starts_with('>') } else { self.eat("|") } {
            fields.push(self.kinded_field(&mut labels)?);
        }
        self.close_angle().map(|()| self.cx.kinded_row(fields))
    }

    fn kinded_field(&mut self, labels: &mut FxHashSet<Name<'a>>) -> Parsed<Field<'a>> {
        let (span, label) = (self.span(), self.kinded_label()?);
        if !labels.insert(label) {
            return Err(Box::new(Diagnostic::error(span, format!("this type has `{label}` twice"))));
        }
        self.expect(":")?;
        Ok(Field { label, ty: self.kinded_ty()? })
    }

    /// Entries that are already read can make a type deeper than its text.
    fn measured(&mut self, kind: TypeKind<'a>) -> Parsed<Type<'a>> {
        let (ty, depths) = (self.cx.kinded_type(kind), &mut self.state.kinded.depths);
        let depth = 1 + kind.children().filter_map(|child| depths.get(&child)).max().unwrap_or(&0);
        depths.insert(ty, depth);
        if depth > MAX_DUMP_DEPTH { Err(Box::new(too_deep(self.span(), MAX_DUMP_DEPTH))) } else { Ok(ty) }
    }

    fn kinded_entry(&mut self) -> Parsed<Type<'a>> {
        let (name, span) = (self.peek(), self.bump());
        let refuse = |why| Err(Box::new(Diagnostic::error(span, format!("the type `{name}` {why}"))));
        let scope = &mut self.state.kinded;
        if let Some(&ty) = scope.closed_entries.get(name).or(scope.open_entries.get(name)) {
            return Ok(ty);
        }
        let start = match scope.table.get_mut(name).map(Option::take) {
            Some(Some(start)) => start,
            Some(None) => return refuse("is defined by itself"),
            None => return refuse("is not in the table at the top"),
        };
        let outer = mem::replace(&mut self.at, start);
        let ty = self.kinded_ty().and_then(|ty| self.expect(";").map(|()| ty));
        self.at = outer;
        let (ty, scope) = (ty?, &mut self.state.kinded);
        scope.table.insert(name, Some(start));
        if ty.closed { &mut scope.closed_entries } else { &mut scope.open_entries }.insert(name, ty);
        Ok(ty)
    }
}

fn is_type_variable(word: &str) -> bool {
    !is_upper(word) && !word.contains(['#', '%', '$']) && word != "forall"
}
