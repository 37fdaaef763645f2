//! Generalisation and instantiation.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{GENERIC, Graph, Kind, Node, Ty};
use super::limits::{MAX_VARIABLES, TooLarge};

impl Graph<'_> {
    /// Binds the variables that `ty` reaches and the enclosing scope does not: the paper's `Cls`.
    /// Each comes after those of its kind. An operand's variable gets its default instead.
    pub fn generalise(&mut self, ty: Ty) -> Result<Vec<Ty>, TooLarge> {
        let mut variables = Vec::new();
        self.collect(ty, &mut variables, &mut FxHashSet::default(), 0)?;
        if variables.len() > MAX_VARIABLES { Err(TooLarge::Scheme) } else { Ok(variables) }
    }

    /// A copy of a scheme's body with new variables, and those variables.
    pub fn instantiate(&mut self, variables: &[Ty], body: Ty) -> Result<(Ty, Vec<Ty>), TooLarge> {
        let mut copies = FxHashMap::default();
        let arguments =
            variables.iter().map(|&var| self.copy(var, &mut copies, 0)).collect::<Result<_, _>>()?;
        Ok((self.copy(body, &mut copies, 0)?, arguments))
    }

    fn collect(
        &mut self,
        ty: Ty,
        variables: &mut Vec<Ty>,
        seen: &mut FxHashSet<Ty>,
        depth: usize,
    ) -> Result<(), TooLarge> {
        let ty = self.step(ty, depth)?;
        if self.entry(ty).level <= self.level || !seen.insert(ty) {
            return Ok(());
        }
        if let Node::Var(Kind::Operand(operands, span)) = self.entry(ty).node {
            self.entry(ty).node = Node::Base(operands.default_base(), Some(span));
        }
        let children = self.entry(ty).node.children();
        children.iter().try_for_each(|&child| self.collect(child, variables, seen, depth + 1))?;
        let is_var = matches!(self.entry(ty).node, Node::Var(_));
        variables.extend(is_var.then_some(ty));
        self.entry(ty).level = if is_var { GENERIC } else { self.highest(&children) };
        Ok(())
    }

    fn copy(&mut self, ty: Ty, copies: &mut FxHashMap<Ty, Ty>, depth: usize) -> Result<Ty, TooLarge> {
        let ty = self.step(ty, depth)?;
        if self.entry(ty).level != GENERIC {
            return Ok(ty);
        }
        if let Some(&copy) = copies.get(&ty) {
            return Ok(copy);
        }
        let node = self.node(ty).try_map(|child| self.copy(child, copies, depth + 1))?;
        let copy = self.add(node);
        copies.insert(ty, copy);
        Ok(copy)
    }
}
