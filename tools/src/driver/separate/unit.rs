//! Compiles one file against the interfaces of its libraries, and writes what that gives.

use std::collections::BTreeSet;

use fiplus_ir::types::digest;
use fiplus_ir::{Context, Cx, core, js};
use fiplus_passes::{Program, Unit};
use fiplus_runtime::Link;

use super::interface::{Interface, Record};
use super::{Build, Built, Opens, convention, fingerprint};
use crate::driver::source::path_of;
use crate::driver::source_map::SourceMap;
use crate::{Compiler, Failure, Flags, Source, output};

impl Build<'_, '_> {
    pub(super) fn compile_program(
        &mut self,
        compiler: &Compiler,
        source: &Source,
        stem: &str,
        opens: &Opens,
    ) -> Result<(), Failure> {
        let cx = &Context::default();
        let (program, _) = self.run_passes(compiler, cx, source, self.unit(stem, false, opens))?;
        let (path, text) = (self.folder.module(stem), self.render(cx, &program, &self.link(None, opens))?);
        let declarations = compiler.declarations(&program)?.map(|text| (path.with_extension("d.mts"), text));
        // Unlike a library's, these names may well be those of the user's own files.
        for (path, text) in declarations.iter().map(|(path, text)| (path, text)).chain([(&path, &text)]) {
            output::spare_foreign(path, text, "move it away, or name another folder with `-o`")?;
        }
        self.write_module(cx, &program, source, stem, text)?;
        declarations.map_or(Ok(()), |(path, text)| output::write_file(&path, &text, &[path_of(&source.path)]))
    }

    pub(super) fn compile_library(
        &mut self,
        source: &Source,
        stem: &str,
        opens: &Opens,
        inputs: String,
    ) -> Result<Interface, Failure> {
        let cx = &Context::default();
        let (program, body) = self.run_passes(self.compiler, cx, source, self.unit(stem, true, opens))?;
        let (origin, convention) = (self.folder.source(&source.path), convention(&self.compiler.flags));
        let signature = fingerprint((stem, &origin, &convention, self.signatures(opens), &body));
        let module = self.render(cx, &program, &self.link(Some(&signature), opens))?;
        let module = self.write_module(cx, &program, source, stem, module)?;
        let (opens, module) = (self.signatures(opens), digest(&module.replace("\r\n", "\n")));
        let interface =
            Interface::new(Record { source: origin, convention, signature, opens, inputs, module }, &body);
        output::write_file(&self.folder.interface(stem), &interface.text, &[path_of(&source.path)])?;
        Ok(interface)
    }

    fn unit(&self, stem: &str, is_library: bool, opens: &Opens) -> Unit {
        let (mut reached, mut pending) = (BTreeSet::new(), Vec::from_iter(opens));
        while let Some(&(_, at)) = pending.pop() {
            if reached.insert(at) {
                pending.extend(&self.libraries[at].opens);
            }
        }
        let reached = Vec::from_iter(reached);
        let renumber = |opens: &Opens| {
            opens
                .iter()
                .map(|(name, at)| (name.clone(), reached.partition_point(|other| other < at)))
                .collect()
        };
        let interface = |Built { stem, interface, opens }: &Built| fiplus_passes::Interface {
            path: self.folder.interface(stem).display().to_string(),
            text: interface.text.clone(),
            opens: renumber(opens),
        };
        let interfaces = reached.iter().map(|&at| interface(&self.libraries[at])).collect();
        Unit { name: stem.to_owned(), is_library, interfaces, opens: renumber(opens) }
    }

    /// Also gives the body of the unit's interface.
    fn run_passes<'u>(
        &mut self,
        compiler: &Compiler,
        cx: Cx<'u>,
        source: &Source,
        unit: Unit,
    ) -> Result<(js::Program<'u>, String), Failure> {
        let flags = &compiler.flags;
        let dumps_to_log = !flags.dump_ir.is_empty() && flags.dump_dir.is_none();
        if dumps_to_log || flags.time_passes || flags.stats || flags.explain {
            let _ = writeln!(self.log, "-- compiling {}", source.path);
        }
        let dump_dir = flags.dump_dir.as_ref().map(|folder| folder.join(&unit.name));
        let flags = Flags { dump_dir, unit: Some(unit), ..flags.clone() };
        let (mut module, mut body) = (None, None);
        let compiler = Compiler { flags, ..compiler.clone() };
        let output = compiler.run_observed(cx, source, self.log, &mut |report| match report.output {
            Program::Surface(program) => module = program.modules.last().copied(),
            Program::Core(program) if body.is_none() => {
                body = module.map(|it| it.interface(exported(program)))
            }
            _ => {}
        })?;
        match (output, body) {
            (Program::Js(program), Some(body)) => Ok((program, body)),
            _ => Err(Failure::Usage("`--separate` needs a schedule that goes through core to js".to_owned())),
        }
    }

    fn link(&self, signature: Option<&str>, opens: &Opens) -> Link {
        let open = |built: &Built| (format!("{}.mjs", built.stem), built.interface.record.signature.clone());
        let opens = opens.iter().map(|&(_, at)| open(&self.libraries[at])).collect();
        Link { signature: signature.map(str::to_owned), opens }
    }

    fn render<'u>(&self, cx: Cx<'u>, program: &js::Program<'u>, link: &Link) -> Result<String, Failure> {
        let templates = &self.compiler.templates;
        let text = fiplus_runtime::render_linked(cx, program, templates.for_module(), Some(link));
        let text = text.map_err(|error| templates.failure(&error))?;
        if !text.contains(fiplus_runtime::SHARED_MODULE) {
            return Err(Failure::Usage("`--separate` needs templates that include `imports.mjs`".to_owned()));
        }
        Ok(text)
    }

    /// Gives the text as it was written.
    fn write_module<'u>(
        &self,
        cx: Cx<'u>,
        program: &js::Program<'u>,
        source: &Source,
        stem: &str,
        mut text: String,
    ) -> Result<String, Failure> {
        self.folder.create()?;
        let path = self.folder.module(stem);
        let map = self.with_maps.then(|| SourceMap::new(&cx.sources, program, &text)).transpose()?;
        let map = map.and_then(|map| map.attach(&mut text, Some(&path)));
        let map = map.iter().map(|(path, text)| (path.as_path(), text.as_str()));
        output::write_files(
            &Vec::from_iter(map.chain([(path.as_path(), text.as_str())])),
            &[path_of(&source.path)],
        )?;
        Ok(text)
    }
}

/// The variables that the result of a library names.
fn exported(program: core::Program<'_>) -> Vec<core::Var<'_>> {
    let core::ExprKind::Primitive(_, operands) = program.result.kind else { return Vec::new() };
    operands
        .iter()
        .filter_map(|it| if let core::ExprKind::Var(var) = it.kind { Some(var) } else { None })
        .collect()
}
