//! Each test breaks one premise of Figure 7 in a program that is otherwise sound.

use crate::Context;
use crate::object::Program;

const SOUND: &str = "object 1 typed kinded
result Double;

let get =
  fun [a (b :: {{l : a}})] (sa: size(a), sb: size(b), i: index(l, b)) =>
    closure(sb, fun (r: b) => select(load(sb, r), i));
let some = fun [(c :: <<Some : Int>>)] (sc: size(c), tag: index(Some, c)) => variant(tag, 7);
rec again: Int -> Int = closure(1, fun (n: Int) => load(1, again)(load(1, n)));
let row = store(1, update(tuple<{k : Int; l : Double}>(1, 2.5), 0 : index(k, {k : Int; l : Double}), 3));
let x = store(2, get(2 : size(Double), 1 : size({k : Int; l : Double}), 1 : index(l, {k : Int; l : Double}))(load(1, row)));
switch(
  some(1 : size(<None : () | Some : Int>), 1 : index(Some, <None : () | Some : Int>)),
  closure(1, fun (u: ()) => 0.0),
  closure(1, fun (m: Int) => load(2, x)),
)";

/// The program as it is printed, or the first fault in it.
fn verdict(text: &str) -> Result<String, String> {
    let cx = &Context::default();
    let program = Program::parse(cx, cx.sources.add("dump".to_owned(), text.to_owned()));
    program.and_then(|program| program.verify(cx).map(|()| program.print(cx))).map_err(|fault| fault.message)
}

#[track_caller]
fn rejects(from: &str, to: &str, message: &str) {
    assert!(SOUND.contains(from), "{from}");
    assert_eq!(verdict(&SOUND.replacen(from, to, 1)), Err(message.to_owned()));
}

#[test]
fn the_sound_program_reads_back() {
    let printed = verdict(SOUND).unwrap();
    assert_eq!(verdict(&printed), Ok(printed));
}

#[test]
fn a_constant_is_the_one_value_of_its_type() {
    rejects("1 : index(l,", "0 : index(l,", "the only value of `index(l, {k : Int; l : Double})` is 1");
    rejects("2 : size(Double)", "1 : size(Double)", "the only value of `size(Double)` is 2");
    rejects("load(2, x)", "load(1, x)", "the only value of `size(Double)` is 2");
    rejects("store(2,", "store(1,", "the only value of `size(Double)` is 2");
    rejects("closure(1, fun (m", "closure(2, fun (m", "the only value of `size(Int)` is 1");
    rejects("0 : index(k,", "0 : index(z,", "there is no `index(z, {k : Int; l : Double})`");
}

#[test]
fn an_attribute_of_a_variable_is_passed() {
    rejects("load(sb, r)", "load(1, r)", "`size(a)` is not known here, so it must be a parameter");
    rejects(
        "variant(tag,",
        "variant(0 : index(Some, c),",
        "`index(Some, a)` is not known here, so it must be a parameter",
    );
}

#[test]
fn an_operation_takes_the_attribute_of_its_own_type() {
    rejects("load(sb, r)", "load(sa, r)", "expected `size(a)`, found `size(b)`");
    rejects("select(load(sb, r), i)", "select<a>(load(sb, r), sb)", "expected an offset, found `size(a)`");
    let other = "expected `index(k, {k : Int; l : Double})`, found `index(k, {k : Int})`";
    rejects("0 : index(k, {k : Int; l : Double})", "0 : index(k, {k : Int})", other);
    rejects("0 : index(k, {k : Int; l : Double})", "0", "expected an attribute");
}

#[test]
fn an_instance_agrees_with_its_generic() {
    let other = "expected `index(l, {k : Int; l : Double})`, found `index(k, {k : Int; l : Double})`";
    rejects("1 : index(l,", "0 : index(k,", other);
    let instance = "(1 : size(<None : () | Some : Int>), 1 : index(Some, <None : () | Some : Int>))";
    let ill_kinded = "(1 : size(<None : () | Some : ()>), 1 : index(Some, <None : () | Some : ()>))";
    rejects(instance, ill_kinded, "`<None : () | Some : ()>` does not have the kind `<<Some : Int>>`");
    let none = "as<<None : () | Some : Int>>(some())";
    rejects(&format!("some{instance}"), none, "the number of attributes is wrong");
}

#[test]
fn a_generic_takes_attributes_of_its_variables() {
    let stray = "a generic takes attributes of each of its type variables, and of nothing else";
    rejects("row = store", "g = fun [d] (s: size(Int)) => 1;\nlet row = store", stray);
    rejects(
        "row = store",
        "g = fun [d] (s: index(l, d)) => 1;\nlet row = store",
        "there is no `index(l, a)`",
    );
}

#[test]
fn no_size_is_left_out() {
    rejects("load(2, x)", "x", "a variable needs a `load` with its size");
    rejects("let row", "let y = 1;\nlet row", "a `let` needs a `store` with the size of its variable");
    rejects("closure(1, fun (m: Int) => load(2, x))", "fun (m: Int) => 1.0", "each arm must be a `closure`");
}

#[test]
fn values_have_their_types() {
    rejects("result Double", "result Int", "expected `Int`, found `Double`");
    rejects("variant(tag, 7)", "variant(tag, true)", "expected `Int`, found `Bool`");
    rejects("(1, 2.5)", "(2.5, 1)", "expected `Int`, found `Double`");
    rejects("), 3)", "), 3.0)", "expected `Int`, found `Double`");
    rejects("(load(1, n))", "(true)", "expected `Int`, found `Bool`");
    let arm = "closure(1, fun (u: ()) => 0.0),";
    rejects(arm, "", "`switch` takes a variant, and one arm for each of its tags");
    rejects(arm, "closure(1, fun (u: ()) => delay<Double>(0.0)),", "typed `object` has no such form here");
}

#[test]
fn sizes_do_not_outlive_types() {
    let bare = "object 1 bare kinded\nresult Int;\nlet x = 1;\nload(1, x)";
    assert_eq!(verdict(bare), Err("this is only for typed programs".to_owned()));
}
