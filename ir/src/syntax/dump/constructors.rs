//! Kinds and constructors as [`ConNames`](crate::omega::ConNames) prints them. Each is checked as it is read, so
//! that an error points at the part at fault.

use super::Reader;
use super::con_scope::ConBinder;
use crate::omega::{CON_KEYWORDS, Con, ConForm, ConVar, Kind, KindError, KindForm};
use crate::syntax::{MAX_DUMP_DEPTH, Parsed, TokenKind, is_among, too_deep};
use crate::types::Base;
use crate::{Diagnostic, Span};

/// A constructor, and where it is written.
type Spanned<'a> = (Con<'a>, Span);

impl<'a, S> Reader<'a, S> {
    /// A constructor of kind `Type`.
    pub fn con_type(&mut self) -> Parsed<Con<'a>> {
        self.con_at(self.cx.type_kind())
    }

    pub fn con_at(&mut self, kind: Kind<'a>) -> Parsed<Con<'a>> {
        let con = self.spanned_con(Self::con_any)?;
        self.con_having(con, kind)
    }

    /// A constructor of any kind.
    pub fn con_any(&mut self) -> Parsed<Con<'a>> {
        let (cx, start) = (self.cx, self.span());
        let con = self.nested(|reader| match reader.peek() {
            _ if reader.eat("\\") => {
                reader.con_quantifier(Self::con_any, curried(|v, c| cx.con_lambda(v, c)))
            }
            _ if reader.eat("exists") => {
                reader.con_quantifier(Self::con_type, curried(|v, c| cx.con_exists(v, c)))
            }
            _ if reader.eat("forall") => {
                reader.con_quantifier(Self::con_type, |vars, c| cx.con_function(vars, [], c))
            }
            _ if reader.eat("rec") => {
                let text = reader.con_name()?.0;
                let binder = reader.inner_binder(text, cx.type_kind());
                reader.expect(".")?;
                reader.under_con_binders(&[binder], Self::con_type, |vars, body| cx.con_rec(vars[0], body))
            }
            "[" => {
                let binders = reader.group(|reader| reader.comma_separated(Self::kinded_inner_binder))?;
                let rest = |reader: &mut Self| {
                    let params = reader.inside("(", |reader| reader.comma_separated(Self::con_type))?;
                    reader.expect("->")?;
                    Ok((params, reader.con_type()?))
                };
                reader.under_con_binders(&binders, rest, |vars, (params, result)| {
                    cx.con_function(vars, params, result)
                })
            }
            "(" if reader.siblings(reader.at).nth(1).is_some_and(|next| reader.text(next) == "->") => {
                let params = reader.group(|reader| reader.comma_separated(Self::con_type))?;
                reader.bump();
                Ok(cx.con_function(&[], params, reader.con_type()?))
            }
            _ => match reader.spanned_con(Self::con_application)? {
                param if reader.eat("->") => {
                    Ok(cx.con_function(&[], [reader.con_having(param, cx.type_kind())?], reader.con_type()?))
                }
                (con, _) => Ok(con),
            },
        })?;
        self.within_depth(con.facts.depth, start).map(|()| con)
    }

    /// `T a (f : K) = c`. It stands for `\a (f : K). c` until [`Self::unbind_con`] gets the text that this gives.
    pub fn con_abbreviation(&mut self) -> Parsed<&'a str> {
        let (cx, text, mut binders) = (self.cx, self.con_name()?.0, Vec::new());
        while !self.eat("=") {
            binders.push(self.quantified_binder()?);
        }
        let con =
            self.under_con_binders(&binders, Self::con_any, curried(|var, body| cx.con_lambda(var, body)))?;
        self.bind_con(text, con);
        Ok(text)
    }

    pub fn con_kind(&mut self) -> Parsed<Kind<'a>> {
        let (cx, start) = (self.cx, self.span());
        let kind = self.nested(|reader| match reader.peek() {
            _ if reader.eat("Pi") => reader.con_quantifier(Self::con_kind, curried(|v, k| cx.kind_pi(v, k))),
            _ if reader.eat("Sigma") => {
                reader.con_quantifier(Self::con_kind, curried(|v, k| cx.kind_sigma(v, k)))
            }
            _ => {
                let param = reader.product_kind()?;
                let result = reader.after("->", Self::con_kind)?;
                Ok(result.map_or(param, |result| cx.kind(KindForm::Pi(param, result))))
            }
        })?;
        self.within_depth(kind.facts.depth, start).map(|()| kind)
    }

    fn product_kind(&mut self) -> Parsed<Kind<'a>> {
        let cx = self.cx;
        let first = match self.peek() {
            "(" => self.group(Self::con_kind)?,
            _ if self.eat("Type") => cx.type_kind(),
            _ if self.eat("S") => cx.kind(KindForm::Singleton(self.inside("(", Self::con_type)?)),
            _ if matches!(self.kind(), TokenKind::Int(1)) => {
                self.bump();
                cx.kind(KindForm::Unit)
            }
            word if word.starts_with('$') => self.kind_entry()?,
            _ => return Err(self.expected("a kind")),
        };
        let second = self.after("*", |reader| reader.nested(Self::product_kind))?;
        Ok(second.map_or(first, |second| cx.kind(KindForm::Sigma(first, second))))
    }

    fn con_application(&mut self) -> Parsed<Con<'a>> {
        let (cx, start) = (self.cx, self.span());
        let is_named = !matches!(self.peek().chars().next(), Some('(' | '$'));
        let mut con = match prefix(self.peek()) {
            Some(form) => {
                self.bump();
                let operand = self.spanned_con(Self::con_atom)?;
                self.checked_con(cx.con(form(operand.0)), operand.1)?
            }
            None => self.con_atom()?,
        };
        while self.at_con_atom() {
            self.link()?;
            let (function, (argument, span)) = (self.since(start), self.spanned_con(Self::con_atom)?);
            let takes_one = cx.principal_kind(con).is_ok_and(|kind| matches!(kind.form, KindForm::Pi(..)));
            let blamed = if takes_one { span } else { function };
            let applied = self.checked_con(cx.con(ConForm::Apply(con, argument)), blamed)?;
            con = match con.form {
                // An abbreviation is written out, so that messages show no function that the file does not.
                ConForm::Lambda(_, body) if is_named => cx.open(body, &[argument]),
                _ => applied,
            };
        }
        Ok(con)
    }

    fn at_con_atom(&self) -> bool {
        let word = self.peek();
        let is_name = matches!(self.kind(), TokenKind::Word) && !is_among(CON_KEYWORDS, word);
        is_name || matches!(word, "(" | "{" | "<") || constant(word).is_some()
    }

    fn con_atom(&mut self) -> Parsed<Con<'a>> {
        let cx = self.cx;
        match self.peek() {
            word if let Some(form) = constant(word) => {
                self.bump();
                Ok(cx.con(form))
            }
            "(" if self.text(self.at + 1) == ")" => {
                let error = Diagnostic::error(self.span(), "`()` is not a type");
                Err(Box::new(error.help("the type of `()` is `Unit`, and the empty product is `{}`")))
            }
            "(" => self.group(Self::con_any),
            "{" => Ok(cx.con_product(self.group(|reader| reader.comma_separated(Self::con_type))?)),
            _ if self.eat("<") => {
                let con = self.sum_or_pair()?;
                self.close_angle().map(|()| con)
            }
            word if word.starts_with('$') => self.con_entry(),
            _ => self.con_variable(),
        }
    }

    fn sum_or_pair(&mut self) -> Parsed<Con<'a>> {
        let cx = self.cx;
        if self.peek().starts_with('>') {
            return Ok(cx.con_void());
        }
        let first = self.spanned_con(Self::con_any)?;
        if let Some(second) = self.after(",", Self::con_any)? {
            return Ok(cx.con(ConForm::Pair(first.0, second)));
        }
        let mut alternatives = vec![self.con_having(first, cx.type_kind())?];
        while self.eat("|") {
            alternatives.push(self.con_type()?);
        }
        Ok(cx.con_sum(alternatives))
    }

    /// `a (f : K). body`, or `f : K. body`
    fn con_quantifier<T>(
        &mut self,
        body: impl FnOnce(&mut Self) -> Parsed<T>,
        bind: impl FnOnce(&[ConVar<'a>], T) -> T,
    ) -> Parsed<T> {
        let mut binders = Vec::new();
        if self.text(self.at + 1) == ":" {
            binders.push(self.kinded_inner_binder()?);
            self.expect(".")?;
        } else {
            while binders.is_empty() || !self.eat(".") {
                binders.push(self.quantified_binder()?);
            }
        }
        self.under_con_binders(&binders, body, bind)
    }

    /// `a` or `(f : K)`
    fn quantified_binder(&mut self) -> Parsed<ConBinder<'a>> {
        self.link()?;
        if self.peek() == "(" {
            return self.group(Self::kinded_inner_binder);
        }
        let text = self.con_name()?.0;
        Ok(self.inner_binder(text, self.cx.type_kind()))
    }

    /// `a` or `f : K`
    fn kinded_inner_binder(&mut self) -> Parsed<ConBinder<'a>> {
        let (text, kind) = (self.con_name()?.0, self.declared_kind()?);
        Ok(self.inner_binder(text, kind))
    }

    fn spanned_con(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<Con<'a>>) -> Parsed<Spanned<'a>> {
        let start = self.span();
        rule(self).map(|con| (con, self.since(start)))
    }

    fn con_having(&self, (con, span): Spanned<'a>, kind: Kind<'a>) -> Parsed<Con<'a>> {
        self.cx.check_kind(con, kind).map(|()| con).map_err(|error| self.kind_error(error, span))
    }

    /// Checks a new application, which must also reduce within the limit on work.
    fn checked_con(&self, con: Con<'a>, span: Span) -> Parsed<Con<'a>> {
        self.cx.check_reducible(con).map(|()| con).map_err(|error| self.kind_error(error, span))
    }

    fn kind_error(&self, error: KindError<'a>, span: Span) -> Box<Diagnostic> {
        let diagnostic = Diagnostic::error(span, error.to_string());
        let kind = error.culprit().and_then(|con| self.cx.principal_kind(con).ok());
        Box::new(match kind {
            Some(kind) => diagnostic.label(format!("this has kind `{kind}`")),
            None => diagnostic,
        })
    }

    /// Names can make a type deeper than its text.
    pub fn within_depth(&self, depth: u32, start: Span) -> Parsed<()> {
        let fits = depth as usize <= MAX_DUMP_DEPTH;
        if fits { Ok(()) } else { Err(Box::new(too_deep(self.since(start), MAX_DUMP_DEPTH))) }
    }
}

/// Binds several variables with a form that binds one.
fn curried<'a, T>(bind: impl Fn(ConVar<'a>, T) -> T) -> impl FnOnce(&[ConVar<'a>], T) -> T {
    move |vars, body| vars.iter().rfold(body, |body, &var| bind(var, body))
}

fn prefix<'a>(word: &str) -> Option<fn(Con<'a>) -> ConForm<'a>> {
    Some(match word {
        "fst" => ConForm::First,
        "snd" => ConForm::Second,
        "Array" => ConForm::Array,
        "Ref" => ConForm::Ref,
        "Tag" => ConForm::Tag,
        "Cont" => ConForm::Cont,
        _ => return None,
    })
}

fn constant<'a>(word: &str) -> Option<ConForm<'a>> {
    Some(match word {
        "Int" => ConForm::Base(Base::Int),
        "Double" => ConForm::Base(Base::Double),
        "String" => ConForm::Base(Base::String),
        "Bool" => ConForm::Base(Base::Bool),
        "Unit" => ConForm::Base(Base::Unit),
        "Site" => ConForm::Site,
        "Exn" => ConForm::Exn,
        "*" => ConForm::Star,
        _ => return None,
    })
}
