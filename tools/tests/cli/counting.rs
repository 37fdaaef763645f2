//! `fiplus run --count`.

use std::fs;

use crate::{Folder, workspace};

/// The result, the objects allocated and the slots copied.
fn count(source: &str, flags: &str) -> (String, u32, u32) {
    let ran =
        Folder::with(&[("main.cp", source)]).run(&format!("fiplus run main.cp --count --verify {flags}"));
    let total = |name| ran.stderr.lines().find_map(|line| line.strip_prefix(name)?.parse().ok());
    let (Some(objects), Some(slots)) = (total("objects allocated: "), total("slots copied: ")) else {
        panic!("{ran:#?}")
    };
    (ran.stdout, objects, slots)
}

#[test]
fn a_row_of_stores_counts_as_much_as_an_assign() {
    // Each call of `f` copies three slots, whether it returns the whole record or picks them.
    let copied = |wider: &str, extra: &str, calls: usize, flags: &str| {
        let source = format!(
            "type R = {{ a : Int; b : Int; c : Int }}; f (r : R{wider}) : R = r;
             x = {{ a = 1; b = 2; c = 3 }}{extra}; #[{}]",
            vec!["f x"; calls].join("; ")
        );
        count(&source, flags).2
    };
    for flags in ["-O0 --engine embedded", "-O1"] {
        for (wider, extra) in [("", ""), (" & Bool", " , true")] {
            assert_eq!(copied(wider, extra, 3, flags) - copied(wider, extra, 1, flags), 6, "{wider} {flags}");
        }
    }
}

#[test]
fn every_level_and_scheme_is_counted() {
    let source = "(1 , true) : Int";
    assert_eq!(count(source, "-O0"), ("1\n".to_owned(), 2, 1));
    assert_eq!(count(source, "-O2"), ("1\n".to_owned(), 0, 0));
    // The function, its argument, its result with `n` spread into it, and the upcast.
    let source = "f (n : Int) = n , true; (f 1) : Bool";
    assert_eq!(count(source, "-O0 --scheme spread"), ("true\n".to_owned(), 4, 2));
}

#[test]
fn o1_copies_at_most_half_as_many_slots_as_o0_on_the_benchmarks() {
    let bench = workspace().join("bench");
    let mut ratios = Vec::new();
    for row in fs::read_to_string(bench.join("README.md")).unwrap().lines() {
        let ["", name, _, size, _, ""] = row.split('|').map(str::trim).collect::<Vec<_>>()[..] else {
            continue;
        };
        let Ok(source) = fs::read_to_string(bench.join(format!("{name}.cp"))) else { continue };
        let line = source.lines().find(|line| line.starts_with("size = ")).unwrap();
        let source = source.replacen(&format!("\n{line}"), &format!("\nsize = {size};"), 1);
        let (plain, optimised) = (count(&source, "-O0"), count(&source, "-O1"));
        assert_eq!(plain.0, optimised.0, "{name}");
        // So that one benchmark with no copies left cannot make the mean 0.
        ratios.push((name.to_owned(), f64::from(optimised.2.max(1)) / f64::from(plain.2)));
    }
    let mean = (ratios.iter().map(|(_, ratio)| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    println!("{mean:.3}, from {ratios:.3?}");
    assert!(ratios.len() >= 10 && mean <= 0.5);
}
