//! Objects: traits, inheritance and `fix`.
//!
//! A field reads only earlier fields of its self, which keeps methods from calling each other for ever.

use std::ops::Range;

use super::{Form, Scope, Type};

pub(super) const FORMS: &[Form] = &[(3, "field of a new object", field_of_object), (25, "object", object)];

/// Distinct labels, with solid types.
pub(super) type Fields = [(String, Type)];

pub(super) fn record(fields: &Fields) -> Type {
    Type::all(fields.iter().map(|(label, ty)| ty.labelled(label)))
}

fn field_of_object(scope: &Scope, ty: &Type) -> Option<String> {
    ty.is_solid().then(|| {
        let (mut fields, label) = (scope.some_fields(1 + scope.below(2)), scope.fresh("m"));
        fields.push((label.clone(), ty.clone()));
        format!("{}.{label}", scope.deeper().object(&fields))
    })
}

fn object(scope: &Scope, ty: &Type) -> Option<String> {
    let wanted = ty.fields();
    (wanted.len() == ty.components().len() && wanted.iter().all(|(_, ty)| ty.is_solid())).then(|| {
        let mut fields = scope.some_fields(scope.below(2));
        fields.extend(wanted.iter().map(|&(label, ty)| (label.to_owned(), ty.clone())));
        format!("({} : {ty})", scope.object(&fields))
    })
}

impl Scope<'_> {
    pub(super) fn some_fields(&self, count: usize) -> Vec<(String, Type)> {
        let ty = || if self.chance(50) { self.base_type() } else { self.solid_type() };
        (0..count).map(|_| (self.fresh("m"), ty())).collect()
    }

    pub(super) fn object(&self, fields: &Fields) -> String {
        let whole = || self.some_trait(fields, 0..fields.len());
        match self.below(10) {
            0 | 1 => self.noted("fix", self.fixed_point(fields)),
            2 => self.noted("forwarding", format!("({} ^ (new {}))", whole(), whole())),
            _ => self.noted("new", format!("(new {})", whole())),
        }
    }

    /// Its self has a base component too, which is not behind a field.
    fn fixed_point(&self, fields: &Fields) -> String {
        let (this, ty, all) = (self.fresh("self"), record(fields), 0..fields.len());
        if self.chance(50) {
            return format!("(fix {this}: {ty}. {})", self.body(&this, fields, all, None));
        }
        let base = self.base_type();
        let number = format!("({this} : {base})");
        let own =
            if self.dares(25) { self.noted("early read of self", number.clone()) } else { self.expr(&base) };
        let body = self.with_alias(&number, &base).body(&this, fields, all, None);
        format!("((fix {this}: {base} & {ty}. {own} , {body}) : {ty})")
    }

    /// A trait that needs all the fields, and gives those in `own`.
    pub(super) fn some_trait(&self, fields: &Fields, own: Range<usize>) -> String {
        let inner = self.deeper();
        let part = |range| inner.some_trait(fields, range);
        let cut = own.start + 1 + self.below(own.len() - 1);
        let (construct, text) = match if self.depth > 0 && self.spend() { self.below(10) } else { 0 } {
            2..5 if own.len() > 1 => {
                let (left, right) = self.either_way(part(own.start..cut), part(cut..own.end));
                ("trait merge", format!("({left} , {right})"))
            }
            5 | 6 => ("inherits", inner.heir(&part(own.start..cut), fields, own, cut)),
            7 => {
                let [mixin, base] = ["mixin", "base"].map(|stem| self.fresh(stem));
                let ty = format!("Trait<{} => {}>", record(fields), record(&fields[own.clone()]));
                let heir = inner.heir(&base, fields, own.clone(), own.end);
                ("mixin", format!("(let {mixin} ({base}: {ty}) = {heir} in {mixin} ({mixin} {}))", part(own)))
            }
            8 => {
                let (condition, yes, no) = (inner.condition(), part(own.clone()), part(own));
                ("trait chosen at run time", format!("(if {condition} then {yes} else {no})"))
            }
            9 if own.len() > 1 => {
                let (label, replacement) = (&fields[cut].0, part(cut..cut + 1));
                ("exclusion from a trait", format!("({} \\ {label} , {replacement})", part(own)))
            }
            _ => {
                let this = self.fresh("self");
                let body = self.body(&this, fields, own, None);
                ("trait", format!("(trait [{this}: {}] => {body})", record(fields)))
            }
        };
        self.noted(construct, text)
    }

    /// The parent gives the fields of `own` before `cut`. One of them is overridden.
    pub(super) fn heir(&self, parent: &str, fields: &Fields, own: Range<usize>, cut: usize) -> String {
        let this = self.fresh("self");
        let overridden = own.start + self.below(cut - own.start);
        let body = self.body(&this, fields, cut..own.end, Some(overridden));
        format!("(trait [{this}: {}] inherits {parent} => {body})", record(fields))
    }

    fn body(&self, this: &str, fields: &Fields, own: Range<usize>, overridden: Option<usize>) -> String {
        let (mut prelude, me) = self.unfinished_self(this, fields);
        let mut texts = Vec::new();
        if let Some(at) = overridden {
            // Under a name of its own, since a nested trait may have another `super`.
            let (parent, (label, ty)) = (self.fresh("parent"), &fields[at]);
            prelude += &format!("let {parent} = super in ");
            let scope = self.seeing(&me, &fields[..at]).with_alias(&format!("{parent}.{label}"), ty);
            texts.push(self.noted("override", format!("override {label} = {}", scope.lazy_field(1, ty))));
        }
        for at in own {
            let (label, ty) = &fields[at];
            // A cycle through a field that holds no code ends, in an error.
            let later = fields[at..].iter().find(|field| field.1.is_data() && self.dares(4));
            let scope = self.seeing(&me, &fields[..at]).seeing(&me, later.cloned().as_slice());
            let count = usize::from(at > 0 || later.is_some());
            texts.push(format!("{label} = {}", scope.lazy_field(count, ty)));
        }
        if self.chance(50) {
            texts.reverse();
        }
        format!("({prelude}{{\n    {}}})", texts.join(";\n    "))
    }

    pub(super) fn lazy_field(&self, uses: usize, ty: &Type) -> String {
        self.noted("lazy field", format!("({}{})", self.maybe_effect(30), self.deeper().using(uses, ty)))
    }

    pub(super) fn seeing(&self, object: &str, fields: &Fields) -> Self {
        fields
            .iter()
            .fold(self.clone(), |scope, (label, ty)| scope.with_alias(&format!("{object}.{label}"), ty))
    }

    /// What a body does before its record, and the name through which the fields then reach self.
    fn unfinished_self(&self, this: &str, fields: &Fields) -> (String, String) {
        let (me, ty) = (self.fresh("me"), record(fields));
        let (construct, value) = match self.below(14) {
            _ if self.dares(6) => {
                let read = format!("let {me} = ({this}.{} : {}) in ", fields[0].0, fields[0].1);
                return (self.noted("early read of self", read), this.to_owned());
            }
            0 => ("upcast of an unfinished self", format!("({this} : {})", record(&reversed(fields)))),
            1 => (
                "merge of an unfinished self",
                format!("({this} , {{{} = {}}})", self.fresh("k"), self.leaf(&Type::Int)),
            ),
            2 => ("unfinished self as an argument", format!("((\\(it: {ty}) -> it) {this})")),
            3 => ("unfinished self in a field", format!("({{it = {this}}}.it : {ty})")),
            4 if self.is_traced() => {
                return (format!("let {me} = note {} in ", self.fresh("")), this.to_owned());
            }
            _ => return (String::new(), this.to_owned()),
        };
        (self.noted(construct, format!("let {me} = {value} in ")), me)
    }
}

fn reversed(fields: &Fields) -> Vec<(String, Type)> {
    fields.iter().rev().cloned().collect()
}
