//! Refuses a rule that mixes up values, writers and keys, or that could drop, repeat or reorder an effect.

use fiplus_ir::{Diagnostic, Span};

use super::{Guard, Node, Pattern, PatternKind, Rule, Sort};

type Checked = Result<(), Diagnostic>;

pub(super) fn check(rule: &Rule) -> Checked {
    let PatternKind::Form(root, _) = rule.left.kind else {
        return Err(Diagnostic::error(rule.left.span, "the left of a rule cannot be only a variable"));
    };
    let mut sorts = vec![None; rule.variables.len()];
    check_sorts(&rule.left, Some(root.sort), true, &mut sorts)?;
    check_sorts(&rule.right, Some(root.sort), false, &mut sorts)?;
    check_effects(rule)
}

fn check_sorts(
    pattern: &Pattern,
    wanted: Option<Sort>,
    is_left: bool,
    sorts: &mut [Option<Sort>],
) -> Checked {
    let error = |message| Err(Diagnostic::error(pattern.span, message));
    let sort = match &pattern.kind {
        &PatternKind::Variable(variable) => {
            sorts[variable] = sorts[variable].or(wanted);
            sorts[variable]
        }
        PatternKind::Form(form, _) if is_left && form.sort == Sort::Keys => {
            return error(format!("`{}` can only be on the right of a rule", form.name));
        }
        PatternKind::Form(form, _) if !is_left && matches!((form.node)(), Node::Known(_)) => {
            return error(format!("`{}` can only be on the left of a rule", form.name));
        }
        PatternKind::Form(form, operands) => {
            for (operand, &wanted) in operands.iter().zip(form.operands) {
                check_sorts(operand, wanted, is_left, sorts)?;
            }
            Some(form.sort)
        }
    };
    match (sort, wanted) {
        (Some(sort), Some(wanted)) if sort != wanted => {
            error(format!("expected {}, found {}", describe(wanted), describe(sort)))
        }
        _ => Ok(()),
    }
}

fn describe(sort: Sort) -> &'static str {
    match sort {
        Sort::Value => "a value",
        Sort::Writer => "a writer",
        Sort::Keys => "a set of keys",
    }
}

/// A variable in a place where its term runs.
struct Operand {
    variable: usize,
    span: Span,
    /// Inside `known`, which is always pure.
    is_known: bool,
}

fn check_effects(rule: &Rule) -> Checked {
    let (mut left, mut right) = (Vec::new(), Vec::new());
    operands(&rule.left, false, &mut left);
    operands(&rule.right, false, &mut right);
    let count = |side: &[Operand], variable| side.iter().filter(|each| each.variable == variable).count();
    if let Some(extra) = right.iter().rfind(|each| count(&right, each.variable) > count(&left, each.variable))
    {
        let message = format!("this rule repeats `{}`", rule.variables[extra.variable]);
        return Err(Diagnostic::error(extra.span, message).note("that would repeat its code"));
    }

    let may_have_effect = |operand: &&Operand| {
        !rule.guards.contains(&Guard::Pure(operand.variable))
            && !left.iter().any(|each| each.variable == operand.variable && each.is_known)
    };
    let mut after = right.iter().filter(may_have_effect);
    for operand in left.iter().filter(may_have_effect) {
        if after.next().is_none_or(|next| next.variable != operand.variable) {
            let name = &rule.variables[operand.variable];
            let is_dropped = count(&right, operand.variable) < count(&left, operand.variable);
            let verb = if is_dropped { "drops" } else { "moves" };
            let message = format!("this rule {verb} `{name}`, which may have an effect");
            return Err(
                Diagnostic::error(operand.span, message).help(format!("add the guard `(pure {name})`"))
            );
        }
    }
    Ok(())
}

/// In the order in which they run.
fn operands(pattern: &Pattern, is_known: bool, found: &mut Vec<Operand>) {
    match &pattern.kind {
        &PatternKind::Variable(variable) => found.push(Operand { variable, span: pattern.span, is_known }),
        PatternKind::Form(form, parts) => {
            let is_known = is_known || matches!((form.node)(), Node::Known(_));
            for (part, sort) in parts.iter().zip(form.operands) {
                if matches!(sort, Some(Sort::Value | Sort::Writer)) {
                    operands(part, is_known, found);
                }
            }
        }
    }
}
