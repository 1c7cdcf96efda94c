//! Every kind of input, saved as people really save it, gives the clean file's site.

use crate::support::{Repo, differences, without_state};

type Resave = fn(&str) -> Vec<u8>;

fn utf_16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    "\u{FEFF}"
        .encode_utf16()
        .chain(text.encode_utf16())
        .flat_map(order)
        .collect()
}

/// Name, how to save, and whether the pages that show a class's text must stay the same too.
const FORMS: [(&str, Resave, bool); 10] = [
    ("BOM", |text| format!("\u{FEFF}{text}").into(), true),
    ("UTF-16 LE", |text| utf_16(text, u16::to_le_bytes), true),
    ("UTF-16 BE", |text| utf_16(text, u16::to_be_bytes), true),
    (
        "Latin-1",
        |text| {
            text.chars()
                .map(|c| u8::try_from(c).ok())
                .collect::<Option<_>>()
                .unwrap_or(text.into())
        },
        true,
    ),
    ("CRLF", |text| text.replace('\n', "\r\n").into(), true),
    (
        "CRLF twice",
        |text| text.replace('\n', "\r\r\n").into(),
        true,
    ),
    (
        "BOM twice",
        |text| format!("\u{FEFF}\u{FEFF}{text}").into(),
        true,
    ),
    ("CR", |text| text.replace('\n', "\r").into(), true),
    ("no final newline", |text| text.trim_end().into(), false),
    (
        "trailing blanks",
        |text| text.replace('\n', " \t\n").into(),
        false,
    ),
];

fn assert_same_site_in_every_form(repo: &Repo) {
    repo.edit("library/core/containers/pile.e", "reverse", "inversé")
        .edit("library/core.ecf", "Core Types", "Cœur à part");
    repo.edit("library/core.ecf", "Cœur", "Noyau");
    let inputs = repo.tree(".");
    repo.publish();
    let clean = without_state(repo.tree("site"));
    for (name, resave, keeps_sources) in FORMS {
        for (path, bytes) in inputs.iter().filter(|(path, _)| !path.ends_with(".svg")) {
            repo.write(path, resave(std::str::from_utf8(bytes).unwrap()));
        }
        repo.remove("site").publish();
        let mut changed = differences(&clean, &without_state(repo.tree("site")));
        let shows_source_or_size = |page: &String| {
            page == "index.html" || inputs.contains_key(&page.replace(".html", ".e"))
        };
        changed.retain(|page| keeps_sources || !shows_source_or_size(page));
        assert_eq!(changed, [""; 0], "{name}");
    }
}

#[test]
fn classes_ecfs_yaml_guides_and_tera_templates() {
    let repo = Repo::sample();
    repo.config("name: Café\nguides:\n  - guide\ntheme: {dir: look}\necf_list:\n  - library\\core.ecf#containers\n  - library/receipts.pecf\n");
    repo.write(
        "look/base.html",
        "{% extends \"builtin/base.html\" %}\n{% block footer %}é\né{% endblock %}\n",
    );
    assert_same_site_in_every_form(&repo);
}

#[test]
fn pyxis_and_evolicity() {
    let repo = crate::evolicity::with_templates([
        "é\n#if $stats.class_count > 1 then\nmany\n#end\n",
        "$name\n",
        "$name\n",
    ]);
    let config = "publish-repository:\n\tname = \"Café\"; root_dir = \"..\"; output_dir = site\n\ttemplates:
		main = \"..\\t\\main.evol\"; eiffel_source = \"../t/class.evol\"; favicon_markup = \"../t/icon\"
		site_map_content = \"../t/map.evol\"; directory_content = \"../t/project.evol\"\n\tecf-list:\n\t\tecf:\n\t\t\t\"library/core.ecf\"\n";
    assert_same_site_in_every_form(
        repo.remove("el_eiffel.yaml")
            .write("doc-config/config.pyx", config),
    );
}

#[test]
fn a_class_in_two_encodings_is_reported() {
    let repo = Repo::of_classes(&[]);
    repo.write("src/a.e", b"class A -- caf\xC3\xA9\n-- caf\xE9\nend")
        .publish()
        .reports("a.e:2:7: warning: this byte is not UTF-8");
}

#[test]
fn extensions_in_any_case_and_spaces_for_tabs() {
    let repo = Repo::new();
    repo.library("P.ECF", r#"<cluster name="c" location="."/>"#)
        .write("A.E", "class A end")
        .write("docs/G.MD", "# G");
    repo.write("C.YAML", "ecf_list: [P.ECF]\nguides: [docs]")
        .run("publish C.YAML")
        .exits(0)
        .prints("1 project, 1 class, 1 guide");
    repo.write("c.PYX", "publish-repository:\n    name = A")
        .run("publish c.PYX")
        .exits(2)
        .reports("c.PYX:2:1")
        .reports("spaces");
}

#[test]
fn ignore_files() {
    for (name, resave, _) in FORMS.into_iter().filter(|form| form.0 != "trailing blanks") {
        for file in [".ignore", ".gitignore"] {
            let repo =
                Repo::of_classes(&["class OPEN end", "class SECRET end", "class PRIVATE end"]);
            repo.write(file, resave("secret.e\n# Café\nprivate.e\n"))
                .publish();
            let has_page =
                ["open", "secret", "private"].map(|it| repo.has(&format!("site/src/{it}.html")));
            assert_eq!(has_page, [true, false, false], "{file}, {name}");
        }
    }
}

#[test]
fn an_error_at_a_no_break_space_names_it() {
    let repo = Repo::of_classes(&["class A end"]);
    let named = "line 2 has a no-break space";
    repo.write("a.yaml", "name: A\nexclude:\u{A0}[b]\nreadme: true\n")
        .run("check a.yaml")
        .exits(2)
        .reports(named);
    repo.write("a.pyx", "publish-repository:\n\u{A0}name = A\n")
        .run("check a.pyx")
        .exits(2)
        .reports(named);
    repo.write("a.ecf", "<system>\n<target\u{A0}name='a'/></system>")
        .run("check a.ecf")
        .exits(2)
        .reports(named);
}

#[test]
fn a_windows_path_in_double_quotes_gets_advice() {
    for path in [r"D:\docs\site", r"C:\Users\ann"] {
        Repo::new()
            .config(&format!("output_dir: \"{path}\"\n"))
            .run("publish")
            .exits(2)
            .reports("in single quotes");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_that_is_not_utf_8_is_read_or_named_as_the_cause() {
    use std::os::unix::ffi::OsStrExt;
    let repo = Repo::of_classes(&[]);
    repo.write("docs/a.md", "# A").class("src", "class A end");
    for (name, text) in [
        (&b"docs/caf\xE9.md"[..], "# B"),
        (b"src/caf\xE9.e", "class CAFE end"),
    ] {
        std::fs::write(repo.root.join(std::ffi::OsStr::from_bytes(name)), text).unwrap();
    }
    repo.publish()
        .prints("2 classes")
        .reports("its name is not UTF-8");
}
