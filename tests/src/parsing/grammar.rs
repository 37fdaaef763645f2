//! How text groups, shown by an equal text with its parentheses spelt out.

use super::{Files, print, read, round_trip, tree};

fn same(pairs: &[(&str, &str)]) {
    let parse = |source| read(&Files::main(source), &[], |_, program| tree(program)).unwrap();
    for &(terse, explicit) in pairs {
        assert!(parse(terse) == parse(explicit), "`{terse}` is {:?}", print(&Files::main(terse), &[]));
        round_trip(&Files::main(terse), &[]).unwrap();
    }
}

#[test]
fn operators_group_by_level() {
    same(&[
        (
            "a >> b := c , d ^ e || f && g < h ++ i + j * k !! -l",
            "a >> (b := (c , (d ^ (e || (f && (g < (h ++ (i + (j * (k !! (-l)))))))))))",
        ),
        (
            "a !! b * c + d ++ e < f && g || h ^ i , j := k >> l",
            "((((((((((a !! b) * c) + d) ++ e) < f) && g) || h) ^ i) , j) := k) >> l",
        ),
        ("a - b - c", "(a - b) - c"),
        ("a && b && c", "a && (b && c)"),
        (r"a +, b ,, c \- d", r"((a +, b) , c) \- d"),
        ("f -1", "f - 1"),
        ("- -#f x", "-(-(#(f x)))"),
        ("f !r.x", "f ((!r).x)"),
        (r"f a [x<-y] \l \\T", r"f (((a [x <- y]) \ l) \\ T)"),
        ("toString a.b ++ c", "(toString (a.b)) ++ c"),
    ]);
}

#[test]
fn open_forms_reach_to_the_right() {
    same(&[
        ("new a , b : T", "(new (a , b)) : T"),
        ("a + if b then c else d + e : T", "a + (if b then c else ((d + e) : T))"),
        (
            "switch a case A => switch b case B => 1 case C => 2",
            "switch a case A => (switch b case B => 1 case C => 2)",
        ),
        (
            "switch a case A => (\\x -> switch b case B => 1) case C => 2",
            "switch a case A => \\x -> (switch b case B => 1) case C => 2",
        ),
        ("trait inherits p implements S => b", "trait implements S inherits p => b"),
    ]);
}

#[test]
fn symbols_need_no_spaces() {
    same(&[
        ("1+-2", "1 + (-2)"),
        ("1,+2", "1 ,+ 2"),
        ("x<-1", "x < (-1)"),
        ("a+--comment\nb", "a + b"),
        ("a{-1{-2-}-}", "a"),
        ("x:Trait<Sig<A><B>>", "x : Trait<((Sig<A>)<B>)>"),
        ("type T<S>=S;", "type T<S> = S;"),
        ("trait implements Sig<{a:A}>=>b", "trait implements (Sig<{a: A}>) => b"),
        ("f @A < b", "(f @A) < b"),
        ("f @A<B> c", "f @(A<B>) c"),
    ]);
}

#[test]
fn types_group_by_level() {
    same(&[
        (r"x : A & B | C \ D -> E -> F", r"x : (((A & B) | C) \ D) -> (E -> F)"),
        ("x : F A B<C> & Ref D", "x : ((F A) (B<C>)) & (Ref D)"),
        ("x : A & forall X _. X -> X", "x : A & (forall X _. (X -> X))"),
    ]);
}

#[test]
fn a_definition_needs_its_equals_sign() {
    same(&[
        ("f {x = 1}", "(f ({x = 1}))"),
        ("h n : Int;", "((h n) : Int)"),
        ("open r in x", "(open r in x)"),
        ("", "()"),
    ]);
}

#[test]
fn literals_have_many_spellings() {
    same(&[
        ("[0x1F; 0X1f; 0o17; 007; -0x80000000]", "[31; 31; 15; 7; -2147483648]"),
        ("[2e2; 2E+2; 25e-1; 1e999]", "[200.0; 200.0; 2.5; 2e999]"),
        (r#""\65\x41\o101\&1\'""#, r#""AAA1'""#),
        (r#""\^A\SOH\SO\&H\DEL\a""#, r#""\1\1\14H\127\7""#),
        ("\"a\\ \n \\b\\xD83D\\xDE00\"", "\"ab😀\""),
        ("größe' + 長さ_2", "(größe') + (長さ_2)"),
    ]);
}
