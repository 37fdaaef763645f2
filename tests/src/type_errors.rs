//! The text of the type checker's errors and warnings.

use crate::support::diagnostics;

const SIGNATURE: &str = "type Sig<E> = { Lit : Int -> E; Add : E -> E -> E };\ntype Eval = { eval : Int };\n";

/// `first`, then `step` for each level, with `#` as its number and `%` as the one before.
fn chain(first: &str, step: &str, levels: usize) -> String {
    let step = |level: usize| step.replace('#', &level.to_string()).replace('%', &(level - 1).to_string());
    [first.to_owned()].into_iter().chain((1..=levels).map(step)).collect::<Vec<_>>().join("\n")
}

// Names and items.
diagnostics! {
    field_of_an_extended_interface: "interface P { x : Int };\ninterface Q extends P { re : Int -> Int };\ntrait implements Q => { x = 1; re s = s }",
    misspelt_name: "total = 1;\nlet count = 2 in open { amount = 3 } in [totl; cuont; amuont]",
    misspelt_type: "type Point = { x : Int };\nf (p : Piont) : Strng = p;",
    defined_later: "early = late + 1;\nlate = 2;",
    recursion_without_result_type: "down (n : Int) = down (n - 1);\nlet up (n : Int) = up (n + 1) in 0",
    defined_twice: "type T = Int;\ntype T = Bool;\nx = 1;\nx = true;\nif x then 1 : T else 2",
    separate_errors_without_noise:
        "a = 1 + true;\nb = a + 1;\nc : Int = \"s\";\nd = c ++ \"t\";\ntype T = Nope;\ne (t : T) = t.x;\n{ p = e b; q = #1 }",
    document_without_constructors: "`text`",
}

// Aliases.
diagnostics! {
    recursive_alias: "type List = { next : List };",
    alias_arguments: "type Duo A B = { a : A; b : B };\ntype Sig<E> = { C : E };\nf (x : Duo Int) (y : Int) = 0;\ng (x : Sig Int) = 0;\nh X (x : X Int) = 0;",
    difference_fails_for_these_arguments: "type Less A B = A \\ B;\nf X (x : Less X Int) = 0;",
    alias_doubles_in_size: &chain("type T0 = { a : Int };", "type T# = { l : T%; r : T% };", 28),
    alias_doubles_in_width: &chain("type T0 = Int;", "type T# = T% & T%;", 22),
    alias_doubles_in_depth: &chain("type F0 X = [X];", "type F# X = F% (F% X);", 18),
    value_doubles_in_size: &chain("v0 = { a = 1 };", "v# = { l = v%; r = v% };", 28),
}

// Subtyping.
diagnostics! {
    missing_field: "type Box = { width : Int; height : Int };\narea (b : Box) = b.width * b.height;\narea { width = 1; hieght = 2 }",
    wrong_type_deep_inside: "r = { door = { open' (n : Int) = [n] } };\nr : { door : { open' : Int -> [Bool] } }",
    wrong_result: "half (n : Int) : Double = n / 2;",
    reference_is_invariant: "(ref (1 , true)) : Ref Int",
    variables_of_one_name: "convert T (x : T) = /\\T. (x : T);",
    recursive_types: "interface Cell { n : Int };\ninterface Wide { n : Int; m : Int };\na = { n = 1 } : Cell;\nb (c : Cell) = c : Wide;\nc = fold @Int 1;",
    binary_method: "interface Coin { n : Int; beats : Coin -> Bool };\ninterface Rival { beats : Rival -> Bool };\nf (c : Coin) = c : Rival;",
}

// Disjointness and difference.
diagnostics! {
    overlapping_merge: "{ a = 1; b = 2 } , true , { c = 3; b = 4 }",
    overlapping_fields: "{ door = { width = 1 }; roof = 0; door = { width = 2; oak = true } }",
    unconstrained_variable: "tag T (t : T) = t , { tag = 1 };",
    type_argument_overlaps: "tag (T * Int) (t : T) = t , 1;\ntag @(Bool & Int)",
    undefined_difference: "f (_ : Top) = 1;\nf \\\\ (Int -> Int)",
    rename_onto_a_field: "{ a = 1; b = 2 } [a <- b]",
    update: "r = { keys = 1 };\na = { r with keys = \"lost\" };\nb = { r with kyes = 2 };\nc X (x : X & { n : Int }) = { x with n = 1 };",
}

// Expressions.
diagnostics! {
    misspelt_label: "{ colour = 1; size = 2 }.color",
    calls: "id T (t : T) = t;\ninc (n : Int) = n + 1;\n[id 1; inc 1 2; inc @Int; (inc , true) 1]",
    operands: "[1 + 0.5; \"a\" + \"b\"; \"n\" ++ 1; toString (1 , true); 1 >> 2; !3; true && 0]",
    unrelated_branches: "if true then { a = 1; b = 2 } else { a = 1; c = 3 }",
    switch_misses_a_case: "f (v : Int | Bool | String) = switch v case Int => 1 case String => 2;",
    case_never_runs: "f (v : Int | Bool) = switch v case Top => 1 case Bool => 2;",
    parameters: "a n = n;\nb {..} = 1;\nc { x : Int; x = 2 } = x;\nd : { n? : Int } -> Int = \\{..} -> 1;",
}

// Traits.
diagnostics! {
    signature_not_implemented: &format!("{SIGNATURE}t = trait implements Sig<Eval> => {{ (Lit n).eval = n }};"),
    misspelt_constructor: &format!("{SIGNATURE}t = trait implements Sig<Eval> => {{ (Lti n).eval = n }};"),
    default_pattern_fails_once: &format!("{SIGNATURE}t = trait implements Sig<Eval> => {{ _.eval = 1 + () }};"),
    default_pattern_without_signature: "trait => { _.eval = 1 }",
    merged_traits_overlap: "red = trait => { paint = 1 };\nblue = trait => { paint = 2; coats = 2 };\nred , blue",
    missing_override: "old = trait => { limit = 50 };\ntrait inherits old => { extra = 1; limit = 70 }",
    overrides_nothing: "old = trait => { limit = 50 };\ntrait inherits old => { override limt = 70 }",
    self_weaker_than_parent: "old = trait [self : { n : Int }] => { m = self.n };\ntrait inherits old => { n = 1 }",
    self_not_provided: "new trait [self : { a : Int; b : Int }] => { a = self.b }",
    trait_for_object: "t (n : Int) = trait => { a = n };\n[(t 1).a; new t; t 1 : { a : Int }]",
}
