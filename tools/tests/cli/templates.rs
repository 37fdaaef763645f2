//! `--templates`.

use crate::{Folder, assert_has};

#[test]
fn a_file_replaces_the_template_with_its_name() {
    let folder = Folder::with(&[
        ("main.cp", "1 + 2"),
        ("own/script.mjs", "// {% include \"note.txt\" %}"),
        ("own/note.txt", "from {{ source }}"),
        ("own/unrelated.txt", "{% broken"),
        ("own/explore.css", "body { color: hotpink }"),
    ]);
    let module = folder.succeeds("fiplus build main.cp --templates own -o -");
    assert!(module.ends_with("// from \"main.cp\""), "{module}");
    assert_eq!(folder.succeeds("fiplus run main.cp --templates own"), "3\n");
    assert_has(&folder.succeeds("fiplus explore main.cp --templates own -o -"), &["hotpink"]);
}

#[test]
fn a_wrong_template_is_no_fault_of_the_compiler() {
    let folder = Folder::with(&[("main.cp", "1 + 2"), ("typo/modul.mjs", "")]);
    for text in ["{% if %}", "{{ missing }}", "{% include \"module.mjs\" %}", "{% include \"absent\" %}"] {
        folder.write("own/module.mjs", text);
        assert_has(
            &folder.fails("fiplus build main.cp --templates own", 1),
            &["a template in `own` is wrong"],
        );
    }
    folder.write("own/module.mjs", "not JavaScript");
    assert_has(&folder.fails("fiplus run main.cp --templates own", 3), &["`--templates`"]);
    folder.write("own/explore.html", "\n{{ missing }}");
    assert_has(&folder.fails("fiplus explore main.cp --templates own -o -", 1), &["explore.html:2:"]);
    assert_has(&folder.fails("fiplus build main.cp --templates typo", 2), &["be `module.mjs`?"]);
    assert_has(&folder.fails("fiplus build main.cp --templates none", 2), &["cannot read `none`"]);
}
