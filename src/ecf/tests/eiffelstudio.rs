//! How a scope finds EiffelStudio's libraries, on the disk or built in.

use super::fixture::{EcfFixture, Loaded, aliases, libraries};
use crate::builtin;

const SRC: &str = r#"<cluster name="src" location="src" recursive="true"/>"#;
const BASE: &str = r#"<library name="base" location="$ISE_LIBRARY\library\base\base.ecf"/>"#;
const ELKS: &str = r#"<cluster name="elks" location="elks" recursive="true"/>"#;

/// A project, `app`, with one class and this in its target.
fn app_with(target: &str) -> EcfFixture {
    let repository = EcfFixture::with_files(&["src/app.e"]);
    repository.ecf("app.ecf", &format!("{target}{SRC}"));
    repository
}

/// Writes an installation whose only class is `ANY`.
fn install(repository: &EcfFixture, folder: &str) {
    repository.ecf(&format!("{folder}/library/base/base.ecf"), ELKS);
    repository.write(&format!("{folder}/library/base/elks/kernel/any.e"), "");
}

/// The classes of the library that the project with this page calls `base`.
fn kernel_of(loaded: &Loaded, page: &str) -> Vec<String> {
    loaded.classes(loaded.library(loaded.scope(page), "base"))
}

fn has_builtin_kernel(loaded: &Loaded, page: &str) -> bool {
    kernel_of(loaded, page).contains(&"$ISE_LIBRARY/library/base/elks/kernel/any.e".to_owned())
}

#[test]
fn with_no_variable_eiffelbase_is_built_in_and_never_published() {
    let absent = r#"<library name="absent" location="$ISE_LIBRARY/library/absent/absent.ecf"/>"#;
    let loaded = app_with(&format!("{BASE}{absent}")).load("with_libraries: true");
    let app = loaded.scope("app");
    assert_eq!(loaded.published(), ["src/app.e"]);
    assert_eq!(libraries(app), ["base", "absent?"]);

    let base = loaded.library(app, "base");
    assert!(aliases(&base.aliases).contains(&"STRING=STRING_8".to_owned()));
    let list = loaded.library_source(base, "ARRAYED_LIST");
    assert!(list.is_builtin);
    assert_eq!(list.ise_path.as_deref(), Some("library/base"));
    assert!(list.read_text().unwrap().contains("class ARRAYED_LIST"));
    assert!(
        loaded
            .library_source(base, "FILE")
            .path
            .ends_with("elks/kernel/file.e")
    );
    let hidden = loaded.classes_where(base, |it| !it.is_exported);
    assert!(hidden.iter().any(|it| it.ends_with("/unix/encoding_imp.e")));
}

#[test]
fn every_way_to_name_a_library_of_eiffelstudios_finds_it() {
    let json = "contrib/library/text/parser/json/library/kernel";
    let crypto = "unstable/library/text/encryption/crypto";
    for (location, class, ise_path) in [
        (
            "${ISE_EIFFEL}/library/time/time.ecf",
            "DATE",
            "library/time",
        ),
        (
            "$ISE_LIBRARY/library/time/time-safe.ecf",
            "DATE",
            "library/time",
        ),
        (
            "$ISE_LIBRARY/Library/CURL/curl.ecf",
            "CURL_EXTERNALS",
            "library/cURL",
        ),
        ("$LIBRARIES/time/time.ecf", "DATE", "library/time"),
        ("iron:time:time.ecf", "DATE", "library/time"),
        ("iron:json:json.ecf", "JSON_OBJECT", json),
        (
            "iron:gobo:library/structure/library.ecf",
            "DS_LIST",
            "contrib/library/gobo",
        ),
        (
            "$ISE_LIBRARY/library/gobo/gobo_structure.ecf",
            "DS_LIST",
            "contrib/library/gobo",
        ),
        (
            "$ISE_LIBRARY/contrib/library/text/parser/json/library/json.ecf",
            "JSON_OBJECT",
            json,
        ),
        (
            &format!("$ISE_LIBRARY/{crypto}/crypto.ecf"),
            "SHA256",
            crypto,
        ),
    ] {
        let loaded = app_with(&format!(
            r#"<variable name="LIBRARIES" value="$ISE_LIBRARY/library"/>
            <library name="it" location="{location}"/>"#
        ))
        .load("");
        let source = loaded.library_source(loaded.library(loaded.scope("app"), "it"), class);
        assert!(
            source.ise_path.as_ref().unwrap().starts_with(ise_path),
            "{location}"
        );
    }
}

#[test]
fn a_standard_precompile_is_its_library_and_another_is_missed_in_silence() {
    let loaded =
        app_with(r#"<precompile name="base" location="$ISE_PRECOMP\base-scoop-safe.ecf"/>"#)
            .load("");
    assert_eq!(libraries(loaded.scope("app")), ["(base)"]);
    assert!(has_builtin_kernel(&loaded, "app"));

    let loaded = app_with(r#"<precompile name="own" location="$ISE_PRECOMP/own.ecf"/>"#).load("");
    assert_eq!(libraries(loaded.scope("app")), ["(own)?", "(base)"]);
}

#[test]
fn a_cluster_below_ise_library_is_built_in_too() {
    let loaded = app_with(
        r#"<cluster name="vision" location="$ISE_LIBRARY/library/vision2/interface">
            <file_rule><exclude>/ev_label.e$</exclude></file_rule>
            <cluster name="widgets" location="$|widgets" recursive="true"/>
        </cluster>"#,
    )
    .load("");
    let classes = loaded.classes(loaded.scope("app"));
    let has = |file| classes.iter().any(|it| it.ends_with(file));
    assert_eq!(loaded.published(), ["src/app.e"]);
    assert!(has("/ev_button.e"));
    assert!(!has("/ev_label.e") && !has("/ev_color.e"));
}

#[test]
fn an_installation_comes_first_and_the_built_in_libraries_fill_its_gaps() {
    let time = r#"<library name="time" location="iron:time:time.ecf"/>"#;
    let repository = app_with(&format!(
        "{}{time}",
        BASE.replace("base.ecf", "base-safe.ecf")
    ));
    install(&repository, "../ise");
    for variable in ["ISE_LIBRARY", "ISE_EIFFEL"] {
        let loaded = repository.load(&format!("variables: {{{variable}: ../ise}}"));
        let app = loaded.scope("app");
        let any = loaded.library_source(loaded.library(app, "base"), "ANY");
        assert!(!any.is_builtin);
        assert_eq!(any.ise_path.as_deref(), Some("library/base"));

        let time = loaded.library(app, "time");
        assert!(loaded.library_source(time, "DATE").is_builtin);
        assert_eq!(
            loaded.classes(loaded.library(time, "base")),
            ["../ise/library/base/elks/kernel/any.e"]
        );
    }
}

#[test]
fn a_variable_that_names_no_installation_gets_a_note() {
    let loaded = app_with(BASE).load_with_messages("variables: {ISE_LIBRARY: ../slip}");
    assert!(has_builtin_kernel(&loaded, "app"));
    assert_eq!(loaded.messages.len(), 1);
    assert!(loaded.messages[0].contains("slip, which has no `library` folder"));
}

#[test]
fn the_repository_is_the_installation_only_if_it_has_eiffelbase() {
    let repository = EcfFixture::with_files(&["library/base/src/names.e"]);
    repository.ecf("library/base/base.ecf", &format!("{BASE}{SRC}"));
    assert!(has_builtin_kernel(
        &repository.load(""),
        "library/base/base"
    ));

    let repository = app_with(BASE);
    install(&repository, ".");
    assert_eq!(
        kernel_of(&repository.load(""), "app"),
        ["library/base/elks/kernel/any.e"]
    );
}

#[test]
fn a_library_that_its_author_keeps_inside_the_installation_is_published() {
    let repository = EcfFixture::with_files(&["library/own/a/a.e", "library/own/b/b.e"]);
    let clusters = r#"<cluster name="a" location="$ISE_LIBRARY/library/own/a"/>
        <cluster name="b" location="$ISE_LIBRARY/library/own/b"/>"#;
    repository.ecf("own.ecf", &format!("{BASE}{clusters}"));
    let loaded = repository.load("ecf_list: [own.ecf]");
    assert_eq!(
        loaded.published(),
        ["library/own/a/a.e", "library/own/b/b.e"]
    );
    assert!(has_builtin_kernel(&loaded, "own"));
}

#[cfg(unix)]
#[test]
fn a_repository_that_is_linked_into_the_installation_is_published() {
    let repository = EcfFixture::with_files(&["a/a.e"]);
    install(&repository, "../ise");
    let link = repository.root.join("../ise/library/own");
    std::os::unix::fs::symlink(&repository.root, link).unwrap();
    repository.ecf(
        "own.ecf",
        r#"<cluster name="a" location="$ISE_LIBRARY/library/own/a"/>"#,
    );
    let loaded = repository.load("ecf_list: [own.ecf]\nvariables: {ISE_LIBRARY: ../ise}");
    assert_eq!(loaded.published(), ["a/a.e"]);
}

#[test]
fn eiffelbase_is_implied_where_no_any_is_in_sight() {
    let repository = app_with(r#"<library name="kernel" location="$ELSEWHERE/kernel.ecf"/>"#);
    repository.write("loose/l.e", "");
    let loaded = repository.load_with_messages("");
    assert_eq!(libraries(loaded.scope("app")), ["kernel?", "(base)"]);
    assert!(has_builtin_kernel(&loaded, "app"));
    assert_eq!(loaded.classes(loaded.scope("loose/index")), ["loose/l.e"]);
    assert!(has_builtin_kernel(&loaded, "loose/index"));
}

#[test]
fn a_repository_with_its_own_any_gets_no_other() {
    let repository = app_with(r#"<library name="mid" location="mid.ecf"/>"#);
    repository.write("elks/any.e", "");
    repository.ecf("kernel.ecf", ELKS);
    repository.ecf(
        "mid.ecf",
        r#"<library name="kernel" location="kernel.ecf"/>"#,
    );
    let loaded = repository.load("");
    assert_eq!(libraries(loaded.scope("kernel")), [""; 0]);
    assert_eq!(kernel_of(&loaded, "app"), ["elks/any.e"]);
    assert!(loaded.workspace.library_sources.is_empty());

    let loaded = EcfFixture::with_files(&["kernel/ANY.E", "tool/t.e"]).load("");
    assert_eq!(kernel_of(&loaded, "tool/index"), ["kernel/ANY.E"]);
}

#[test]
fn every_built_in_library_finds_those_that_it_uses() {
    let files = ["library", "contrib", "unstable"]
        .into_iter()
        .flat_map(builtin::files_below);
    let mut target = String::new();
    for ecf in files.filter(|file| file.ends_with(".ecf")) {
        target += &format!(r#"<library name="{ecf}" location="$ISE_LIBRARY/{ecf}"/>"#);
    }
    let loaded = app_with(&target).load("");
    assert!(loaded.scope("app").libraries.len() > 200);
    for library in loaded.workspace.scopes.iter().flat_map(|it| &it.libraries) {
        assert!(library.scope.is_some(), "{}", library.name);
    }
}
