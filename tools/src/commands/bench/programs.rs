//! Programs that are generated at a given size.

pub(super) const METHODS: u32 = 10;

/// Defines `seed` by a recursion that no optimiser unrolls, so that what depends on it must be compiled.
const SEED: &str = "\
steps (n: Int) : Int = if n == 1 then 0 else 1 + steps (if n % 2 == 0 then n / 2 else 3 * n + 1);
seed = steps 77031;
";

/// A way in which a program can be large.
pub(super) struct Shape {
    pub name: &'static str,
    /// The smaller of the two sizes to measure.
    pub size: u32,
    pub text: fn(u32) -> String,
}

pub(super) const SHAPES: [Shape; 4] = [
    Shape { name: "definitions", size: 1000, text: definitions },
    Shape { name: "fields", size: 200, text: fields },
    Shape { name: "pieces", size: 2000, text: pieces },
    Shape { name: "lines", size: 1000, text: lines },
];

fn join(numbers: impl Iterator<Item = u32>, separator: &str, text: impl Fn(u32) -> String) -> String {
    Vec::from_iter(numbers.map(text)).join(separator)
}

/// Functions that each call two earlier ones.
fn definitions(count: u32) -> String {
    let functions = join(1..=count, "\n", |i| {
        format!("f{i} (x: Int) : Int = if x % 3 == 0 then f{} (x + {i}) else f{} (x * 5) + 1;", i - 1, i / 2)
    });
    format!("{SEED}f0 (x: Int) = x;\n{functions}\nf{count} seed\n")
}

/// A record that is upcast to its fields in another order, stored, and read in full.
fn fields(count: u32) -> String {
    let types = join((0..count).rev(), "; ", |i| format!("f{i}: Int"));
    let values = join(0..count, "; ", |i| format!("f{i} = x * {i} + 1"));
    let sum = join(0..count, " + ", |i| format!("r.f{i}"));
    format!(
        "{SEED}type Wide = {{ {types} }};
make (x: Int) : Wide = {{ {values} }};
records (n: Int) : [Wide] = if n == 0 then [] else [make n] ++ records (n - 1);
total (r: Wide) = {sum};
total (records seed !! (seed / 2))
"
    )
}

/// One document of text, numbers, commands and line breaks.
fn pieces(count: u32) -> String {
    let document = join(0..count, "", |i| match i % 4 {
        0 => format!("item {i}\n"),
        1 => format!("\\(seed + {i})"),
        2 => format!("\\Bold[word {i}]"),
        _ => "\\\\".to_owned(),
    });
    format!(
        r#"{SEED}type Sig<D> = {{ Comp: D -> D -> D; Str: String -> D; Endl: D; Bold: D -> D }};
type Html = {{ html: String }};
render = trait implements Sig<Html> => {{
  (Comp a b).html = a.html ++ b.html;
  (Str s).html = s;
  (Endl).html = "<br>";
  (Bold d).html = "<b>" ++ d.html ++ "</b>";
}};
page = trait [self: Sig<Html>] => {{ body = open self in `{document}` }};
(new render , page).body.html
"#
    )
}

/// Groups of ten lines, with types, traits, inheritance and merges.
fn lines(count: u32) -> String {
    let groups = count.div_ceil(10);
    let text = join(1..=groups, "\n", |i| {
        format!(
            "type Shape{i} = {{ width{i}: Int; area{i}: Int -> Int }};
base{i} (w: Int) = trait [self: Shape{i}] => {{
  width{i} = w + {i};
  area{i} (h: Int) = self.width{i} * h }};
framed{i} (w: Int) = trait [self: Shape{i}] inherits base{i} w => {{
  override area{i} (h: Int) = super.area{i} (h + 2) + 1 }};
named{i} = trait => {{ name = \"shape {i}\" }};
make{i} (w: Int) : Shape{i} = if w % 2 == 0 then new base{i} w else new framed{i} w , named{i};
use{i} (x: Int) : Int =
  if x % 3 == 0 then use{} ((make{i} x).area{i} x) else use{} (x + 1) + 1;",
            i - 1,
            i / 2
        )
    });
    format!("{SEED}use0 (x: Int) = x;\n{text}\nuse{groups} seed\n")
}

/// A loop that calls every method of an object from an array, which holds objects of two kinds. Each kind's
/// methods are shared out among this many traits.
pub(super) fn method_calls(traits: u32, iterations: u32) -> String {
    let kind = |name: &str, operator: char| {
        let parts = join(0..traits, "\n", |part| {
            let own = (0..METHODS).filter(|i| i % traits == part);
            let methods = join(own, "; ", |i| format!("m{i} (x: Int) = x * {} {operator} k", 2 * i + 3));
            format!("{name}{part} (k: Int) = trait => {{ {methods} }};")
        });
        let merge = join(0..traits, " , ", |part| format!("{name}{part} k"));
        format!("{parts}\n{name} (k: Int) : Object = new {merge};")
    };
    let types = join(0..METHODS, "; ", |i| format!("m{i}: Int -> Int"));
    let calls = (0..METHODS).fold("x".to_owned(), |inner, i| format!("o.m{i} ({inner})"));
    let (up, down) = (kind("up", '+'), kind("down", '-'));
    format!(
        "{SEED}type Object = {{ {types} }};
{up}
{down}
build (n: Int) : [Object] = if n == 0 then [] else [if n % 2 == 0 then up n else down n] ++ build (n - 1);
objects = build seed;
visit (o: Object) (x: Int) = {calls};
repeat (n: Int) (x: Int) : Int = if n == 0 then x else repeat (n - 1) (visit (objects !! (n % #objects)) x);
repeat {iterations} 1
"
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Compiler, Flags, Source};

    #[test]
    fn the_optimiser_cannot_drop_what_makes_a_program_large() {
        let flags = Flags::default().with(&["-O2"]).unwrap();
        let compiler = Compiler::new(fiplus_passes::schedule, &flags).unwrap();
        for Shape { name, text, .. } in SHAPES {
            let [small, large] = [20, 120].map(|size| {
                let module = compiler.build(&Source::new(name, text(size)), &mut std::io::sink());
                module.unwrap_or_else(|failure| panic!("{}", failure.render(false))).text.len()
            });
            assert!(large > small + 500, "{name}: {small} and {large} bytes");
        }
    }
}
