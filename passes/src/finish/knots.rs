//! `knots`: `js` with destinations to the same. A self whose keys are known is an object literal, where `$Knot`
//! would build it key by key.
//!
//! ```text
//! const k = new $Knot(["a"], site);      let k;
//! const self = k.self;               =>  const self = { a: new $Cell(() => $force($finished(k, site).a), site) };
//! ...; k.tie(z);                         ...; self.a = z.a; k = self;
//! ```
//!
//! Code that runs once is left as it is.

use fiplus_ir::js::{Block, Builder, Expr, ExprKind, Function, Program, Property, Rewrite, Stmt, StmtKind};
use fiplus_ir::{Cx, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("knots", "write a self with known keys as an object literal", Transform::Js(run)).optional();

/// Each key takes two lines of output.
const MOST_KEYS: usize = 16;

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    Program { body: Knots { session, may_repeat: false }.block(program.body), ..program }
}

struct Knots<'s, 'a> {
    session: &'s Session<'a>,
    may_repeat: bool,
}

impl<'a> Knots<'_, 'a> {
    fn repeated(&mut self, block: Block<'a>) -> Block<'a> {
        let outer = std::mem::replace(&mut self.may_repeat, true);
        let block = self.block(block);
        self.may_repeat = outer;
        block
    }
}

impl<'a> Rewrite<'a> for Knots<'_, 'a> {
    fn cx(&self) -> Cx<'a> {
        self.session.cx
    }

    fn function(&mut self, function: Function<'a>) -> Function<'a> {
        Function { body: self.repeated(function.body), ..function }
    }

    fn stmt(&mut self, stmt: &Stmt<'a>) -> Stmt<'a> {
        let kind = match stmt.kind {
            StmtKind::Function(name, entry) if name.as_str() == Program::ENTRY => {
                StmtKind::Function(name, Function { body: self.block(entry.body), ..entry })
            }
            StmtKind::Loop(body) => StmtKind::Loop(self.repeated(body)),
            _ => return stmt.map_children(self),
        };
        Stmt { kind, ..*stmt }
    }

    fn block(&mut self, block: Block<'a>) -> Block<'a> {
        // With destinations, a knot's three statements are in one block.
        let tied: FxHashSet<_> = block.iter().filter_map(tie).map(|(knot, _)| knot).collect();
        let knots: FxHashMap<_, _> = (block.windows(2).filter_map(Knot::declared_by))
            .filter(|(knot, _)| self.may_repeat && tied.contains(knot))
            .collect();
        self.session.count("selves", knots.len());
        let mut spelt = Vec::new();
        for stmt in block {
            let js = Builder::new(self.cx(), stmt.span);
            match stmt.kind {
                StmtKind::Const(name, _) if knots.contains_key(&name) => {
                    spelt.push(js.stmt(StmtKind::Let(name, None)))
                }
                StmtKind::Const(name, value) if let Some(knot) = owner(value).and_then(|k| knots.get(&k)) => {
                    spelt.push(js.stmt(StmtKind::Const(name, knot.forwarders(js))))
                }
                _ if let Some((name, object)) = tie(stmt)
                    && let Some(knot) = knots.get(&name) =>
                {
                    spelt.extend(knot.tie(js, object))
                }
                _ => spelt.push(self.stmt(stmt)),
            }
        }
        self.cx().list(spelt)
    }
}

struct Knot<'a> {
    /// The knot's own variable, which now holds self once that is finished.
    finished: Name<'a>,
    this: Name<'a>,
    keys: &'a [Expr<'a>],
    site: Expr<'a>,
}

impl<'a> Knot<'a> {
    fn declared_by(pair: &[Stmt<'a>]) -> Option<(Name<'a>, Self)> {
        if let [first, second] = pair
            && let (StmtKind::Const(finished, new), StmtKind::Const(this, read)) = (first.kind, second.kind)
            && let ExprKind::New(class, &[keys, site]) = new.kind
            && let (ExprKind::Global("$Knot"), ExprKind::Array(keys)) = (class.kind, keys.kind)
            && owner(read) == Some(finished)
            && keys.len() <= MOST_KEYS
            && keys.iter().all(|key| matches!(key.kind, ExprKind::String(_)))
        {
            return Some((finished, Knot { finished, this, keys, site }));
        }
        None
    }

    fn forwarders(&self, js: Builder<'a>) -> Expr<'a> {
        let finished = js.call_global("$finished", [js.var(self.finished), self.site]);
        let params = ["argument", "destination"].map(|name| js.cx.name(name));
        js.object(self.keys.iter().map(|&key| {
            let slot = js.member(finished, key);
            let forwarder = if holds_function(key) {
                js.lambda(params, js.call(slot, params.map(|param| js.var(param))))
            } else {
                js.construct("$Cell", [js.lambda([], js.call_global("$force", [slot])), self.site])
            };
            Property::Keyed(key, forwarder)
        }))
    }

    fn tie(&self, js: Builder<'a>, object: Expr<'a>) -> impl Iterator<Item = Stmt<'a>> {
        let this = js.var(self.this);
        let stores = self.keys.iter().map(move |key| (js.member(this, key), js.member(object, key)));
        stores
            .chain([(js.var(self.finished), this)])
            .map(move |(place, value)| js.stmt(StmtKind::Assign(place, value)))
    }
}

/// The variables `k` and `z` of `k.tie(z);`.
fn tie<'a>(stmt: &Stmt<'a>) -> Option<(Name<'a>, Expr<'a>)> {
    let StmtKind::Expr(call) = stmt.kind else { return None };
    let ExprKind::Call(method, &[object]) = call.kind else { return None };
    Some((owner(method).filter(|_| object.is_atom())?, object))
}

/// The variable `x` of `x.k`.
fn owner(member: Expr<'_>) -> Option<Name<'_>> {
    let ExprKind::Member(object, _) = member.kind else { return None };
    if let ExprKind::Var(name) = object.kind { Some(name) } else { None }
}

/// The test that `$Knot` makes at run time.
fn holds_function(key: Expr<'_>) -> bool {
    let ExprKind::String(name) = key.kind else { return false };
    ["fun$", "all$"].iter().any(|prefix| name.as_str().starts_with(prefix))
}
