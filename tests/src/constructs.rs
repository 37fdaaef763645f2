//! What each construct looks like in every IR, and as JavaScript.

use fiplus::internal::Source;

use crate::support::{compiler, snapshot};

/// The sections of a snapshot: a level, and the IRs to show in their final form there.
const SECTIONS: [(&str, &[&str]); 4] = [
    ("-O0", &["surface", "core", "object", "js"]),
    ("-O1", &["js"]),
    ("-O2", &["js"]),
    ("-O0 --scheme spread", &["js"]),
];

macro_rules! constructs {
    ($($name:ident: $source:expr),* $(,)?) => {$(
        #[test]
        fn $name() {
            snapshot!(stringify!($name), stages($source));
        }
    )*};
}

constructs! {
    arithmetic: "half (n: Int) = n / 2;\ntoString (half 7 * 3 % 5) ++ toString (√2.0 - 1.0)",
    conditions: "between (n: Int) = if n > 0 && n < 9 || n == 20 then \"in\" else \"out\";\nbetween 4",
    functions: "add (x: Int) (y: Int) = x + y;\nlet next = add 1 in next 2",
    recursion: "factorial (n: Int) : Int = if n == 0 then 1 else n * factorial (n - 1);\nfactorial 5",
    tail_recursion: "letrec sum (n: Int) (total: Int) : Int = if n == 0 then total else sum (n - 1) (total + n) in\nsum 9 0",
    arrays: "items = [1; 2] ++ [3];\nitems !! (#items - 1)",
    references: "cell = ref 1;\ncell := !cell + 1 >> !cell",
    merge: "both = 1 , true;\n(both : Int)",
    biased_merge: "{ a = 1; b = 2 } ,+ { b = 3 }",
    merged_functions: "both = (\\(n: Int) -> n + 1) , (\\(n: Int) -> n > 0);\nboth 1",
    function_upcast: "wide (n: Int) = n , true;\n(wide : Int & String -> Bool) (1 , \"s\")",
    records: "point = { x = 1; y = 2 };\npoint.x + point.y",
    record_update: "point = { x = 1; y = 2 };\n{ point with x = 3 }",
    exclusion: "point = { x = 1; y = 2 };\npoint \\ x",
    renaming: "point = { x = 1; y = 2 };\npoint [x <- z]",
    open: "point = { x = 1; y = 2 };\nopen point in x + y",
    named_arguments: "area { width: Int; height = 1 } = width * height;\narea { width = 3 }",
    polymorphism: "tag (A * Int) (x: A) = x , 1;\ntag @Bool true",
    unions: "size (v: Int | String) = switch v as x case Int => x case String => 0;\nsize 3",
    recursive_types: "interface Stream { head : Int; tail : Stream };\n\
        from (n: Int) : Stream = fold @Stream { head = n; tail = from (n + 1) };\n\
        (from 0).tail.head",
    fixpoint: "(fix self: { a : Int; b : Int }. { a = 1; b = self.a + 1 }).b",
    traits: "greeter = trait [self: { name : String }] => { greeting = \"Hi \" ++ self.name };\n\
        (new greeter , trait => { name = \"CP\" }).greeting",
    inheritance: "base = trait => { size = 1 };\n(new trait inherits base => { override size = super.size + 1 }).size",
    forwarding: "twice = trait [self: { n : Int }] => { double = self.n * 2 };\n(twice ^ { n = 4 }).double",
    method_patterns: "type NumSig<Exp> = { Lit : Int -> Exp };\n\
        evaluate = trait implements NumSig<{ eval : Int }> => { (Lit n).eval = n };\n\
        open new evaluate in (Lit 1).eval",
    documents: "type Text = { text : String };\n\
        plain = { Str (s: String) = trait => { text = s }; Comp (a: Text) (b: Text) = trait => { text = a.text ++ b.text } };\n\
        open plain in `one \\(1 + 1)`.text",
    undefined: "never (n: Int) : Int = undefined;\n1",
}

fn stages(source: &str) -> String {
    let mut text = format!("{source}\n");
    for (level, irs) in SECTIONS {
        for ir in irs {
            let mut log = Vec::new();
            let compiler = compiler(&[level, "--verify", &format!("--dump-ir={ir}")]);
            if let Err(failure) = compiler.build(&Source::new("main.cp", source), &mut log) {
                panic!("{}", failure.render(false));
            }
            // The dump's first line has the number of its pass, which any new pass would change.
            let log = String::from_utf8(log).unwrap();
            text += &format!("\n----- {ir} {level}\n\n{}\n", log.split_once('\n').unwrap().1.trim_end());
        }
    }
    text
}
