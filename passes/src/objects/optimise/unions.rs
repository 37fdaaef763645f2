//! `unions`: gives a value of a union one box, however many alternatives there are, and none where it is one
//! thing or nothing.
//!
//! ```text
//! A | B | C    left(left(a)), left(right(b)), right(c)    =>  { tag = 0, value = a }, { tag = 1, .. }, { tag = 2, .. }
//! () | A       left(unit), right(a)                       =>  false, a
//! ```
//!
//! The tags of an inner union are the first of the outer one's, so going from one to the other costs nothing. The pass
//! comes last, since no other knows its objects for unions.

use fiplus_ir::Cx;
use fiplus_ir::literal::{Literal, Operator, Primitive};
use fiplus_ir::object::{
    Arm, Binding, Builder, Convention, Definition, Expr, ExprKind, Program, Shape, Side, Slot, Var,
};
use fiplus_ir::types::{Base, Key};
use rustc_hash::{FxHashMap, FxHashSet};

use super::effects::{contains, is_removable};
use super::flow::{Flow, Part, Place, Places};
use crate::objects::uses::Uses;
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("unions", "give a union one box, or none if it is optional", Transform::Object(run))
        .optional()
        .takes(&[Form::Attributes]);

const SIDES: [Side; 2] = [Side::Left, Side::Right];

/// How the values of one class are represented.
#[derive(Clone, Copy)]
enum Layout {
    /// The tag is 0 on the left and 1 on the right.
    Pair,
    /// The union on the side `inner` stands for itself, and the other side has the next tag.
    Flat { inner: Side, tag: i32 },
    /// The side `absent` is `false`, and the other stands for itself.
    Optional { absent: Side },
}

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let cx = session.cx;
    if program.dialect.convention != Convention::Bare
        || !contains(program.body, &|expr| matches!(expr.kind, ExprKind::Inject(..)))
    {
        return program;
    }
    let (flow, uses) = (Flow::of(program.body), Uses::count(program.body));
    let (mut read, mut booleans) = (FxHashSet::default(), FxHashSet::default());
    program.body.walk(&mut |expr| match expr.kind {
        ExprKind::Case(union, arms) => {
            let used = SIDES.into_iter().zip(arms).filter(|(_, arm)| uses.of(arm.var).total > 0);
            read.extend(used.map(|(side, _)| (flow.class(union), side)));
        }
        _ => booleans.extend(makes_boolean(expr).then(|| flow.class(expr))),
    });
    let cells = flow.cells(flow.delays.iter().map(|&(_, place)| place), &[]);
    let keys = ["tag", "value"].map(|label| cx.index(cx.record(cx.name(label), cx.base(Base::Int))).keys[0]);
    let (layouts, aliases) = Default::default();
    let mut unions = Unions { cx, flow, uses, cells, read, booleans, keys, layouts, aliases };
    let body = unions.rewrite(program.body);
    let changed = unions.layouts.values().filter(|layout| !matches!(layout, None | Some(Layout::Pair)));
    session.count("boxes removed", changed.count());
    Program { body, ..program }
}

fn makes_boolean(expr: Expr<'_>) -> bool {
    match expr.kind {
        ExprKind::Primitive(Primitive::Base(operator, base), _) => operator.result(base) == Some(Base::Bool),
        ExprKind::Literal(literal) => literal.base() == Base::Bool,
        kind => matches!(kind, ExprKind::IsCell(_) | ExprKind::Primitive(Primitive::SameRef, _)),
    }
}

struct Unions<'a> {
    cx: Cx<'a>,
    flow: Flow<'a>,
    uses: Uses<'a>,
    cells: Places,
    /// The alternatives whose contents some arm uses.
    read: FxHashSet<(Place, Side)>,
    booleans: FxHashSet<Place>,
    /// Those of a box's tag and contents.
    keys: [Key<'a>; 2],
    layouts: FxHashMap<Place, Option<Layout>>,
    aliases: FxHashMap<Var<'a>, Expr<'a>>,
}

impl<'a> Unions<'a> {
    /// `None` unless the class holds unions that may change. So is one that holds itself, from the inside.
    fn layout(&mut self, place: Place) -> Option<Layout> {
        let class = self.flow.classes.class(place);
        if let Some(&known) = self.layouts.get(&class) {
            return known;
        }
        self.layouts.insert(class, None);
        if self.flow.escapes(class) || !self.is_union(class) {
            return None;
        }
        let absent = SIDES.into_iter().find(|&side| self.can_be_false(class, side));
        let layout = absent.map(|absent| Layout::Optional { absent }).unwrap_or_else(|| {
            let flat = |inner| match self.layout(self.unboxable(class, inner)?)? {
                Layout::Pair => Some((2, inner)),
                Layout::Flat { tag, .. } => Some((tag + 1, inner)),
                Layout::Optional { .. } => None,
            };
            SIDES
                .into_iter()
                .filter_map(flat)
                .max()
                .map_or(Layout::Pair, |(tag, inner)| Layout::Flat { inner, tag })
        });
        self.layouts.insert(class, Some(layout));
        Some(layout)
    }

    fn is_union(&self, place: Place) -> bool {
        self.flow.classes.parts(place).any(|(part, _)| matches!(part, Part::Alternative(_)))
    }

    /// The contents of one side, unless they may be a cell, which a force of the union must not run.
    fn unboxable(&self, class: Place, side: Side) -> Option<Place> {
        let contents = self.flow.classes.find_part(class, Part::Alternative(side))?;
        (!self.cells.contains(contents) && !self.flow.escapes(contents)).then_some(contents)
    }

    /// Whether only the other side's contents matter, and they are never `false`.
    fn can_be_false(&self, class: Place, side: Side) -> bool {
        !self.read.contains(&(class, side))
            && self.read.contains(&(class, other(side)))
            && self.unboxable(class, other(side)).is_some_and(|contents| {
                !self.is_union(contents) && !self.booleans.contains(&self.flow.classes.class(contents))
            })
    }

    fn rewrite(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let build = Builder::new(self.cx, expr.span);
        match expr.kind {
            ExprKind::Var(var) => self.aliases.get(&var).copied().unwrap_or(expr),
            ExprKind::Inject(side, contents) if let Some(layout) = self.layout(self.flow.place(expr)) => {
                let contents = self.rewrite(contents);
                self.inject(build, layout, side, contents)
            }
            ExprKind::Case(union, &arms) if let Some(layout) = self.layout(self.flow.place(union)) => {
                let mut bindings = Vec::new();
                let union = build.share(&mut bindings, self.rewrite(union));
                let case = self.case(build, layout, union, arms);
                build.block(bindings, expr.with_kind(self.cx, case))
            }
            ExprKind::Block(bindings, result) => {
                let bindings: Vec<_> = bindings.iter().filter_map(|&binding| self.binding(binding)).collect();
                build.block(bindings, self.rewrite(result))
            }
            _ => expr.map_children(self.cx, &mut |child| self.rewrite(child)),
        }
    }

    /// `None` if it only names another variable, now that a box is gone.
    fn binding(&mut self, old: Binding<'a>) -> Option<Binding<'a>> {
        match old.map(self.cx, &|var| var, &mut |value| self.rewrite(value)) {
            new @ Binding::Let(Definition { var, value }) if value.as_var().is_some() && !new.is(&old) => {
                self.aliases.insert(var, value);
                None
            }
            new => Some(new),
        }
    }

    fn inject(&self, build: Builder<'a>, layout: Layout, side: Side, contents: Expr<'a>) -> Expr<'a> {
        let tag = match layout {
            Layout::Pair => i32::from(side == Side::Right),
            Layout::Flat { inner, tag } if side != inner => tag,
            Layout::Optional { absent } if side == absent => {
                let mut effects = Vec::new();
                if !is_removable(contents) {
                    build.share(&mut effects, contents);
                }
                return build.block(effects, build.literal(Literal::Bool(false)));
            }
            _ => return contents,
        };
        let values = [build.literal(Literal::Int(tag)), contents];
        build.object(self.keys.into_iter().zip(values).map(|(key, value)| Slot { key, value }))
    }

    fn case(
        &mut self,
        build: Builder<'a>,
        layout: Layout,
        union: Expr<'a>,
        arms: [Arm<'a>; 2],
    ) -> ExprKind<'a> {
        let [tag, contents] = self.keys.map(|key| build.read(union, key));
        let (first, tested, constant, second_contents) = match layout {
            Layout::Pair => (Side::Left, tag, Literal::Int(0), contents),
            Layout::Flat { inner, tag: last } => (other(inner), tag, Literal::Int(last), union),
            Layout::Optional { absent } => (absent, union, Literal::Bool(false), union),
        };
        let equal = Primitive::Base(Operator::Equal, constant.base());
        let test = ExprKind::Primitive(equal, self.cx.list([tested, build.literal(constant)]));
        let [then, otherwise] = [(first, contents), (other(first), second_contents)].map(|(side, value)| {
            let Arm { var, body } = arms[usize::from(side == Side::Right)];
            if value.as_var().is_some() || self.uses.of(var).total == 0 {
                self.aliases.insert(var, value);
                return self.rewrite(body);
            }
            build.block([Binding::Let(Definition { var, value })], self.rewrite(body))
        });
        ExprKind::If(build.node(test, Shape::Slot(self.cx.base_key(Base::Bool))), then, otherwise)
    }
}

fn other(side: Side) -> Side {
    if side == Side::Left { Side::Right } else { Side::Left }
}
