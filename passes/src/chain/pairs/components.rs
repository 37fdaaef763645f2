//! Takes the components out of nested pairs, and puts them into others. Of equivalent components, the leftmost
//! is the one that is read.

use std::rc::Rc;

use fiplus_ir::direct::Expr;
use fiplus_ir::types::{Index, Type, TypeKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Pairs, Value};

/// A path of this many selections is a function, as is one of this many such functions, and so on.
const STRIDE: usize = 16;

pub(super) type Trees<'a> = FxHashMap<Type<'a>, Rc<Tree<'a>>>;

/// The nodes of an intersection, the whole of it first. A repeated one is not gone into again.
#[derive(Default)]
pub(super) struct Tree<'a> {
    nodes: Vec<Node<'a>>,
    leftmost: FxHashMap<Index<'a>, usize>,
}

#[derive(Clone, Copy)]
struct Node<'a> {
    ty: Type<'a>,
    /// The pair that it is in, and on which side.
    parent: Option<(usize, u32)>,
}

/// A part of a value that is being made.
#[derive(Clone, Copy)]
pub(super) enum Piece<'a> {
    /// This node of the source at this position, as it is.
    Kept(usize, usize),
    Made(Expr<'a>),
}

/// The values that another is being made from, all in one block.
pub(super) struct Sources<'v, 'a> {
    pub values: &'v [Value<'a>],
    trees: Vec<Rc<Tree<'a>>>,
    /// Whether so much is taken that each pair on the way is worth a name.
    is_dense: bool,
    taken: FxHashMap<(usize, usize), Expr<'a>>,
}

impl<'a> Pairs<'_, 'a> {
    /// The component that is equivalent to this one, which is not top-like.
    pub(super) fn component(&mut self, value: Value<'a>, component: Type<'a>) -> Value<'a> {
        if value.ty.width == 1 {
            return value;
        }
        let tree = self.tree(value.ty);
        self.descend(value, &tree, tree.find(self.cx.index(component)))
    }

    /// Makes a `target` from shared values. `make` gives each distinct component that is not top-like, in order.
    pub(super) fn assemble(
        &mut self,
        values: &[Value<'a>],
        target: Type<'a>,
        make: fn(&mut Self, &mut Sources<'_, 'a>, Type<'a>) -> Piece<'a>,
    ) -> Expr<'a> {
        let trees: Vec<_> = values.iter().map(|value| self.tree(value.ty)).collect();
        let is_dense = trees.iter().all(|tree| tree.nodes.len() / STRIDE < target.width as usize);
        let mut sources = Sources { values, trees, is_dense, taken: FxHashMap::default() };
        let piece = match target.kind {
            TypeKind::And(..) => self.piece(&mut sources, target, make, &mut FxHashMap::default()),
            _ => make(self, &mut sources, target),
        };
        self.spell(&mut sources, piece)
    }

    /// `made` has each piece so far, with its type. Equivalent components share an entry, which is the leftmost's.
    fn piece(
        &mut self,
        sources: &mut Sources<'_, 'a>,
        ty: Type<'a>,
        make: fn(&mut Self, &mut Sources<'_, 'a>, Type<'a>) -> Piece<'a>,
        made: &mut FxHashMap<Type<'a>, (Piece<'a>, Type<'a>)>,
    ) -> Piece<'a> {
        let key =
            if matches!(ty.kind, TypeKind::And(..)) || ty.is_top_like { ty } else { self.cx.index(ty).ty };
        let piece = match (made.get(&key), ty.kind) {
            (Some(&(piece, first)), _) if first == ty => return piece,
            (Some(&(piece, first)), _) => {
                let expr = self.spell(sources, piece);
                Piece::Made(self.convert(Value { expr, ty: first }, ty))
            }
            _ if ty.is_top_like => Piece::Made(self.inhabitant(ty)),
            (_, TypeKind::And(left, right)) => {
                let halves = [left, right].map(|half| self.piece(sources, half, make, made));
                sources.whole(halves).unwrap_or_else(|| {
                    let halves = halves.map(|half| self.spell(sources, half));
                    Piece::Made(self.b.tuple(&halves))
                })
            }
            _ => make(self, sources, ty),
        };
        let piece = if let Piece::Made(expr) = piece { Piece::Made(self.share(expr)) } else { piece };
        made.entry(key).or_insert((piece, ty));
        piece
    }

    /// The component of one source that is equivalent to the target, converted if it is laid out otherwise.
    pub(super) fn keep(
        &mut self,
        sources: &mut Sources<'_, 'a>,
        position: usize,
        target: Type<'a>,
    ) -> Piece<'a> {
        let node = sources.trees[position].find(self.cx.index(target));
        if self.layouts.agree(sources.trees[position].nodes[node].ty, target) {
            return Piece::Kept(position, node);
        }
        let found = self.take(sources, position, node);
        Piece::Made(self.convert_component(found, target))
    }

    pub(super) fn spell(&mut self, sources: &mut Sources<'_, 'a>, piece: Piece<'a>) -> Expr<'a> {
        match piece {
            Piece::Kept(position, node) => self.take(sources, position, node).expr,
            Piece::Made(expr) => expr,
        }
    }

    fn take(&mut self, sources: &mut Sources<'_, 'a>, position: usize, node: usize) -> Value<'a> {
        let tree = Rc::clone(&sources.trees[position]);
        let Node { ty, parent } = tree.nodes[node];
        let Some((parent, side)) = parent.filter(|_| sources.is_dense) else {
            return self.descend(sources.values[position], &tree, node);
        };
        let pair = sources.taken.get(&(position, parent)).copied().unwrap_or_else(|| {
            let pair = self.take(sources, position, parent).expr;
            self.share(pair)
        });
        sources.taken.insert((position, parent), pair);
        Value { expr: self.b.select(pair, side), ty }
    }

    fn descend(&mut self, value: Value<'a>, tree: &Tree<'a>, node: usize) -> Value<'a> {
        let steps = std::iter::successors(tree.nodes[node].parent, |&(parent, _)| tree.nodes[parent].parent);
        let mut path: Vec<u32> = steps.map(|(_, side)| side).collect();
        path.reverse();
        self.follow(value, &path)
    }

    /// In code that is logarithmic in the path's length, or else the fields of a wide record would take quadratic.
    fn follow(&mut self, mut value: Value<'a>, mut path: &[u32]) -> Value<'a> {
        let half =
            |ty: Type<'a>, &side: &u32| ty.kind.children().nth(side as usize).map_or(ty, |(half, _)| half);
        // A helper's strides are shorter than its own path, so it does not call itself.
        let most = path.len().saturating_sub(1).max(1);
        while !path.is_empty() {
            let stride;
            (stride, path) = path.split_at(STRIDE.pow(path.len().min(most).ilog(STRIDE)));
            let ty = stride.iter().fold(value.ty, half);
            let expr = match *stride {
                [side] => self.b.select(value.expr, side),
                _ => self.coercion("part", &[value], ty, |this, whole, _| this.follow(whole[0], stride).expr),
            };
            value = Value { expr, ty };
        }
        value
    }

    fn tree(&mut self, ty: Type<'a>) -> Rc<Tree<'a>> {
        let cx = self.cx;
        Rc::clone(self.trees.entry(ty).or_insert_with(|| {
            let (mut tree, mut seen) = (Tree::default(), FxHashSet::default());
            let mut pending = vec![Node { ty, parent: None }];
            while let Some(node) = pending.pop() {
                let at = tree.nodes.len();
                tree.nodes.push(node);
                match node.ty.kind {
                    _ if !seen.insert(node.ty) => {}
                    TypeKind::And(left, right) => {
                        pending.extend(
                            [(right, 1), (left, 0)].map(|(ty, side)| Node { ty, parent: Some((at, side)) }),
                        );
                    }
                    _ => drop(tree.leftmost.entry(cx.index(node.ty)).or_insert(at)),
                }
            }
            Rc::new(tree)
        }))
    }
}

impl<'a> Tree<'a> {
    /// Only an ill-typed program lacks the component, and the verifier then rejects the output.
    fn find(&self, component: Index<'a>) -> usize {
        self.leftmost.get(&component).copied().unwrap_or_default()
    }
}

impl<'a> Sources<'_, 'a> {
    /// The pair of a source that has just these halves.
    fn whole(&self, halves: [Piece<'a>; 2]) -> Option<Piece<'a>> {
        let [Piece::Kept(position, left), Piece::Kept(other, right)] = halves else { return None };
        let (pair, side) = self.trees[position].nodes[left].parent?;
        let is_whole = (other, side, self.trees[other].nodes[right].parent) == (position, 0, Some((pair, 1)));
        is_whole.then_some(Piece::Kept(position, pair))
    }
}
