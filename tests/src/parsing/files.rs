//! Files as editors save them, and libraries.

use super::{Files, print};

const LIBRARY: &str = "-- é\nverse = `one\n\ttwo 😀\n`;\n";
const MAIN: &str = "open poem;\ngap = \"a\\\n \\b\"; -- comment\n`\\verse\nand\nmore`\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{FEFF}{text}").encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_program() {
    let saved = |save: fn(&str) -> Vec<u8>| {
        print(
            &Files::default().with("мои стихи/poem.lib", save(LIBRARY)).with("мои стихи/a b.cp", save(MAIN)),
            &[],
        )
    };
    let clean = saved(|text| text.into()).unwrap();
    let ways: [fn(&str) -> Vec<u8>; 10] = [
        |text| format!("\u{FEFF}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes),
        |text| utf16(text, u16::to_be_bytes),
        |text| text.trim_end().into(),
        |text| text.replace(" = ", "\t=\t").into(),
        |text| format!("#!/usr/bin/env -S fiplus run\n{text}").into(),
        |text| format!("#!fiplus run\n{text}").into(),
        |text| format!("\u{FEFF}#! /bin/fiplus\r\n{text}").into(),
    ];
    for (index, way) in ways.into_iter().enumerate() {
        assert_eq!(saved(way).as_ref(), Ok(&clean), "way {index}");
    }
}

#[test]
fn the_length_of_a_reference_is_no_shebang() {
    assert_eq!(print(&Files::main("#!(ref [1])"), &[]).unwrap(), " #!(ref [1])\n");
    super::round_trip(&Files::main("\n#!cell"), &[]).unwrap();
}

#[test]
fn bad_encodings() {
    let mut unpaired = utf16("a = 1;\n\"", u16::to_le_bytes);
    unpaired.extend([0x00, 0xD8, b'"', 0]);
    let unmarked = utf16("a = 1;\nb = 2;\n", u16::to_le_bytes).split_off(2);
    let cases = [
        ("Latin-1", Files::main(b"a = 1;\r\nb = \"caf\xE9\";")),
        ("in a library", Files::default().with("old.lib", b"-- \xFF").with("main.cp", "open old;")),
        ("half of a surrogate pair", Files::main(unpaired)),
        ("UTF-16 with no mark", Files::main(unmarked)),
    ];
    insta::assert_snapshot!(
        cases.map(|(name, files)| format!("{name}\n{}\n", print(&files, &[]).unwrap_err())).concat()
    );
}

#[test]
fn a_library_is_loaded_once_and_before_its_users() {
    let files = Files::default().with("a.lib", "a = 1;").with("b.lib", "open a; b = a;");
    insta::assert_snapshot!(print(&files.with("main.cp", "open b; open a; a + b"), &[]).unwrap());
}

#[test]
fn bad_libraries() {
    let libraries = Files::default()
        .with("src/a.lib", "open b;")
        .with("src/b.lib", "open a;")
        .with("src/broken.lib", "x = ;")
        .with("src/user.lib", "open broken;")
        .with("src/program.lib", "x = 1;\nx + 1");
    let mains = ["open absent;", "open a;", "open broken; open user; y = );", "open program;"];
    let errors = |main| print(&libraries.clone().with("src/main.cp", main), &[]).unwrap_err();
    insta::assert_snapshot!(mains.map(|main| format!("{main}\n----\n{}\n", errors(main))).concat());
}
