//! Kinded unification: a variable's kind must hold of the type that it becomes, and two kinds are joined.

use std::rc::Rc;

use fiplus_ir::Name;
use rustc_hash::FxHashSet;

use super::graph::{Graph, Kind, Label, Level, Node, Row, Sort, Ty};
use super::limits::TooLarge;

/// The innermost reason why two types cannot be made equal.
pub(super) enum Conflict<'a> {
    Different(Ty, Ty),
    /// The record or variant lacks the label.
    Missing(Ty, Sort, Name<'a>),
    /// The variable is inside the type that it must equal, or inside the kinds there.
    Circular(Ty),
    TooLarge(TooLarge),
}

impl From<TooLarge> for Conflict<'_> {
    fn from(limit: TooLarge) -> Self {
        Conflict::TooLarge(limit)
    }
}

type Unified<'a> = Result<(), Conflict<'a>>;

impl<'a> Graph<'a> {
    /// Nodes are linked only once their parts agree, so after a conflict both types can still be shown.
    pub fn unify(&mut self, left: Ty, right: Ty) -> Unified<'a> {
        self.unify_at(left, right, 0)
    }

    /// The type of a field, if `record` is known to be a record that has it or can be given it.
    /// This is what unification would find, without a walk over the other fields.
    pub fn known_field(&mut self, record: Ty, label: Name<'a>) -> Option<Ty> {
        match &self.entry(record).node {
            Node::Row(Sort::Record, row) => return row.get(&Label(label)).copied(),
            Node::Var(Kind::Row(Sort::Record, _)) => {}
            _ => return None,
        }
        let fresh = self.fresh();
        self.entry(fresh).level = self.entry(record).level;
        let Node::Var(Kind::Row(_, row)) = &mut self.entry(record).node else { return None };
        Some(*Rc::make_mut(row).entry(Label(label)).or_insert(fresh))
    }

    fn unify_at(&mut self, left: Ty, right: Ty, depth: usize) -> Unified<'a> {
        let (left, right, depth) = (self.step(left, depth)?, self.find(right), depth + 1);
        if left == right {
            return Ok(());
        }
        match (self.node(left), self.node(right)) {
            (Node::Var(Kind::Any), _) => return self.solve(left, Kind::Any, right, depth),
            (_, Node::Var(Kind::Any)) => return self.solve(right, Kind::Any, left, depth),
            (Node::Var(kind), _) => return self.solve(left, kind, right, depth),
            (_, Node::Var(kind)) => return self.solve(right, kind, left, depth),
            (Node::Base(one, _), Node::Base(other, _)) if one == other => return Ok(()),
            (Node::Function(from, to), Node::Function(other_from, other_to)) => {
                self.unify_at(from, other_from, depth)?;
                self.unify_at(to, other_to, depth)?;
            }
            (Node::Array(element), Node::Array(other)) => self.unify_at(element, other, depth)?,
            (Node::Row(sort, row), Node::Row(other_sort, other)) if sort == other_sort => {
                includes(right, sort, &other, &row)?;
                includes(left, sort, &row, &other)?;
                self.unify_common(&row, &other, depth)?;
            }
            _ => return Err(Conflict::Different(left, right)),
        }
        // So that shared parts are unified once.
        self.link(left, right);
        Ok(())
    }

    /// Makes the variable `var`, of this kind, equal to `ty`.
    fn solve(&mut self, var: Ty, kind: Kind<'a>, ty: Ty, depth: usize) -> Unified<'a> {
        self.absorb(var, ty)?;
        match (kind, self.node(ty)) {
            (Kind::Any, _) => {}
            (Kind::Row(sort, wanted), Node::Row(other_sort, row)) if sort == other_sort => {
                includes(ty, sort, &row, &wanted)?;
                self.unify_common(&wanted, &row, depth)?;
            }
            (Kind::Row(sort, wanted), Node::Var(Kind::Row(other_sort, mut row))) if sort == other_sort => {
                self.absorb(ty, var)?;
                self.unify_common(&wanted, &row, depth)?;
                Rc::make_mut(&mut row).extend(wanted.iter());
                self.entry(ty).node = Node::Var(Kind::Row(sort, row));
            }
            (Kind::Operand(operands, _), Node::Base(base, _)) if operands.bases().any(|one| one == base) => {}
            (Kind::Operand(operands, _), Node::Array(_)) if operands.arrays => {}
            (Kind::Operand(operands, _), Node::Var(Kind::Operand(others, span))) => {
                let both = operands.intersect(others).ok_or(Conflict::Different(var, ty))?;
                self.entry(ty).node = Node::Var(Kind::Operand(both, span));
            }
            _ => return Err(Conflict::Different(var, ty)),
        }
        self.link(var, ty);
        Ok(())
    }

    fn unify_common(&mut self, row: &Row<'a>, other: &Row<'a>, depth: usize) -> Unified<'a> {
        let mut common = row.iter().filter_map(|(label, &ty)| Some((ty, *other.get(label)?)));
        common.try_for_each(|(ty, other)| self.unify_at(ty, other, depth))
    }

    /// Checks that `var` is not in `ty`, whose variables can from now on be seen wherever `var` can.
    fn absorb(&mut self, var: Ty, ty: Ty) -> Unified<'a> {
        let level = self.entry(var).level;
        match self.lower(ty, (var, level), &mut FxHashSet::default(), 0)? {
            true => Err(Conflict::Circular(var)),
            false => Ok(()),
        }
    }

    /// Lowers the variables of `ty` to `level`, and tells whether it met `var`.
    fn lower(
        &mut self,
        ty: Ty,
        (var, level): (Ty, Level),
        seen: &mut FxHashSet<Ty>,
        depth: usize,
    ) -> Result<bool, TooLarge> {
        let ty = self.step(ty, depth)?;
        if ty == var || self.entry(ty).level < level || !seen.insert(ty) {
            return Ok(ty == var);
        }
        let children = self.entry(ty).node.children();
        for &child in &children {
            if self.lower(child, (var, level), seen, depth + 1)? {
                return Ok(true);
            }
        }
        let is_var = matches!(self.entry(ty).node, Node::Var(_));
        self.entry(ty).level = if is_var { level } else { self.highest(&children) };
        Ok(false)
    }
}

/// Checks that `row`, which is that of `ty`, has every label of `wanted`.
fn includes<'a>(ty: Ty, sort: Sort, row: &Row<'a>, wanted: &Row<'a>) -> Unified<'a> {
    match wanted.keys().find(|label| !row.contains_key(label)) {
        Some(label) => Err(Conflict::Missing(ty, sort, label.0)),
        None => Ok(()),
    }
}
