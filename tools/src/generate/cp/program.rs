//! A whole program: some definitions, and a result that shows each of them.

use super::traits::record;
use super::{Scope, Type};
use crate::generate::Draft;

const TRACING: &str = "trace = ref 0;\nnote (n: Int) = trace := !trace * 31 + n;\n\
    log = ref \"\";\nsay (s: String) = (log := !log ++ s) >> 5;\n";

pub(in crate::generate) fn program(draft: &Draft) -> String {
    let mut scope = Scope::new(draft);
    let mut text = if scope.is_traced() { TRACING.to_owned() } else { String::new() };
    for _ in 0..=scope.below(4) {
        scope.refuel(4 + scope.below(12));
        let name = scope.fresh("top");
        let (items, ty) = scope.at_depth(2 + scope.below(3)).definition(&name);
        text += &items;
        scope = scope.with(&name, &ty);
    }
    text + &scope.at_depth(2).result()
}

impl Scope<'_> {
    /// Items that end by defining `name`, and its type.
    fn definition(&self, name: &str) -> (String, Type) {
        let plain = |ty: Type| (format!("{name} = {};\n", self.expr(&ty)), ty);
        let literal = |ty: Type| (format!("{name} = {};\n", self.value(&ty)), ty);
        match self.below(16) {
            0..3 => plain(self.type_of_height(self.below(4))),
            3 | 4 => plain(self.base_type()),
            5 | 6 => literal(self.any_type().to(&self.any_type())),
            7 => literal(self.any_type().to(&self.any_type().to(&self.solid_type()))),
            8 | 9 => literal(self.forall_type(2 + self.below(2))),
            10 | 11 => {
                let ty = match self.below(4) {
                    0 => Type::Array(self.any_type().into()),
                    1 => self.base_type().to(&self.base_type()),
                    _ => self.solid_type(),
                };
                (format!("{};\n", self.recursive_function(name, &ty)), Type::Int.to(&ty.to(&ty)))
            }
            12 => {
                let fields = self.some_fields(2 + self.below(3));
                (format!("{name} = {};\n", self.object(&fields)), record(&fields))
            }
            13 => self.shared_trait(name),
            _ => {
                let (items, node, ty) = self.family();
                (format!("{items}{name} = {node};\n"), ty)
            }
        }
    }

    /// A trait with a parameter, which is instantiated both as it is and through an heir.
    fn shared_trait(&self, name: &str) -> (String, Type) {
        let (class, x, parameter) = (self.fresh("class"), self.fresh("x"), self.any_type());
        let fields = self.some_fields(2 + self.below(2));
        let body = self.with(&x, &parameter).some_trait(&fields, 0..fields.len());
        let instance = || format!("({class} {})", self.deeper().argument(&parameter));
        let heir = self.heir(&instance(), &fields, 0..fields.len(), fields.len());
        let objects = format!("{{a = new {}; b = new {heir}}}", instance());
        let ty = record(&fields).labelled("a").and(&record(&fields).labelled("b"));
        (format!("{class} ({x}: {parameter}) = {body};\n{name} = {objects};\n"), ty)
    }

    fn result(&self) -> String {
        let mut fields = Vec::new();
        for variable in &self.variables {
            self.refuel(3);
            fields.push(self.digest(&variable.text, &variable.ty));
            // Printing shows all that a digest blurs, but it also keeps every field alive.
            if self.chance(50) {
                fields.push(self.deeper().printable(variable.text.clone(), &variable.ty));
            }
        }
        if self.is_traced() {
            fields.extend(["!trace".to_owned(), "!log".to_owned()]);
        }
        let fields = fields.iter().enumerate().map(|(at, text)| format!("r{at} = {text}"));
        format!("{{ {} }}\n", Vec::from_iter(fields).join(";\n  "))
    }

    fn printable(&self, text: String, ty: &Type) -> String {
        match self.step(&text, ty) {
            Some((text, ty)) => self.printable(text, &ty),
            None => text,
        }
    }
}
