//! Shows types in messages as the user would write them: briefly, and by their aliases.

use fiplus_ir::Name;
use fiplus_ir::types::{SourceNames, Type, TypeKind, TypeNames, TypeVar};

use super::Checker;
use super::aliases::{Aliases, Argument};
use super::sorts::Sort;

/// About how many bytes of a type a message shows.
const BUDGET: usize = 100;

/// How deep aliases may nest in the arguments of aliases.
const NESTING: usize = 4;

impl<'a> Checker<'a> {
    /// The type in backticks.
    pub(super) fn show(&self, ty: Type<'a>) -> String {
        let [shown] = self.show_together([ty]);
        shown
    }

    /// Tells apart variables of one name.
    pub(super) fn show_together<const N: usize>(&self, types: [Type<'a>; N]) -> [String; N] {
        let variables = SourceNames(self.cx.intersection(types).free_variables());
        let names = Names { aliases: &self.aliases, variables: &variables, nesting: NESTING };
        types.map(|ty| format!("`{}`", names.whole(ty)))
    }

    /// An alias of `Int`, or of one of its own arguments, would only hide the type.
    pub(super) fn remember_spelling(&mut self, ty: Type<'a>, alias: Name<'a>, arguments: &[Argument<'a>]) {
        let is_smaller = |argument: &Argument<'a>| match *argument {
            Argument::Type(part) | Argument::Sort(Sort { output: part, .. }) => part.size < ty.size,
        };
        if ty.size > 1 && arguments.iter().all(is_smaller) {
            self.aliases.spellings.entry(ty).or_insert_with(|| (alias, arguments.to_vec()));
        }
    }
}

#[derive(Clone, Copy)]
struct Names<'n, 'a> {
    aliases: &'n Aliases<'a>,
    variables: &'n SourceNames<'a>,
    nesting: usize,
}

impl<'a> Names<'_, 'a> {
    fn whole(&self, ty: Type<'a>) -> String {
        self.application(ty).unwrap_or_else(|| ty.print_briefly(self, BUDGET))
    }

    fn application(&self, ty: Type<'a>) -> Option<String> {
        let (alias, arguments) = self.aliases.spellings.get(&ty)?;
        let inner = Names { nesting: self.nesting.checked_sub(1)?, ..*self };
        Some(arguments.iter().fold(alias.to_string(), |text, &argument| text + &inner.argument(argument)))
    }

    fn argument(&self, argument: Argument<'a>) -> String {
        match argument {
            Argument::Sort(Sort { input, output }) => match input.kind {
                TypeKind::And(needed, own) if own == output => {
                    format!("<{} => {}>", self.whole(needed), self.whole(output))
                }
                _ => format!("<{}>", self.whole(output)),
            },
            Argument::Type(ty) => {
                let text = self.whole(ty);
                let is_atom =
                    !text.contains(' ') || (text.starts_with(['{', '[']) && !text.contains(['&', '|', '>']));
                if is_atom { format!(" {text}") } else { format!(" ({text})") }
            }
        }
    }
}

impl<'a> TypeNames<'a> for Names<'_, 'a> {
    fn variable(&self, var: TypeVar<'a>) -> String {
        self.variables.variable(var)
    }

    fn alias(&self, ty: Type<'a>) -> Option<String> {
        let text = self.application(ty)?;
        let (_, arguments) = self.aliases.spellings.get(&ty)?;
        let is_atom = arguments.iter().all(|argument| matches!(argument, Argument::Sort(_)));
        Some(if is_atom { text } else { format!("({text})") })
    }
}
