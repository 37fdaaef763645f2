//! Functions, blocks and jumps.

use std::collections::HashMap;

use fiplus_ir::cps::{Arm, Atom, Binding, Block, End, Function, Program};
use fiplus_ir::direct::Var;

use super::body::{Body, Statement};
use super::data::{Data, quote};
use super::{operations, result};
use crate::RenderError;

pub(super) const ENTRY: &str = "start";
/// Deeper branches are jumped over, since C promises only 127 levels of braces.
const DEEPEST: usize = 24;

/// A program as C, but for its support code.
#[derive(Default)]
pub(super) struct Unit {
    pub code: String,
    pub data: Data,
    pub registers: usize,
    pub largest_reservation: u32,
}

/// Leaves out the functions that nothing names.
pub(super) fn translate(program: &Program) -> Result<Unit, RenderError> {
    let mut translator = Translator {
        unit: Unit { registers: 1, ..Unit::default() },
        functions: program.functions.iter().map(|function| (function.var, *function)).collect(),
        ..Translator::default()
    };
    translator.block(program.body)?;
    let mut definitions = std::mem::take(&mut translator.body).finish(ENTRY);
    let (mut prototypes, mut done) = (String::new(), 0);
    while let Some(&function) = translator.named.get(done) {
        let name = translator.name(function.var);
        prototypes += &format!("static Code {name};\n");
        definitions += &translator.function(function)?.finish(&name);
        done += 1;
    }
    let mut unit = translator.unit;
    let writers =
        if translator.halts { result::writers(program.printed, &mut unit.data) } else { String::new() };
    Ok(Unit { code: prototypes + &writers + &definitions, ..unit })
}

#[derive(Default)]
struct Translator<'a> {
    unit: Unit,
    functions: HashMap<Var<'a>, Function<'a>>,
    /// The functions that the code so far names, in order.
    named: Vec<Function<'a>>,
    names: HashMap<Var<'a>, String>,
    halts: bool,
    temporaries: usize,
    body: Body<'a>,
    /// The parameters of what a `goto` can reach: the current function and its joins.
    labels: HashMap<Var<'a>, &'a [Var<'a>]>,
}

impl<'a> Translator<'a> {
    fn function(&mut self, function: Function<'a>) -> Result<Body<'a>, RenderError> {
        self.labels = HashMap::from([(function.var, function.params)]);
        for (index, &param) in function.params.iter().enumerate() {
            let load = format!("Value {} = {};", self.name(param), self.register(index));
            self.body.push(Statement::For(param, load));
        }
        self.labelled(function)?;
        Ok(std::mem::take(&mut self.body))
    }

    fn labelled(&mut self, function: Function<'a>) -> Result<(), RenderError> {
        let label = format!("{}:;", self.name(function.var));
        self.body.push(Statement::For(function.var, label));
        self.block(function.body)
    }

    /// Control never reaches the end of what this writes.
    fn block(&mut self, block: Block<'a>) -> Result<(), RenderError> {
        let mut joins = Vec::new();
        for binding in block.bindings {
            match *binding {
                Binding::Let { var, operation, operands, span } => {
                    let mut operands = self.atoms(operands);
                    operands.extend(operations::has_site(operation).then(|| self.unit.data.site(span)));
                    self.define(var, operations::expression(operation, &operands)?);
                }
                Binding::Object { var, tag, fields } => {
                    self.define(var, format!("fi_block({tag}, {})", fields.len()));
                    for (index, field) in self.atoms(fields).into_iter().enumerate() {
                        let object = self.read(var);
                        self.body.line(format!("fi_field({object}, {index}) = {field};"));
                    }
                }
                Binding::Reserve { words, live } => self.reserve(words, live),
                Binding::Join(join) => {
                    for &param in join.params {
                        let declaration = format!("Value {};", self.name(param));
                        self.body.push(Statement::For(param, declaration));
                    }
                    self.labels.insert(join.var, join.params);
                    joins.push(join);
                }
                _ => return Err(RenderError::new("a binding is not one of `alloc`".to_owned())),
            }
        }
        self.end(block.end)?;
        for join in joins.into_iter().rev() {
            if self.body.used.contains(&join.var) {
                self.labelled(join)?;
            }
        }
        Ok(())
    }

    fn reserve(&mut self, words: u32, live: &[Var<'a>]) {
        self.unit.largest_reservation = self.unit.largest_reservation.max(words);
        let saved =
            Vec::from_iter(live.iter().enumerate().map(|(at, &var)| (self.register(at), self.read(var))));
        self.body.open(&format!("if (fi_lacks({words})) "));
        saved.iter().for_each(|(register, name)| self.body.line(format!("{register} = {name};")));
        self.body.line(format!("fi_collect({}, {words});", live.len()));
        saved.iter().for_each(|(register, name)| self.body.line(format!("{name} = {register};")));
        self.body.close();
    }

    fn end(&mut self, end: End<'a>) -> Result<(), RenderError> {
        match end {
            End::Call { callee: Atom::Var(target), arguments, .. } | End::Jump(target, arguments)
                if self.labels.contains_key(&target) =>
            {
                self.jump(target, arguments)
            }
            End::Jump(..) => return Err(RenderError::new("a jump has no target".to_owned())),
            End::Call { callee, arguments, .. } => {
                for (index, argument) in self.atoms(arguments).into_iter().enumerate() {
                    let register = self.register(index);
                    self.body.line(format!("{register} = {argument};"));
                }
                let code = match callee {
                    Atom::Var(var) if self.functions.contains_key(&var) => self.name(var),
                    _ => format!("fi_code({})", self.atom(callee)),
                };
                self.body.line(format!("fi_call({code});"));
            }
            End::If(condition, then, otherwise) => {
                let condition = format!("fi_signed({})", self.atom(condition));
                self.branch(&condition, |this| this.block(then))?;
                self.block(otherwise)?;
            }
            End::Case(sum, arms) => {
                let sum = self.atom(sum);
                let Some((&last, others)) = arms.split_last() else {
                    // The empty sum has no values.
                    self.body.line(format!("(void){sum};"));
                    self.body.line("abort();");
                    return Ok(());
                };
                for (tag, &arm) in others.iter().enumerate() {
                    self.branch(&format!("fi_tag({sum}) == {tag}"), |this| this.arm(arm, &sum, 0))?;
                }
                self.arm(last, &sum, 0)?;
            }
            End::IfTag { exception, tag, arm, otherwise } => {
                let (exception, tag) = (self.atom(exception), self.atom(tag));
                self.branch(&format!("fi_field({exception}, 0) == {tag}"), |this| {
                    this.arm(arm, &exception, 1)
                })?;
                self.block(otherwise)?;
            }
            End::Fail(failure, site) => {
                let site = self.atom(site);
                self.body.line(format!("fi_fail({site}, {});", quote(failure.message())));
            }
            End::Halt(result) => {
                let result = self.atom(result);
                self.halts = true;
                self.body.line(format!("{}({result});", result::WRITER));
                self.body.line("fi_halt();");
            }
        }
        Ok(())
    }

    fn branch(
        &mut self,
        condition: &str,
        taken: impl FnOnce(&mut Self) -> Result<(), RenderError>,
    ) -> Result<(), RenderError> {
        if self.body.depth < DEEPEST {
            self.body.open(&format!("if ({condition}) "));
            taken(self)?;
            self.body.close();
        } else {
            self.temporaries += 1;
            let label = format!("otherwise{}", self.temporaries);
            self.body.line(format!("if (!({condition})) goto {label};"));
            taken(self)?;
            self.body.line(format!("{label}:;"));
        }
        Ok(())
    }

    fn arm(&mut self, arm: Arm<'a>, object: &str, field: usize) -> Result<(), RenderError> {
        self.define(arm.var, format!("fi_field({object}, {field})"));
        self.block(arm.body)
    }

    fn jump(&mut self, target: Var<'a>, arguments: &[Atom<'a>]) {
        let params = self.labels[&target];
        let changes =
            params.iter().zip(arguments).filter(|&(&param, &argument)| argument != Atom::Var(param));
        let mut moves = Vec::new();
        for (&param, &argument) in changes {
            let mut value = self.atom(argument);
            // An earlier move may overwrite it.
            if moves.iter().any(|&(earlier, _)| argument == Atom::Var(earlier)) {
                self.temporaries += 1;
                let copy = format!("old{}", self.temporaries);
                self.body.line(format!("Value {copy} = {value};"));
                value = copy;
            }
            moves.push((param, value));
        }
        for (param, value) in moves {
            let name = self.name(param);
            self.body.push(Statement::Set(param, name, value));
        }
        let label = self.read(target);
        self.body.line(format!("goto {label};"));
    }

    fn define(&mut self, var: Var<'a>, value: String) {
        let target = format!("Value {}", self.name(var));
        self.body.push(Statement::Set(var, target, value));
    }

    fn register(&mut self, index: usize) -> String {
        self.unit.registers = self.unit.registers.max(index + 1);
        format!("fi_registers[{index}]")
    }

    fn atoms(&mut self, atoms: &[Atom<'a>]) -> Vec<String> {
        atoms.iter().map(|&atom| self.atom(atom)).collect()
    }

    fn atom(&mut self, atom: Atom<'a>) -> String {
        match atom {
            Atom::Var(var) if self.functions.contains_key(&var) => format!("fi_address({})", self.name(var)),
            Atom::Var(var) => self.read(var),
            Atom::Literal(literal) => self.unit.data.literal(literal),
        }
    }

    fn read(&mut self, var: Var<'a>) -> String {
        self.body.used.insert(var);
        self.name(var)
    }

    /// No keyword, macro or helper starts with a small letter and ends with `_` and a number.
    fn name(&mut self, var: Var<'a>) -> String {
        let number = self.names.len();
        let name = self.names.entry(var).or_insert_with(|| {
            self.named.extend(self.functions.get(&var));
            let mut word =
                String::from_iter(var.name.as_str().chars().filter(char::is_ascii_alphanumeric).take(24));
            match word.get_mut(..1) {
                Some(first) if first.as_bytes()[0].is_ascii_alphabetic() => first.make_ascii_lowercase(),
                _ => word.insert(0, 't'),
            }
            format!("{word}_{number}")
        });
        name.clone()
    }
}
