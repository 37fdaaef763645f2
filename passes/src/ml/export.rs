//! From the graph of inference to the types of `kinded`.

use fiplus_ir::Cx;
use fiplus_ir::kinded::{self, Field, Scheme, Type, TypeKind, TypeVar};
use rustc_hash::FxHashMap;

use super::graph::{Graph, Kind, Node, Row, Sort, Ty};
use super::limits::{MAX_TYPE_SIZE, TooLarge};

/// Converts types that will not change any more.
pub(super) struct Exporter<'a, 'g> {
    cx: Cx<'a>,
    pub graph: &'g mut Graph<'a>,
    done: FxHashMap<Ty, Type<'a>>,
    /// If present, it collects the variables that no scheme has bound. Otherwise they are vacuous.
    pub unbound: Option<Vec<(Ty, TypeVar<'a>)>>,
}

impl<'a, 'g> Exporter<'a, 'g> {
    pub fn new(cx: Cx<'a>, graph: &'g mut Graph<'a>) -> Self {
        Exporter { cx, graph, done: FxHashMap::default(), unbound: None }
    }

    /// It must come before every other type that mentions its variables.
    pub fn scheme(&mut self, variables: &[Ty], body: Ty) -> Result<Scheme<'a>, TooLarge> {
        let variables: Vec<_> =
            variables.iter().map(|&var| self.variable(var, 0)).collect::<Result<_, _>>()?;
        Ok(Scheme { variables: self.cx.list(variables), body: self.ty(body)? })
    }

    pub fn ty(&mut self, ty: Ty) -> Result<Type<'a>, TooLarge> {
        self.convert(ty, 0)
    }

    fn convert(&mut self, ty: Ty, depth: usize) -> Result<Type<'a>, TooLarge> {
        let (cx, ty, depth) = (self.cx, self.graph.find(ty), depth + 1);
        if let Some(&done) = self.done.get(&ty) {
            return Ok(done);
        }
        if depth > MAX_TYPE_SIZE {
            return Err(TooLarge::Type);
        }
        let converted = match self.graph.node(ty) {
            Node::Var(_) if self.unbound.is_some() => {
                let var = self.variable(ty, depth)?;
                self.unbound.get_or_insert_default().push((ty, var));
                cx.kinded_type(TypeKind::Var(var))
            }
            Node::Var(Kind::Operand(operands, _)) => cx.kinded_base(operands.default_base()),
            Node::Var(_) => cx.kinded_canonical(self.kind(ty, depth)?),
            Node::Base(base, _) => cx.kinded_base(base),
            Node::Function(from, to) => {
                cx.kinded_function(self.convert(from, depth)?, self.convert(to, depth)?)
            }
            Node::Array(element) => cx.kinded_type(TypeKind::Array(self.convert(element, depth)?)),
            Node::Row(Sort::Record, row) => cx.kinded_type(TypeKind::Record(self.row(&row, depth)?)),
            Node::Row(Sort::Variant, row) => cx.kinded_type(TypeKind::Variant(self.row(&row, depth)?)),
        };
        if converted.size as usize > MAX_TYPE_SIZE {
            return Err(TooLarge::Type);
        }
        self.done.insert(ty, converted);
        Ok(converted)
    }

    fn variable(&mut self, ty: Ty, depth: usize) -> Result<TypeVar<'a>, TooLarge> {
        let var = self.cx.kinded_type_var(self.kind(ty, depth)?);
        self.done.insert(ty, self.cx.kinded_type(TypeKind::Var(var)));
        Ok(var)
    }

    fn kind(&mut self, var: Ty, depth: usize) -> Result<kinded::Kind<'a>, TooLarge> {
        Ok(match self.graph.node(var) {
            Node::Var(Kind::Row(Sort::Record, row)) => kinded::Kind::Record(self.row(&row, depth)?),
            Node::Var(Kind::Row(Sort::Variant, row)) => kinded::Kind::Variant(self.row(&row, depth)?),
            _ => kinded::Kind::Any,
        })
    }

    fn row(&mut self, row: &Row<'a>, depth: usize) -> Result<kinded::Row<'a>, TooLarge> {
        let fields =
            row.iter().map(|(label, &ty)| Ok(Field { label: label.0, ty: self.convert(ty, depth)? }));
        let fields: Vec<_> = fields.collect::<Result<_, _>>()?;
        Ok(self.cx.kinded_row(fields))
    }
}
