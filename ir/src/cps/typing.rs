//! The typing rules, each for one binding or end. They are those of `direct`, with calls that never return.

use super::verify::quoted;
use super::{Atom, Binding, End, Function};
use crate::Cx;
use crate::direct::{Operation, Printed, Var, alternatives, call_result, tag_payload, unpacked};
use crate::omega::{Con, ConForm, ConVar};
use crate::types::Base;

type Typed<T = ()> = Result<T, String>;

impl<'a> Function<'a> {
    /// The type that its parameters imply.
    pub fn ty(&self, cx: Cx<'a>) -> Con<'a> {
        code_type(cx, self.type_params, self.params)
    }
}

pub(super) fn code_type<'a>(cx: Cx<'a>, type_params: &[ConVar<'a>], params: &[Var<'a>]) -> Con<'a> {
    cx.con_function(type_params, params.iter().map(|param| param.ty), cx.con_void())
}

pub(super) fn binding<'a>(cx: Cx<'a>, binding: &Binding<'a>) -> Typed {
    match *binding {
        Binding::Let { var, operation, operands, .. } => has_type(cx, var, result(cx, operation, operands)?),
        Binding::Unpack(hidden, var, package) => {
            has_type(cx, var, unpacked(cx, hidden, package.ty(cx)).map_err(text)?)
        }
        Binding::Instantiate(var, code, types) => has_type(cx, var, instance(cx, code.ty, types)?),
        Binding::Functions(_) | Binding::Join(_) | Binding::Object { .. } | Binding::Reserve { .. } => Ok(()),
    }
}

pub(super) fn result<'a>(cx: Cx<'a>, operation: Operation<'a>, operands: &[Atom<'a>]) -> Typed<Con<'a>> {
    operation.result(cx, &types_of(cx, operands)).map_err(text)
}

/// The type of code that has been given its first type arguments.
pub(super) fn instance<'a>(cx: Cx<'a>, code: Con<'a>, types: &[Con<'a>]) -> Typed<Con<'a>> {
    let signature = match cx.whnf(code).form {
        ConForm::Function(signature) if signature.type_params.len() >= types.len() => signature,
        _ => return Err(format!("`{code}` does not take so many type arguments")),
    };
    let (mut arguments, mut remaining) = (Vec::new(), Vec::new());
    for (at, &kind) in signature.type_params.iter().enumerate() {
        let kind = cx.open_kind(kind, &arguments);
        arguments.push(match types.get(at) {
            Some(&given) => cx.check_kind(given, kind).map(|()| given).map_err(text)?,
            None => {
                let var = cx.con_var(crate::Name::NONE, kind);
                remaining.push(var);
                cx.con_of(var)
            }
        });
    }
    let (params, result) = cx.instantiate_signature(signature, &arguments);
    Ok(cx.con_function(&remaining, params, result))
}

pub(super) fn end<'a>(cx: Cx<'a>, end: End<'a>, printed: Printed<'a>) -> Typed {
    let call = |callee: Con<'a>, types, arguments| {
        let result = call_result(cx, callee, types, &types_of(cx, arguments)).map_err(text)?;
        let returns = || format!("no call may return, but this one gives `{result}`");
        cx.same_type(result, cx.con_void()).then_some(()).ok_or_else(returns)
    };
    match end {
        End::Call { callee, types, arguments } => call(callee.ty(cx), types, arguments),
        End::Jump(target, arguments) => call(target.ty, &[], arguments),
        End::If(condition, ..) => expect(cx, condition, cx.con_base(Base::Bool)),
        End::Case(sum, arms) => {
            let payloads = alternatives(cx, sum.ty(cx)).map_err(text)?;
            count("arm", payloads.len(), arms.len())?;
            arms.iter().zip(payloads).try_for_each(|(arm, &payload)| has_type(cx, arm.var, payload))
        }
        End::IfTag { exception, tag, arm, .. } => {
            has_type(cx, arm.var, tag_payload(cx, exception.ty(cx), tag.ty(cx)).map_err(text)?)
        }
        End::Fail(_, site) => expect(cx, site, cx.con(ConForm::Site)),
        End::Halt(result) if printed.fits(cx, result.ty(cx)) => Ok(()),
        End::Halt(result) => {
            Err(format!("a result of type `{}` cannot be shown as `{printed}`", result.ty(cx)))
        }
    }
}

pub(super) fn has_type<'a>(cx: Cx<'a>, var: Var<'a>, given: Con<'a>) -> Typed {
    let differs = || format!("{} has type `{}`, but is given `{given}`", quoted(var), var.ty);
    cx.same_type(var.ty, given).then_some(()).ok_or_else(differs)
}

pub(super) fn count(what: &str, wanted: usize, given: usize) -> Typed {
    crate::direct::count(what, wanted, given).map_err(text)
}

fn expect<'a>(cx: Cx<'a>, atom: Atom<'a>, wanted: Con<'a>) -> Typed {
    crate::direct::expect(cx, 0, atom.ty(cx), wanted).map_err(text)
}

fn types_of<'a>(cx: Cx<'a>, atoms: &[Atom<'a>]) -> Vec<Con<'a>> {
    atoms.iter().map(|atom| atom.ty(cx)).collect()
}

fn text(error: impl ToString) -> String {
    error.to_string()
}
