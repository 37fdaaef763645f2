//! `fiplus explore`, in headless Chromium. The cases are in `page/cases.mjs`.

use crate::{Folder, has, workspace};

const HOSTILE: &str = r#"-- <!-- <script> {{ path }} {% if %}
"</script><script>window.escaped = 1</script><img src=x onerror='window.escaped = 1'> &amp; {{ 1 }} é😀"
"#;

#[test]
fn the_page_works_in_a_browser() {
    if !has("node") || !has("chromium") {
        return;
    }
    let field = |n| {
        format!(
            "t{n} = trait [self: {{ base: Int }}] => {{\n  f{n} (x: Int) = x + self.base }};\nv{n} = (new t{n} , root).f{n} {n};\n"
        )
    };
    let uses: Vec<_> = (0..100).map(|n| format!("v{n}")).collect();
    let long = format!(
        "root = trait => {{ base = 1 }};\n{}[{}]",
        (0..100).map(field).collect::<String>(),
        uses.join("; ")
    );
    let folder = Folder::with(&[("<i>&.cp", HOSTILE), ("long.cp", &long)]);
    folder.succeeds("fiplus explore '<i>&.cp' -o hostile.html && fiplus explore long.cp -o long.html");
    folder.succeeds(
        "fiplus passes >passes.txt && fiplus build long.cp -O1 --stop-after saturate >saturate.txt",
    );
    folder.succeeds("fiplus build long.cp -O1 --stop-after workers >workers.txt");
    let ran = folder.run(&format!("node '{}'", workspace().join("tools/tests/cli/page/cases.mjs").display()));
    assert_eq!(ran.status, 0, "{}{}", ran.stdout, ran.stderr);
}
