//! Prints a type as a user would write it, so that it parses back to the same type.

use std::fmt;

use super::{Base, Type, TypeKind, TypeVar};
use crate::Name;

/// The names that a caller has for the parts of a type.
pub trait TypeNames<'a> {
    /// The name of a free variable. Distinct variables should have distinct names.
    fn variable(&self, var: TypeVar<'a>) -> String;

    /// A name to print in place of a part, as it stands: one with spaces brings its own parentheses.
    fn alias(&self, _ty: Type<'a>) -> Option<String> {
        None
    }

    /// Whether [`Self::alias`] may use this name, so that a bound variable must not.
    fn is_alias(&self, _name: &str) -> bool {
        false
    }
}

#[doc(hidden)]
impl<'a> Type<'a> {
    /// The whole type, with the caller's names.
    pub fn print(self, names: &dyn TypeNames<'a>) -> String {
        self.print_briefly(names, usize::MAX)
    }

    /// As [`Self::print`], but with `…` for the parts that start after `budget` bytes.
    pub fn print_briefly(self, names: &dyn TypeNames<'a>, budget: usize) -> String {
        let mut printer = Printer { names, budget, bound: Vec::new(), text: String::new() };
        printer.whole(self);
        printer.text
    }
}

/// Names variables as the source does. Those in the list that share a name get primes.
pub struct SourceNames<'a>(pub Vec<TypeVar<'a>>);

impl<'a> TypeNames<'a> for SourceNames<'a> {
    fn variable(&self, var: TypeVar<'a>) -> String {
        let namesakes =
            self.0.iter().take_while(|&&other| other != var).filter(|other| other.name == var.name);
        let suffixed = (0..).map(|primes| base_name(var.name).to_owned() + &"'".repeat(primes));
        let is_free = |name: &String| {
            name == var.name.as_str() || self.0.iter().all(|other| other.name.as_str() != name)
        };
        suffixed.filter(is_free).nth(namesakes.count()).unwrap_or_default()
    }
}

impl fmt::Display for Type<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Aliases can make a type exponentially longer than its source.
        const BUDGET: usize = 1 << 20;
        f.write_str(&self.print_briefly(&SourceNames(self.free_variables()), BUDGET))
    }
}

fn base_name(name: Name<'_>) -> &str {
    if matches!(name.as_str(), "" | "_") { "X" } else { name.as_str() }
}

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Arrow,
    Union,
    Intersection,
    Prefix,
    Atom,
}

struct Printer<'n, 'a> {
    names: &'n dyn TypeNames<'a>,
    budget: usize,
    /// The names of the enclosing binders, outermost first.
    bound: Vec<String>,
    text: String,
}

impl<'a> Printer<'_, 'a> {
    fn whole(&mut self, ty: Type<'a>) {
        self.part(ty, Level::Arrow, true);
    }

    fn between(&mut self, open: &str, ty: Type<'a>, close: &str) {
        self.text += open;
        self.whole(ty);
        self.text += close;
    }

    /// `is_last` says that no operator follows, which a `forall` or `fix` would swallow.
    fn part(&mut self, ty: Type<'a>, level: Level, is_last: bool) {
        if self.text.len() > self.budget {
            return self.text.push('…');
        }
        if let Some(alias) = self.names.alias(ty) {
            return self.text.push_str(&alias);
        }
        if let Some(fields) = self.fields(ty) {
            return self.record(&fields);
        }
        let fits = match ty.kind {
            TypeKind::Arrow { is_trait: false, .. } => level <= Level::Arrow,
            TypeKind::Or(..) => level <= Level::Union,
            TypeKind::And(..) => level <= Level::Intersection,
            TypeKind::Forall { .. } | TypeKind::Fix { .. } => level <= Level::Prefix && is_last,
            TypeKind::Arrow { .. } | TypeKind::Ref(_) => level <= Level::Prefix,
            _ => true,
        };
        if fits { self.form(ty, is_last) } else { self.between("(", ty, ")") }
    }

    fn form(&mut self, ty: Type<'a>, is_last: bool) {
        let mut infix = |(left, left_level), operator, (right, right_level)| {
            self.part(left, left_level, false);
            self.text += operator;
            self.part(right, right_level, is_last);
        };
        match ty.kind {
            TypeKind::Arrow { param, result, is_trait: false } => {
                infix((param, Level::Union), " -> ", (result, Level::Arrow))
            }
            TypeKind::Or(left, right) => infix((left, Level::Union), " | ", (right, Level::Intersection)),
            TypeKind::And(left, right) => infix((left, Level::Intersection), " & ", (right, Level::Prefix)),
            TypeKind::Base(Base::Unit) => self.text += "()",
            TypeKind::Base(base) => self.text += &format!("{base:?}"),
            TypeKind::Top => self.text += "Top",
            TypeKind::Bot => self.text += "Bot",
            TypeKind::Var(var) => self.text += &self.names.variable(var),
            TypeKind::Bound(depth) => match self.bound.iter().rev().nth(depth as usize) {
                Some(name) => self.text += name,
                None => self.text += &format!("#{depth}"),
            },
            TypeKind::Arrow { param, result, .. } if param.is_renaming_of(result) => {
                self.between("Trait<", result, ">")
            }
            TypeKind::Arrow { param, result, .. } => {
                self.between("Trait<", param, " => ");
                self.between("", result, ">");
            }
            TypeKind::Forall { .. } => self.forall(ty),
            TypeKind::Fix { name, body } => {
                let name = self.binder_name(name, body);
                self.text += &format!("fix {name}. ");
                self.bound.push(name);
                self.whole(body);
                self.bound.pop();
            }
            TypeKind::Record { label, field } => self.record(&[(label, field)]),
            TypeKind::Array(element) => self.between("[", element, "]"),
            TypeKind::Ref(contents) => {
                self.text += "Ref ";
                self.part(contents, Level::Atom, is_last);
            }
        }
    }

    fn forall(&mut self, mut ty: Type<'a>) {
        let outer = self.bound.len();
        self.text += "forall";
        while let TypeKind::Forall { name, constraint, body } = ty.kind
            && self.names.alias(ty).is_none()
        {
            let name = self.binder_name(name, body);
            match constraint.kind {
                TypeKind::Top => self.text += &format!(" {name}"),
                _ => self.between(&format!(" ({name} * "), constraint, ")"),
            }
            self.bound.push(name);
            ty = body;
        }
        self.between(". ", ty, "");
        self.bound.truncate(outer);
    }

    /// The binder's own name, with primes if it would capture something in the body.
    fn binder_name(&self, name: Name<'a>, body: Type<'a>) -> String {
        let free: Vec<String> =
            body.free_variables().into_iter().map(|var| self.names.variable(var)).collect();
        let visible = &self.bound[(self.bound.len() + 1).saturating_sub(body.loose.max(1) as usize)..];
        let mut name = base_name(name).to_owned();
        while free.contains(&name) || visible.contains(&name) || self.names.is_alias(&name) {
            name.push('\'');
        }
        name
    }

    /// The fields of an intersection of records that is grouped as `{a: A; b: B; c: C}` is.
    fn fields(&self, mut ty: Type<'a>) -> Option<Vec<(Name<'a>, Type<'a>)>> {
        let field = |ty: Type<'a>| match ty.kind {
            TypeKind::Record { label, field } if self.names.alias(ty).is_none() => Some((label, field)),
            _ => None,
        };
        let mut fields = Vec::new();
        while let TypeKind::And(left, right) = ty.kind
            && self.names.alias(ty).is_none()
        {
            fields.push(field(right)?);
            ty = left;
        }
        fields.push(field(ty)?);
        fields.reverse();
        Some(fields)
    }

    fn record(&mut self, fields: &[(Name<'a>, Type<'a>)]) {
        for (position, &(label, field)) in fields.iter().enumerate() {
            self.text += if position == 0 { "{" } else { "; " };
            if self.text.len() > self.budget {
                self.text.push('…');
                break;
            }
            self.text += label.as_str();
            match field.kind {
                TypeKind::Or(given, absent)
                    if absent.kind == TypeKind::Base(Base::Unit) && self.names.alias(field).is_none() =>
                {
                    self.between("?: ", given, "");
                }
                _ => self.between(": ", field, ""),
            }
        }
        self.text.push('}');
    }
}
