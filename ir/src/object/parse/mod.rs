//! Reads the text form of `object`: the header, bindings and shapes here, and expressions in `expr`.

mod expr;
mod forms;
mod node;
mod typed;

use super::{Binding, Convention, Definition, Dialect, Expr, ExprKind, Program, ResultType, Shape, Var};
use crate::source::FileId;
use crate::syntax::{Parsed, Reader, Scope, Variable};
use crate::types::{Index, Key};
use crate::{Cx, Diagnostic};

type Parser<'a> = Reader<'a, State<'a>>;

#[derive(Default)]
struct State<'a> {
    dialect: Dialect,
    variables: Scope<'a, Var<'a>>,
    /// The text of each variable in scope, innermost last.
    bound: Vec<&'a str>,
    /// The nodes whose shapes are not known, unless an `as` is about to give them.
    shapeless: Vec<Expr<'a>>,
}

impl<'a> Program<'a> {
    /// Reads what [`Self::print`] writes. The result has yet to be verified.
    pub fn parse(cx: Cx<'a>, file: FileId) -> Result<Self, Diagnostic> {
        let parsed =
            Parser::open(cx, file, "object", State::default()).and_then(|mut parser| parser.program());
        parsed.map_err(|error| *error)
    }
}

impl<'a> Parser<'a> {
    fn program(&mut self) -> Parsed<Program<'a>> {
        let (dialect, is_kinded) = self.dialect()?;
        self.state.own.dialect = dialect;
        self.state.types.invents = dialect.convention == Convention::Bare;
        if is_kinded { self.kinded_table() } else { self.type_table() }?;
        self.expect("result")?;
        let result_type =
            if is_kinded { ResultType::Kinded(self.kinded_ty()?) } else { ResultType::Cp(self.ty()?) };
        self.expect(";")?;
        let body = self.block()?;
        if !self.at_end() {
            return Err(self.expected("the end of the file"));
        }
        self.require_shapes()?;
        Ok(Program { body, result_type, dialect })
    }

    /// Also whether the types are those of `kinded`, not CP's.
    fn dialect(&mut self) -> Parsed<(Dialect, bool)> {
        let start = self.span();
        let convention = match self.peek() {
            "functional" => Convention::Functional,
            "destinations" => Convention::Destinations,
            "bare" => Convention::Bare,
            "typed" => Convention::Typed,
            _ => return Err(self.expected("`functional`, `destinations`, `bare` or `typed`")),
        };
        self.bump();
        let mut dialect = Dialect { convention, ..Dialect::default() };
        while let Some((_, is_set)) = dialect.flags().into_iter().find(|(word, _)| self.flag(word)) {
            *is_set = true;
        }
        let is_kinded = self.flag("kinded");
        let is_lowering = dialect.coercions || dialect.fixes || dialect.tail_calls || dialect.early_reads;
        let fault = if is_kinded || convention == Convention::Typed {
            let plain = Dialect { convention, ..Dialect::default() };
            let allowed = match convention {
                _ if !is_kinded => &[][..],
                Convention::Typed => &[plain],
                Convention::Bare => {
                    &[plain, Dialect { tail_calls: true, ..plain }, Dialect { attributes: true, ..plain }]
                }
                _ => &[],
            };
            if allowed.contains(&dialect) {
                return Ok((dialect, true));
            }
            "expected `typed`, `bare`, `bare tail_calls` or `bare attributes`, and then `kinded`"
        } else if is_lowering && (convention != Convention::Functional || dialect.attributes) {
            "a program that is still being lowered is `functional`, and has no `attributes`"
        } else if dialect.exact_shapes && convention != Convention::Bare {
            "`exact_shapes` goes with `bare` only"
        } else {
            return Ok((dialect, false));
        };
        Err(Box::new(Diagnostic::error(self.since(start), fault)))
    }

    /// Any bindings, and a result.
    fn block(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        self.scoped(|parser| {
            let mut bindings = Vec::new();
            while let Some(binding) = parser.binding()? {
                bindings.push(binding);
                parser.expect(";")?;
            }
            let result = parser.expr()?;
            if bindings.is_empty() {
                return Ok(result);
            }
            Ok(parser.node(ExprKind::Block(parser.cx.list(bindings), result), None, start))
        })
    }

    fn binding(&mut self) -> Parsed<Option<Binding<'a>>> {
        Ok(Some(match self.peek() {
            _ if self.eat("let") => {
                let (text, definition) = self.definition()?;
                self.bind(text, definition.var);
                Binding::Let(definition)
            }
            "rec" => self.recursive_group()?,
            _ if self.eat("attribute") => Binding::Attribute(self.index()?),
            _ => return Ok(None),
        }))
    }

    /// `x = e` or `x: shape = e`, with the text of `x`, which is not yet in scope.
    fn definition(&mut self) -> Parsed<(&'a str, Definition<'a>)> {
        let (text, name) = self.variable(Var::KEYWORDS)?;
        let stated = self.after(":", Self::shape)?;
        self.expect("=")?;
        let value = self.expr()?;
        Ok((text, Definition { var: self.cx.object_var(name, stated.unwrap_or(value.shape)), value }))
    }

    /// The binders are read first, since each value may mention them all.
    fn recursive_group(&mut self) -> Parsed<Binding<'a>> {
        let tokens = self.siblings(self.at).take_while(|&index| self.text(index) != ";");
        let starts: Vec<usize> = tokens.filter(|&index| matches!(self.text(index), "rec" | "and")).collect();
        let mut binders = Vec::new();
        for &start in &starts {
            self.at = start + 1;
            binders.push((self.binder(self.state.own.dialect.keeps_shapes())?, self.at));
        }
        let mut group = Vec::new();
        for (var, after_binder) in binders {
            if !group.is_empty() && !self.eat("and") {
                return Err(self.expected("`;` or `and`"));
            }
            self.at = after_binder;
            self.expect("=")?;
            group.push(Definition { var, value: self.expr()? });
        }
        Ok(Binding::Rec(self.cx.list(group)))
    }

    /// `x: shape`, which brings `x` into scope.
    fn binder(&mut self, needs_shape: bool) -> Parsed<Var<'a>> {
        let (text, name) = self.variable(Var::KEYWORDS)?;
        if needs_shape && self.peek() != ":" {
            return Err(self.expected(&format!("`:` and the shape of `{text}`")));
        }
        let var = self.cx.object_var(name, self.after(":", Self::shape)?.unwrap_or(Shape::Host));
        self.bind(text, var);
        Ok(var)
    }

    fn bind(&mut self, text: &'a str, var: Var<'a>) {
        self.state.own.variables.bind(text, var);
        self.state.own.bound.push(text);
    }

    /// Ends the scope of the variables that `rule` binds.
    fn scoped<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = self.state.own.bound.len();
        let parsed = rule(self);
        let State { variables, bound, .. } = &mut self.state.own;
        bound.drain(outer..).for_each(|text| variables.unbind(text));
        parsed
    }

    fn shape(&mut self) -> Parsed<Shape<'a>> {
        Ok(match self.peek() {
            _ if self.is_typed() => self.typed_shape()?,
            _ if self.eat("host") => Shape::Host,
            _ if self.eat("lazy") => Shape::Lazy(self.index()?),
            _ if self.eat("slot") => Shape::Slot(self.key()?),
            _ => Shape::Object(self.index()?),
        })
    }

    fn index(&mut self) -> Parsed<Index<'a>> {
        self.ty().map(|ty| self.cx.index(ty))
    }

    fn key(&mut self) -> Parsed<Key<'a>> {
        let (start, index) = (self.span(), self.index()?);
        index.single().ok_or_else(|| {
            let message = format!("expected one key, but this type has {}", index.keys.len());
            let note = "a key is a type that is neither an intersection nor top-like";
            Box::new(Diagnostic::error(self.since(start), message).note(note))
        })
    }
}
