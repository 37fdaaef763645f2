//! Reads a file of rules.
//!
//! ```text
//! file    = "fiplus" "rules" "1" rule*
//! rule    = "rule" NAME ":" pattern "=>" pattern ["if" guard+]
//! pattern = ?VARIABLE | "empty" | "(" OPERATOR pattern* ")"
//! guard   = "(" QUESTION ?VARIABLE* ")"
//! ```

use fiplus_ir::source::FileId;
use fiplus_ir::{Diagnostic, Span};

use super::check::check;
use super::{FORMS, Guard, Pattern, PatternKind, Rule};

const VERSION: &str = "1";
const MOST_RULES: usize = 256;
/// In patterns and guards together.
const LARGEST_RULE: usize = 100;
const GUARDS: [&str; 7] = ["pure", "nonempty", "lasting", "has", "lacks", "apart", "differ"];

type Parsed<T> = Result<T, Diagnostic>;

/// Adds the file's rules to those that there are.
pub(super) fn parse(text: &str, file: FileId, rules: &mut Vec<Rule>) -> Parsed<()> {
    let mut parser = Parser { text, file, at: 0, variables: Vec::new(), size: 0 };
    parser.header()?;
    while !parser.peek().0.is_empty() {
        let rule = parser.rule()?;
        if let Some(earlier) = rules.iter().find(|earlier| earlier.name == rule.name) {
            let owner = if earlier.is_builtin { "a built-in rule" } else { "a rule" };
            let message = format!("there is already {owner} named `{}`", rule.name);
            return Err(Diagnostic::error(rule.span, message).also(earlier.span, "here"));
        }
        if rules.len() == MOST_RULES {
            return Err(Diagnostic::error(rule.span, format!("there can be at most {MOST_RULES} rules")));
        }
        check(&rule)?;
        rules.push(rule);
    }
    Ok(())
}

struct Parser<'t> {
    text: &'t str,
    file: FileId,
    at: usize,
    /// Of the current rule, as is its size so far.
    variables: Vec<String>,
    size: usize,
}

impl<'t> Parser<'t> {
    fn header(&mut self) -> Parsed<()> {
        let help = format!("a file of rules starts with `fiplus rules {VERSION}`");
        self.expect("fiplus").and_then(|_| self.expect("rules")).map_err(|error| error.help(&help))?;
        match self.next() {
            (VERSION, _) => Ok(()),
            (other, span) if other.parse::<u64>().is_ok() => {
                let message =
                    format!("this fiplus reads version {VERSION} of rule files, not version {other}");
                Err(Diagnostic::error(span, message))
            }
            token => Err(expected("a version", token).help(help)),
        }
    }

    fn rule(&mut self) -> Parsed<Rule> {
        self.expect("rule")?;
        let (name, span) = self.next();
        if !name.starts_with(char::is_alphabetic) {
            return Err(expected("the rule's name", (name, span)));
        }
        self.expect(":")?;
        self.size = 0;
        let left = self.pattern(true)?;
        self.expect("=>")?;
        let right = self.pattern(false)?;
        let mut guards = Vec::new();
        if self.peek().0 == "if" {
            self.next();
            while guards.is_empty() || self.peek().0 == "(" {
                guards.push(self.guard()?);
            }
        }
        let (variables, is_builtin) = (std::mem::take(&mut self.variables), self.file == Span::NONE.file);
        Ok(Rule { name: name.to_owned(), span, is_builtin, variables, left, right, guards })
    }

    fn pattern(&mut self, binds: bool) -> Parsed<Pattern> {
        let (token, start) = self.peek();
        if token.starts_with('?') {
            return Ok(Pattern { kind: PatternKind::Variable(self.variable(binds)?), span: start });
        }
        self.grow(start)?;
        let is_bracketed = token == "(";
        if is_bracketed {
            self.next();
        }
        let (name, mut end) = self.next();
        let Some(form) = FORMS.iter().find(|form| form.name == name) else {
            let what = if is_bracketed { "an operator" } else { "a pattern" };
            return Err(expected(what, (name, end)).suggest(name, FORMS.iter().map(|form| form.name)));
        };
        let mut operands = Vec::new();
        if is_bracketed {
            while !matches!(self.peek().0, ")" | "=>" | "if" | "rule" | "") {
                operands.push(self.pattern(binds)?);
            }
            end = self.expect(")")?;
        }
        if operands.len() != form.operands.len() {
            return Err(miscounted(start.to(end), name, form.operands.len(), operands.len()));
        }
        Ok(Pattern { kind: PatternKind::Form(form, operands), span: start.to(end) })
    }

    fn guard(&mut self) -> Parsed<Guard> {
        let start = self.expect("(")?;
        let (name, span) = self.next();
        if !GUARDS.contains(&name) {
            let known = format!("the guards are {}", GUARDS.join(", "));
            return Err(expected("a guard", (name, span)).note(known).suggest(name, GUARDS));
        }
        let mut operands = Vec::new();
        while self.peek().0.starts_with('?') {
            operands.push(self.variable(false)?);
        }
        let span = start.to(self.expect(")")?);
        Ok(match (name, &operands[..]) {
            ("pure", &[term]) => Guard::Pure(term),
            ("nonempty", &[term]) => Guard::Nonempty(term),
            ("lasting", &[term]) => Guard::Lasting(term),
            ("has", &[a, b]) => Guard::Has(a, b),
            ("lacks", &[a, b]) => Guard::Lacks(a, b),
            ("apart", &[a, b]) => Guard::Apart(a, b),
            ("differ", &[a, b]) => Guard::Differ(a, b),
            ("pure" | "nonempty" | "lasting", _) => return Err(miscounted(span, name, 1, operands.len())),
            _ => return Err(miscounted(span, name, 2, operands.len())),
        })
    }

    fn variable(&mut self, binds: bool) -> Parsed<usize> {
        let (name, span) = self.next();
        self.grow(span)?;
        if let Some(position) = self.variables.iter().position(|known| known == name) {
            return Ok(position);
        }
        if !binds {
            return Err(Diagnostic::error(span, format!("`{name}` is not on the left of this rule")));
        }
        self.variables.push(name.to_owned());
        Ok(self.variables.len() - 1)
    }

    fn grow(&mut self, span: Span) -> Parsed<()> {
        self.size += 1;
        if self.size > LARGEST_RULE {
            let message = format!("a rule can have at most {LARGEST_RULE} operators and variables");
            return Err(Diagnostic::error(span, message));
        }
        Ok(())
    }

    fn expect(&mut self, wanted: &str) -> Parsed<Span> {
        let token = self.next();
        if token.0 == wanted { Ok(token.1) } else { Err(expected(&format!("`{wanted}`"), token)) }
    }

    fn next(&mut self) -> (&'t str, Span) {
        let token = self.peek();
        self.at = token.1.end as usize;
        token
    }

    /// The token is empty at the end of the file.
    fn peek(&self) -> (&'t str, Span) {
        let mut rest = self.text[self.at..].trim_start();
        while rest.starts_with("--") {
            rest = rest.split_once('\n').map_or("", |(_, after)| after).trim_start();
        }
        let is_in_word = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_');
        let length = match rest.chars().next() {
            Some('=') if rest.starts_with("=>") => 2,
            Some(first) if first == '?' || is_in_word(first) => {
                rest.len() - rest[first.len_utf8()..].trim_start_matches(is_in_word).len()
            }
            first => first.map_or(0, char::len_utf8),
        };
        let start = self.text.len() - rest.len();
        (&rest[..length], Span { file: self.file, start: start as u32, end: (start + length) as u32 })
    }
}

fn expected(what: &str, (token, span): (&str, Span)) -> Diagnostic {
    let found = if token.is_empty() { "the end of the file".to_owned() } else { format!("`{token:.40}`") };
    Diagnostic::error(span, format!("expected {what}, found {found}"))
}

fn miscounted(span: Span, name: &str, wanted: usize, given: usize) -> Diagnostic {
    let plural = if wanted == 1 { "" } else { "s" };
    Diagnostic::error(span, format!("`{name}` takes {wanted} operand{plural}, not {given}"))
}
