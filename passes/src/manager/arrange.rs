//! Puts passes in an order that the user chose, and says why one cannot go where it is.

use fiplus_ir::diagnostic::closest;
use indexmap::IndexSet;

use super::{Form, Ir, Pass};

/// What is known of the program between two passes.
#[derive(Clone, Copy)]
pub(super) struct Point {
    ir: Ir,
    form: Option<Form>,
    /// The pass that gave the IR or the form. `None` is the input.
    maker: Option<&'static str>,
}

impl Point {
    pub fn input(ir: Ir, form: Option<Form>) -> Self {
        Point { ir, form, maker: None }
    }

    pub fn after(self, pass: &Pass) -> Self {
        let ir = pass.transform.signature().1;
        if ir == self.ir && pass.gives.is_none() {
            return self;
        }
        Point { ir, form: pass.gives, maker: Some(pass.name) }
    }

    pub fn suits(self, pass: &Pass) -> bool {
        pass.transform.signature().0 == self.ir
            && (pass.takes.is_empty() || self.form.is_none_or(|form| pass.takes.contains(&form)))
    }

    /// Whether a named pass should go here. One that asks for no form goes among the optimisers.
    fn is_place_for(self, pass: &Pass) -> bool {
        let is_lowered = self.form.is_none_or(|form| Form::OPTIMISABLE.contains(&form));
        self.suits(pass) && (is_lowered || !pass.takes.is_empty())
    }

    /// Why a pass does not suit, and which of the `known` ones would make it.
    pub fn refusal(self, pass: &Pass, known: &[Pass]) -> String {
        let forms: Vec<String> = pass.takes.iter().map(Form::to_string).collect();
        let wanted =
            if forms.is_empty() { pass.transform.signature().0.to_string() } else { forms.join(" or ") };
        let found = self.form.map_or(self.ir.to_string(), |form| form.to_string());
        let source = self.maker.map_or("the input is".to_owned(), |maker| format!("`{maker}` gives"));
        let message = format!("the pass `{}` takes {wanted}, but {source} {found}", pass.name);
        match known.iter().find(|other| other.gives.is_some_and(|form| pass.takes.contains(&form))) {
            Some(maker) if self.maker != Some(maker.name) => {
                format!("{message}\nwhat it takes comes from `{}`", maker.name)
            }
            _ => message,
        }
    }
}

/// The pass of this name. The error lists the names that there are.
pub fn find_pass(known: &[Pass], name: &str) -> Result<Pass, String> {
    known.iter().find(|pass| pass.name == name).copied().ok_or_else(|| {
        let names = Vec::from_iter(known.iter().map(|pass| pass.name).collect::<IndexSet<_>>());
        let meant = closest(name, names.iter().copied()).map(|meant| format!("; did you mean `{meant}`?"));
        format!("no pass is named `{name}`{}\npasses: {}", meant.unwrap_or_default(), names.join(", "))
    })
}

/// The schedule with the `names` of `known` passes in place of its optional ones. A required pass that is not
/// named runs as late as they allow, or not at all if they have taken the program past it.
pub fn arrange(schedule: &[Pass], known: &[Pass], names: &[String]) -> Result<Vec<Pass>, String> {
    let is_named = |pass: &Pass| names.iter().any(|name| name == pass.name);
    let mut required = schedule.iter().filter(|pass| !pass.optional && !is_named(pass));
    let mut point =
        Point::input(schedule.first().map_or(Ir::Source, |pass| pass.transform.signature().0), None);
    let mut arranged = Vec::new();
    for name in names {
        let pass = find_pass(known, name)?;
        // The last point at which an optimiser could have gone explains a refusal best.
        let mut nearest = point;
        while !point.is_place_for(&pass) {
            let next = required.next().ok_or_else(|| nearest.refusal(&pass, known))?;
            if point.suits(next) {
                point = point.after(next);
                arranged.push(*next);
            }
            if point.ir == pass.transform.signature().0 && point.form != Some(Form::Attributes) {
                nearest = point;
            }
        }
        // Sugar goes in a fixed order, which no form describes.
        if !pass.optional && pass.takes.is_empty() && schedule.iter().any(|other| other.name == pass.name) {
            return Err(format!("the pass `{name}` always runs, and cannot be moved"));
        }
        if pass.transform.signature() == (point.ir, point.ir) && point.form.is_none() {
            for next in required.clone().take_while(|next| next.transform.signature().1 == point.ir) {
                arranged.push(*next);
                required.next();
            }
        }
        point = point.after(&pass);
        arranged.push(pass);
    }
    for next in required {
        if point.suits(next) {
            point = point.after(next);
            arranged.push(*next);
        }
    }
    Ok(arranged)
}
