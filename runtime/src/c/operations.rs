//! The C expression for each operation of `alloc`.

use fiplus_ir::direct::Operation;
use fiplus_ir::literal::{Operator, Primitive};
use fiplus_ir::types::Base;

use crate::RenderError;

/// Whether its expression takes its site, as a last operand.
pub(super) fn has_site(operation: Operation) -> bool {
    matches!(
        operation,
        Operation::Site
            | Operation::Store
            | Operation::Primitive(
                Primitive::Element | Primitive::Base(Operator::Divide | Operator::Remainder, Base::Int)
            )
    )
}

pub(super) fn expression(operation: Operation, operands: &[String]) -> Result<String, RenderError> {
    let expression = match (operation, operands) {
        (Operation::Primitive(it), _) => primitive(it, operands),
        (Operation::Select(index), [object]) => Some(format!("fi_field({object}, {index})")),
        (Operation::Replicate, [count, value]) => Some(format!("fi_replicate({count}, {value})")),
        (Operation::Store, [array, index, value, site]) => {
            Some(format!("(*fi_element({array}, {index}, {site}) = {value}, fi_int(0))"))
        }
        (Operation::Site, [site]) => Some(site.clone()),
        (Operation::Print, [line]) => Some(format!("fi_print({line})")),
        _ => None,
    };
    expression.ok_or_else(|| RenderError::new(format!("`alloc` has no {operation:?} with these operands")))
}

fn primitive(primitive: Primitive, operands: &[String]) -> Option<String> {
    Some(match (primitive, operands) {
        (Primitive::Base(operator, base), [a]) => unary(operator, base, a)?,
        (Primitive::Base(operator, base), [a, b]) => binary(operator, base, a, b)?,
        (Primitive::Base(Operator::Divide, _), [a, b, site]) => format!("fi_divide({a}, {b}, {site})"),
        (Primitive::Base(Operator::Remainder, _), [a, b, site]) => format!("fi_remainder({a}, {b}, {site})"),
        (Primitive::Length, [array]) => format!("fi_int((uint32_t)fi_size({array}))"),
        (Primitive::Element, [array, index, site]) => format!("*fi_element({array}, {index}, {site})"),
        (Primitive::Append, [a, b]) => format!("fi_append({a}, {b})"),
        (Primitive::Assign, [reference, value]) => format!("(fi_field({reference}, 0) = {value}, fi_int(0))"),
        (Primitive::SameRef, [a, b]) => format!("fi_same_block({a}, {b})"),
        _ => return None,
    })
}

fn unary(operator: Operator, base: Base, a: &str) -> Option<String> {
    Some(match (operator, base) {
        (Operator::Negate, Base::Int) => format!("fi_int(0u - fi_unsigned({a}))"),
        (Operator::Negate, Base::Double) => format!("fi_negate({a})"),
        (Operator::SquareRoot, Base::Double) => format!("fi_double(sqrt(fi_real({a})))"),
        (Operator::ToString, Base::Int) => format!("fi_int_to_string({a})"),
        (Operator::ToString, Base::Double) => format!("fi_double_to_string({a})"),
        (Operator::ToString, Base::Bool) => format!("fi_bool_to_string({a})"),
        (Operator::ToString, Base::String) => a.to_owned(),
        _ => return None,
    })
}

fn binary(operator: Operator, base: Base, a: &str, b: &str) -> Option<String> {
    let symbol = match operator {
        Operator::Concat => return Some(format!("fi_concat({a}, {b})")),
        Operator::Remainder => return Some(format!("fi_double(fmod(fi_real({a}), fi_real({b})))")),
        Operator::Add => "+",
        Operator::Subtract => "-",
        Operator::Multiply => "*",
        Operator::Divide => "/",
        Operator::Equal => "==",
        Operator::NotEqual => "!=",
        Operator::Less => "<",
        Operator::LessOrEqual => "<=",
        Operator::Greater => ">",
        Operator::GreaterOrEqual => ">=",
        Operator::Negate | Operator::SquareRoot | Operator::ToString => return None,
    };
    let (make, read) = match (base, operator.result(base)?) {
        (Base::String, _) if matches!(operator, Operator::Equal | Operator::NotEqual) => {
            return Some(format!("fi_int(fi_same_text({a}, {b}) {symbol} 1)"));
        }
        (Base::String, _) => return Some(format!("fi_int(fi_compare_text({a}, {b}) {symbol} 0)")),
        (Base::Double, Base::Double) => ("fi_double", "fi_real"),
        (Base::Double, _) => ("fi_int", "fi_real"),
        // Only unsigned arithmetic wraps around.
        (_, Base::Int) => ("fi_int", "fi_unsigned"),
        _ => ("fi_int", "fi_signed"),
    };
    Some(format!("{make}({read}({a}) {symbol} {read}({b}))"))
}
