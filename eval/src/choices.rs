//! The choices that depend on static types alone. Each is made once.

use std::cell::RefCell;
use std::hash::Hash;
use std::mem::discriminant;
use std::rc::Rc;

use fiplus_ir::types::{Index, SwitchPlan, Type, TypeKind, TypeVar};
use fiplus_ir::{Cx, Name};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) struct Choices<'a> {
    pub cx: Cx<'a>,
    indices: Memo<Type<'a>, Index<'a>>,
    components: Memo<(Type<'a>, Option<Name<'a>>), Rc<[Type<'a>]>>,
    draws: Memo<(Vec<Type<'a>>, Type<'a>), Rc<[Draw<'a>]>>,
    switches: Memo<(Type<'a>, Vec<Type<'a>>), Option<Rc<SwitchPlan<'a>>>>,
    openings: Memo<Vec<Type<'a>>, Rc<Opening<'a>>>,
}

/// A component of the source at `position`, and the `share` of a target that it supplies.
#[derive(Clone, Copy)]
pub(crate) struct Draw<'a> {
    pub position: usize,
    pub component: Type<'a>,
    pub share: Type<'a>,
}

/// The bodies of some `forall` types, at one new variable.
pub(crate) struct Opening<'a> {
    pub var: TypeVar<'a>,
    pub bodies: Vec<Type<'a>>,
}

impl<'a> Choices<'a> {
    pub fn new(cx: Cx<'a>) -> Self {
        Choices {
            cx,
            indices: Memo::default(),
            components: Memo::default(),
            draws: Memo::default(),
            switches: Memo::default(),
            openings: Memo::default(),
        }
    }

    pub fn index(&self, ty: Type<'a>) -> Index<'a> {
        self.indices.get(ty, || self.cx.index(ty))
    }

    pub fn equivalent(&self, a: Type<'a>, b: Type<'a>) -> bool {
        a == b || self.index(a) == self.index(b)
    }

    /// The components, or those with a label, but for any that is top-like or equivalent to an earlier one.
    pub fn components(&self, ty: Type<'a>, label: Option<Name<'a>>) -> Rc<[Type<'a>]> {
        self.components.get((ty, label), || {
            let all = match label {
                Some(label) => self.cx.components_labelled(ty, label),
                None => self.cx.distinct_components(ty),
            };
            let mut seen = FxHashSet::default();
            all.into_iter().filter(|&each| !each.is_top_like && seen.insert(self.index(each))).collect()
        })
    }

    /// What a component of a target draws on: each of its ordinary parts comes from the leftmost component of
    /// the sources that is a subtype of that part.
    pub fn draws(&self, sources: impl Iterator<Item = Type<'a>> + Clone, target: Type<'a>) -> Rc<[Draw<'a>]> {
        let cx = self.cx;
        self.draws.get((sources.clone().collect(), target), || {
            let (mut wanted, mut draws) = (self.ordinary_parts(target), Vec::new());
            for (position, source) in sources.enumerate() {
                for component in cx.components_like(source, target) {
                    let fits = |part: &mut Type<'a>| {
                        self.can_stand_for(component, target) && cx.is_subtype(component, *part)
                    };
                    let taken: Vec<_> = wanted.extract_if(.., fits).collect();
                    if !taken.is_empty() {
                        let payload = cx.intersection(taken.iter().filter_map(|part| part.kind.payload()));
                        draws.push(Draw { position, component, share: cx.with_payload(target, payload) });
                    }
                }
            }
            if let [only] = &mut draws[..] {
                only.share = target;
            }
            draws.into()
        })
    }

    fn ordinary_parts(&self, ty: Type<'a>) -> Vec<Type<'a>> {
        let (mut parts, mut pending, mut seen) = (Vec::new(), vec![ty], FxHashSet::default());
        while let Some(ty) = pending.pop() {
            match self.cx.split(ty) {
                _ if ty.is_top_like || !seen.insert(ty) => {}
                Some((left, right)) => pending.extend([right, left]),
                None => parts.push(ty),
            }
        }
        parts
    }

    /// Anything is a subtype of `Int -> Top | Int`, but only a function of `Int` can be called for it.
    fn can_stand_for(&self, component: Type<'a>, target: Type<'a>) -> bool {
        use TypeKind::*;
        match (component.kind, target.kind) {
            (Bot | Or(..), _) | (Fix { .. }, Fix { .. }) => true,
            _ if component.is_top_like => false,
            (Arrow { param: taken, .. }, Arrow { param: given, .. })
            | (Forall { constraint: taken, .. }, Forall { constraint: given, .. }) => {
                self.cx.is_subtype(given, taken)
            }
            (a, b) => discriminant(&a) == discriminant(&b),
        }
    }

    pub fn switch(&self, scrutinee: Type<'a>, cases: Vec<Type<'a>>) -> Option<Rc<SwitchPlan<'a>>> {
        self.switches.get((scrutinee, cases.clone()), || self.cx.switch_plan(scrutinee, &cases).map(Rc::new))
    }

    /// Opens the sources and then the target, whose variable is `name * constraint`.
    pub fn open(&self, foralls: Vec<Type<'a>>, name: Name<'a>, constraint: Type<'a>) -> Rc<Opening<'a>> {
        let cx = self.cx;
        self.openings.get(foralls.clone(), || {
            let var = cx.type_var(name, constraint);
            let bodies = foralls.iter().filter_map(|forall| forall.kind.payload());
            let bodies = bodies.map(|body| cx.instantiate(body, cx.ty(TypeKind::Var(var)))).collect();
            Rc::new(Opening { var, bodies })
        })
    }
}

pub(crate) struct Memo<K, V>(RefCell<FxHashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Memo(RefCell::default())
    }
}

impl<K: Eq + Hash, V: Clone> Memo<K, V> {
    pub fn get(&self, key: K, compute: impl FnOnce() -> V) -> V {
        if let Some(known) = self.0.borrow().get(&key) {
            return known.clone();
        }
        let value = compute();
        self.0.borrow_mut().insert(key, value.clone());
        value
    }
}
