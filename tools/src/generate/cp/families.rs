//! Families of traits: a signature with a sort, one trait for each method, and a term or a document.

use super::traits::{Fields, record};
use super::{Scope, Type};

/// A name, the types of its plain parameters, and the number of children that follow them.
struct Constructor(&'static str, Vec<Type>, usize);

struct Family {
    signature: String,
    constructors: Vec<Constructor>,
    methods: Vec<(String, Type)>,
}

impl Scope<'_> {
    /// The items that define a family, then an expression that builds a node of it, and the node's type.
    pub(super) fn family(&self) -> (String, String, Type) {
        let constructors = vec![
            Constructor("Str", vec![Type::String], 0),
            Constructor("Wrap", vec![self.type_of_height(self.below(2))], 1),
            Constructor("Comp", vec![], 2),
        ];
        let family = Family {
            signature: self.fresh("Sig"),
            constructors,
            methods: self.some_fields(1 + self.below(2)),
        };
        let declarations = family.constructors.iter().map(|Constructor(name, plain, children)| {
            let plain: String = plain.iter().map(|ty| format!("{ty} -> ")).collect();
            format!("{name}: {plain}{}E", "E -> ".repeat(*children))
        });
        let mut items =
            format!("type {}<E> = {{ {} }};\n", family.signature, Vec::from_iter(declarations).join("; "));
        let traits: Vec<_> =
            (0..family.methods.len()).map(|at| self.interpretation(&family, at, &mut items)).collect();

        let (term, node) = (self.fresh("term"), record(&family.methods));
        let root = self.deeper().root(&family);
        items += &format!(
            "{term} E = trait [self: {}<E>] => {{ root = open self in {root} }};\n",
            family.signature
        );
        (
            items,
            self.noted("family of traits", format!("(new {term} @{node} , {}).root", traits.join(" , "))),
            node,
        )
    }

    /// Adds to `items` the traits for one method, and gives the one to use.
    fn interpretation(&self, family: &Family, at: usize, items: &mut String) -> String {
        let needs = if self.chance(60) { &family.methods[..at] } else { &[] };
        let (method, name) = (&family.methods[at..=at], self.fresh("family"));
        let sort = match needs {
            [] => record(method).to_string(),
            _ => self.noted("dependency between sorts", format!("{} => {}", record(needs), record(method))),
        };
        let head = format!("trait implements {}<{sort}>", family.signature);
        let has_default = self.chance(20);
        let listed = &family.constructors[usize::from(has_default)..];
        let mut cases: Vec<_> =
            listed.iter().map(|of| self.method_pattern(of, needs, &method[0], false)).collect();
        if has_default {
            cases.push(self.noted(
                "default pattern",
                format!("_.{} = {}", method[0].0, unguided(self.lazy_field(0, &method[0].1), &method[0].1)),
            ));
        }
        *items += &format!("{name} = {head} => {{\n  {}\n}};\n", cases.join(";\n  "));
        if self.chance(60) {
            return name;
        }
        let (heir, changed) =
            (self.fresh("family"), &family.constructors[self.below(family.constructors.len())]);
        let case = self.method_pattern(changed, needs, &method[0], needs.is_empty());
        *items += &format!("{heir} = {head} inherits {name} => {{\n  override {case}\n}};\n");
        if self.chance(50) {
            return self.noted("inherited family", heir);
        }
        self.noted("family chosen at run time", format!("(if {} then {heir} else {name})", self.condition()))
    }

    fn method_pattern(
        &self,
        of: &Constructor,
        needs: &Fields,
        method: &(String, Type),
        calls_super: bool,
    ) -> String {
        let (Constructor(name, plain, children), (label, ty)) = (of, method);
        let (this, mut scope, mut head) = (self.fresh("node"), self.deeper(), (*name).to_owned());
        for ty in plain {
            let x = self.fresh("x");
            scope = scope.with(&x, ty);
            head += &format!(" {x}");
        }
        let children: Vec<_> = (0..*children).map(|_| self.fresh("child")).collect();
        for child in &children {
            scope = scope.seeing(child, needs).with_alias(&format!("{child}.{label}"), ty);
            head += &format!(" {child}");
        }
        scope = scope.seeing(&this, needs);
        let mut prelude = String::new();
        if calls_super {
            let old = self.fresh("old");
            prelude = format!("let {old} = new super.{head} in ");
            scope = scope.with_alias(&format!("{old}.{label}"), ty);
        }
        let mut body = unguided(scope.lazy_field(scope.variables.len() - self.variables.len(), ty), ty);
        if *ty == Type::String {
            body = children.iter().fold(body, |body, child| format!("{child}.{label} ++ {body}"));
        }
        let binder = if needs.is_empty() { String::new() } else { format!("[{this}]@") };
        self.noted("method pattern", format!("{binder}({head}).{label} = {prelude}{body}"))
    }

    fn root(&self, family: &Family) -> String {
        let wrapped = || self.expr(&family.constructors[1].1[0]);
        match self.below(4) {
            0 => self.noted("document", format!("`one \\({})\\Wrap({})[two]`", self.int(), wrapped())),
            1 => {
                let step = format!("Comp (grow (n - 1)) {}", self.node(family, 1));
                format!("letrec grow (n: Int) : E = if n <= 0 then Str \"\" else {step} in grow 3")
            }
            _ => self.node(family, 2),
        }
    }

    fn node(&self, family: &Family, height: usize) -> String {
        let choice = if height == 0 { 0 } else { 1 + self.below(2) };
        let Constructor(name, plain, children) = &family.constructors[choice];
        let plain = plain.iter().map(|ty| self.expr(ty));
        let arguments: Vec<_> = plain.chain((0..*children).map(|_| self.node(family, height - 1))).collect();
        self.noted("constructor", format!("({name} {})", arguments.join(" ")))
    }
}

/// A signature pushes the last type of a label into each field of that label, and folds it if that is recursive.
fn unguided(body: String, ty: &Type) -> String {
    if ty.contains(&|part| matches!(part, Type::Stream(_))) { format!("({body} : {ty})") } else { body }
}
