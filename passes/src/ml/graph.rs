//! The types of a program while they are being inferred: a graph whose variables are solved in place.
//!
//! A variable's level is how many `let` values enclose the outermost place that can see it. Every node's
//! level bounds those of the variables that it reaches, through kinds too, so walks skip what cannot matter.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::rc::Rc;

use fiplus_ir::kinded::label_order;
use fiplus_ir::types::Base;
use fiplus_ir::{Name, Span};

use super::limits::{Budget, TooLarge};
use super::operands::Operands;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Ty(u32);

pub(super) type Level = u32;

/// The level of a type without variables.
pub(super) const GROUND: Level = 0;

/// The level of a variable that a scheme binds.
pub(super) const GENERIC: Level = Level::MAX;

#[derive(Clone)]
pub(super) enum Node<'a> {
    Var(Kind<'a>),
    /// With the place of the operator whose default it is, if it is one.
    Base(Base, Option<Span>),
    Function(Ty, Ty),
    Array(Ty),
    Row(Sort, Row<'a>),
}

/// What a variable may become.
#[derive(Clone)]
pub(super) enum Kind<'a> {
    Any,
    /// A record or variant with at least these labels.
    Row(Sort, Row<'a>),
    /// An operand of the operator at this place. Such a variable is never generalised.
    Operand(Operands, Span),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    Record,
    Variant,
}

pub(super) type Row<'a> = Rc<BTreeMap<Label<'a>, Ty>>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Label<'a>(pub Name<'a>);

impl Ord for Label<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        label_order(self.0, other.0)
    }
}

impl PartialOrd for Label<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

pub(super) fn row<'a>(fields: impl IntoIterator<Item = (Name<'a>, Ty)>) -> Row<'a> {
    Rc::new(fields.into_iter().map(|(name, ty)| (Label(name), ty)).collect())
}

impl<'a> Node<'a> {
    /// The types directly inside, or in a variable's kind.
    pub fn children(&self) -> Vec<Ty> {
        match self {
            Node::Var(Kind::Any | Kind::Operand(..)) | Node::Base(..) => Vec::new(),
            Node::Function(from, to) => vec![*from, *to],
            Node::Array(element) => vec![*element],
            Node::Row(_, row) | Node::Var(Kind::Row(_, row)) => row.values().copied().collect(),
        }
    }

    /// The same node with other children.
    pub fn try_map<E>(mut self, mut f: impl FnMut(Ty) -> Result<Ty, E>) -> Result<Self, E> {
        let children = match &mut self {
            Node::Var(Kind::Any | Kind::Operand(..)) | Node::Base(..) => Vec::new(),
            Node::Function(from, to) => vec![from, to],
            Node::Array(element) => vec![element],
            Node::Row(_, row) | Node::Var(Kind::Row(_, row)) => Rc::make_mut(row).values_mut().collect(),
        };
        for child in children {
            *child = f(*child)?;
        }
        Ok(self)
    }
}

pub(super) struct Entry<'a> {
    /// Itself, until it is unified with another.
    parent: Ty,
    pub node: Node<'a>,
    pub level: Level,
}

pub(super) struct Graph<'a> {
    entries: Vec<Entry<'a>>,
    /// The level of new variables.
    pub level: Level,
    pub budget: Budget,
}

impl<'a> Graph<'a> {
    pub fn new(budget: Budget) -> Self {
        Graph { entries: Vec::new(), level: GROUND, budget }
    }

    pub fn add(&mut self, node: Node<'a>) -> Ty {
        let ty = Ty(self.entries.len() as u32);
        let level = if let Node::Var(_) = node { self.level } else { self.highest(&node.children()) };
        self.budget.allocate();
        self.entries.push(Entry { parent: ty, node, level });
        ty
    }

    pub fn fresh(&mut self) -> Ty {
        self.add(Node::Var(Kind::Any))
    }

    pub fn base(&mut self, base: Base) -> Ty {
        self.add(Node::Base(base, None))
    }

    /// The node that stands for all those that `ty` has been unified with.
    pub fn find(&mut self, mut ty: Ty) -> Ty {
        loop {
            let parent = self.entries[ty.0 as usize].parent;
            if parent == ty {
                return ty;
            }
            let grandparent = self.entries[parent.0 as usize].parent;
            self.entries[ty.0 as usize].parent = grandparent;
            ty = grandparent;
        }
    }

    pub fn entry(&mut self, ty: Ty) -> &mut Entry<'a> {
        let root = self.find(ty);
        &mut self.entries[root.0 as usize]
    }

    pub fn node(&mut self, ty: Ty) -> Node<'a> {
        self.entry(ty).node.clone()
    }

    /// Makes `ty` another name for `target`.
    pub fn link(&mut self, ty: Ty, target: Ty) {
        let target = self.find(target);
        self.entry(ty).parent = target;
    }

    pub fn highest(&mut self, types: &[Ty]) -> Level {
        types.iter().map(|&ty| self.entry(ty).level).max().unwrap_or(GROUND)
    }

    /// One step of a walk, which is `depth` nodes down.
    pub fn step(&mut self, ty: Ty, depth: usize) -> Result<Ty, TooLarge> {
        self.budget.step(depth)?;
        Ok(self.find(ty))
    }
}
