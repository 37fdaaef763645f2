//! Finds the type arguments at which each `forall` type is used.
//!
//! A polymorphic value is known only by its type, so first-class polymorphism needs no flow analysis: every
//! abstraction of a type gets an instance for every argument that any value of that type is given.

use fiplus_ir::Cx;
use fiplus_ir::object::{Expr, ExprKind, Shape};
use fiplus_ir::types::{Index, Key, Substitution, TypeKind};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

/// How often a `forall` type may occur among the instances that led to one of its own.
const REPEATS: usize = 4;
const ANCESTORS_SEARCHED: usize = 64;
/// How many types may turn out to need attributes before the whole program keeps them.
const ATTEMPTS: usize = 16;

#[derive(Default)]
pub(super) struct Demands<'a> {
    pub arguments: FxHashMap<Key<'a>, IndexSet<Index<'a>>>,
    /// The types whose values still take attributes.
    pub generic: FxHashSet<Key<'a>>,
}

/// `None` if nothing can be specialised.
pub(super) fn find<'a>(cx: Cx<'a>, program: Expr<'a>) -> Option<Demands<'a>> {
    let budget = 20 * program.size() + 200_000;
    let mut demands = Demands::default();
    for _ in 0..ATTEMPTS {
        let mut search = Search { cx, demands, sites: FxHashMap::default(), jobs: Vec::new(), budget };
        let outcome = search.run(program);
        demands = search.demands;
        match outcome {
            Ok(()) => return Some(demands),
            Err(Obstacle::Generic(key)) => demands.generic.insert(key),
            Err(Obstacle::Unknown) => return None,
        };
        demands.arguments.clear();
    }
    None
}

enum Obstacle<'a> {
    Generic(Key<'a>),
    /// Generic code handles a `forall` type that is only known at run time, and so could be any.
    Unknown,
}

/// An abstraction, or an instance of its body, under the arguments of those around it.
#[derive(Clone)]
struct Job<'a> {
    key: Key<'a>,
    code: Expr<'a>,
    types: Substitution<'a>,
    /// The job whose call asked for this one.
    cause: Option<usize>,
}

struct Search<'a> {
    cx: Cx<'a>,
    demands: Demands<'a>,
    sites: FxHashMap<Key<'a>, Vec<Job<'a>>>,
    jobs: Vec<Job<'a>>,
    budget: usize,
}

impl<'a> Search<'a> {
    fn run(&mut self, program: Expr<'a>) -> Result<(), Obstacle<'a>> {
        self.visit(program, &Substitution::default(), None)?;
        let mut next = 0;
        while let Some(job) = self.jobs.get(next).cloned() {
            let causes = std::iter::successors(job.cause, |&cause| self.jobs[cause].cause);
            let repeats = causes.take(ANCESTORS_SEARCHED).filter(|&cause| self.jobs[cause].key == job.key);
            if repeats.count() > REPEATS || self.budget == 0 {
                return Err(Obstacle::Generic(job.key));
            }
            self.visit(job.code, &job.types, Some(next))?;
            next += 1;
        }
        Ok(())
    }

    fn visit(
        &mut self,
        expr: Expr<'a>,
        types: &Substitution<'a>,
        job: Option<usize>,
    ) -> Result<(), Obstacle<'a>> {
        self.budget = self.budget.saturating_sub(1);
        match expr.kind {
            ExprKind::AttributeLambda(..) => {
                let Shape::Slot(key) = expr.shape.substitute(self.cx, types) else { return Ok(()) };
                if self.is_specialised(key)? {
                    let site = Job { key, code: expr, types: types.clone(), cause: job };
                    let arguments = self.demands.arguments.get(&key).into_iter().flatten();
                    self.jobs.extend(arguments.filter_map(|&argument| instance(&site, argument, job)));
                    self.sites.entry(key).or_default().push(site);
                    return Ok(());
                }
            }
            ExprKind::AttributeCall(function, argument) => {
                if let Shape::Slot(key) = function.shape.substitute(self.cx, types)
                    && self.is_specialised(key)?
                {
                    self.demand(key, self.cx.substitute_index(argument, types), job)?;
                }
            }
            // A forwarder passes attributes on.
            ExprKind::Fix(_) => {
                for &key in expr.shape.substitute(self.cx, types).index().map_or(&[][..], |index| index.keys)
                {
                    match key.ty.kind {
                        TypeKind::Var(_) => return Err(Obstacle::Unknown),
                        TypeKind::Forall { .. } if self.is_specialised(key)? => {
                            return Err(Obstacle::Generic(key));
                        }
                        _ => {}
                    }
                }
            }
            _ => {}
        }
        let mut outcome = Ok(());
        expr.for_each_child(&mut |child| {
            if outcome.is_ok() {
                outcome = self.visit(child, types, job);
            }
        });
        outcome
    }

    fn is_specialised(&self, key: Key<'a>) -> Result<bool, Obstacle<'a>> {
        if key.ty.is_open { Err(Obstacle::Unknown) } else { Ok(!self.demands.generic.contains(&key)) }
    }

    fn demand(&mut self, key: Key<'a>, argument: Index<'a>, job: Option<usize>) -> Result<(), Obstacle<'a>> {
        if argument.ty.is_open {
            return Err(Obstacle::Generic(key));
        }
        if self.demands.arguments.entry(key).or_default().insert(argument) {
            let sites = self.sites.get(&key).into_iter().flatten();
            self.jobs.extend(sites.filter_map(|site| instance(site, argument, job)));
            self.budget = self.budget.saturating_sub(self.sites.get(&key).map_or(0, Vec::len));
        }
        if self.budget == 0 { Err(Obstacle::Generic(key)) } else { Ok(()) }
    }
}

fn instance<'a>(site: &Job<'a>, argument: Index<'a>, cause: Option<usize>) -> Option<Job<'a>> {
    let ExprKind::AttributeLambda(var, body) = site.code.kind else { return None };
    let mut types = site.types.clone();
    types.insert(var, argument.ty);
    Some(Job { key: site.key, code: body, types, cause })
}
