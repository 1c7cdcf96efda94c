//! Tells libraries, applications, examples and tests apart, by target, root class and folder.

use std::path::Path;

use crate::ecf::class_files::clusters::{Cluster, Contents};
use crate::ecf::graph::{EcfGraph, EcfTarget};
use crate::ecf::syntax::file::{self, EcfFile};
use crate::ecf::workspace::ProjectKind;
use crate::eiffel::{self, TypeForm};
use crate::support::element::Element;
use crate::support::{paths, text};

const TEST_WORDS: [&str; 10] = [
    "test",
    "tests",
    "testing",
    "tester",
    "testsuite",
    "autotest",
    "unittest",
    "bench",
    "benchmark",
    "benchmarks",
];
/// Only by itself does this word name tests. `data_validation` is about validating data.
const VALIDATION_SUITE: &str = "validation";
const EXAMPLE_WORDS: [&str; 8] = [
    "example",
    "examples",
    "sample",
    "samples",
    "demo",
    "demos",
    "tutorial",
    "tutorials",
];
/// Deep in a library, `sample` may be about sound and `testing` may hold tools for tests. These
/// names leave no such doubt.
const INNER_TEST_FOLDERS: [&str; 5] = ["test", "tests", "testsuite", "autotest", "unittest"];
const INNER_EXAMPLE_FOLDER: &str = "examples";
/// As in `EQA_TEST_SET` and `TS_TEST_CASE`, and in the names that authors give to their heirs.
const TEST_PARENT_ENDINGS: [&str; 2] = ["_TEST_SET", "_TEST_CASE"];
/// The classes in these folders illustrate the text beside them.
const MANUAL_FOLDERS: [&str; 3] = ["doc", "docs", "documentation"];
const LIBRARY_FOLDERS: [&str; 4] = ["library", "libraries", "lib", "libs"];
const APPLICATION_FOLDERS: [&str; 6] = [
    "tool",
    "tools",
    "app",
    "apps",
    "application",
    "applications",
];
/// A target with one of these root classes runs nothing, and is there to compile its classes.
const IDLE_ROOTS: [&str; 2] = ["ANY", "NONE"];

/// What a name such as `json_tests` or `Examples` says of the thing that has it.
fn kind_in_name(name: &str) -> Option<ProjectKind> {
    let name = name.to_lowercase();
    if name == VALIDATION_SUITE {
        return Some(ProjectKind::Test);
    }
    let has_one_of = |wanted: &[&str]| {
        let mut words = name.split(|it: char| !it.is_alphabetic());
        words.any(|word| wanted.contains(&word))
    };
    if has_one_of(&TEST_WORDS) {
        Some(ProjectKind::Test)
    } else if has_one_of(&EXAMPLE_WORDS) {
        Some(ProjectKind::Example)
    } else {
        None
    }
}

fn is_one_of(step: &str, names: &[&str]) -> bool {
    names.iter().any(|name| step.eq_ignore_ascii_case(name))
}

/// Whether a folder's name says only what kind of thing it holds.
pub fn names_a_kind(step: &str) -> bool {
    let lists: [&[&str]; 5] = [
        &TEST_WORDS,
        &[VALIDATION_SUITE],
        &EXAMPLE_WORDS,
        &LIBRARY_FOLDERS,
        &APPLICATION_FOLDERS,
    ];
    lists.iter().any(|names| is_one_of(step, names))
}

/// Whether `folder` lies among tests or examples. The outermost step that says so decides, so
/// `examples/test_values` is an example. Directly in a folder of libraries a step is the name of a
/// library, as in `library/test/src`, and decides only for what is no library itself.
fn kind_by_folder(folder: &str, may_be_library: bool) -> Option<ProjectKind> {
    let mut kind_of_library_name = None;
    let mut previous = "";
    for step in folder.split('/') {
        let is_manual = is_one_of(step, &MANUAL_FOLDERS);
        if let Some(kind) = kind_in_name(step).or(is_manual.then_some(ProjectKind::Example)) {
            // `simple_testing` may well be a library, wherever it lies.
            let is_ambiguous =
                is_one_of(previous, &LIBRARY_FOLDERS) || !(is_manual || names_a_kind(step));
            if !is_ambiguous {
                return Some(kind);
            }
            kind_of_library_name.get_or_insert(kind);
        }
        previous = step;
    }
    kind_of_library_name.filter(|_| !may_be_library)
}

/// The kind of a folder of classes that no ECF covers.
pub fn of_loose_folder(folder: &str) -> ProjectKind {
    if let Some(kind) = kind_by_folder(folder, false) {
        return kind;
    }
    let mut steps = folder.split('/');
    if steps.any(|step| is_one_of(step, &APPLICATION_FOLDERS)) {
        ProjectKind::Application
    } else {
        ProjectKind::Other
    }
}

/// The kind of the project whose ECF is `file`, at the path `ecf` from the root.
pub fn of_project(file: &EcfFile, ecf: &str, contents: &Contents) -> ProjectKind {
    let folder = paths::folder(ecf);
    let clusters = &contents.clusters;
    let has_only_tests = !clusters.is_empty() && clusters.iter().all(|it| it.is_for_tests);
    let may_be_library = !has_only_tests && is_built_as_library(file, folder, contents);
    if let Some(kind) = kind_by_folder(folder, may_be_library) {
        return kind;
    }
    if has_only_tests {
        return ProjectKind::Test;
    }
    if may_be_library && file.library_target().is_some() {
        return ProjectKind::Library;
    }
    let by_name = kind_in_name(paths::file_name(ecf)).or(kind_in_name(name_of(&file.root)));
    match by_name {
        Some(kind) => kind,
        None if may_be_library => ProjectKind::Library,
        None => ProjectKind::Application,
    }
}

/// Whether the ECF offers its classes to others, and is not there to run one of them.
fn is_built_as_library(file: &EcfFile, folder: &str, contents: &Contents) -> bool {
    let Some(library_target) = file.library_target() else {
        let is_only_target = file.targets().nth(1).is_none();
        let is_program = |target: &Element| {
            let is_for_trials = !is_only_target && kind_in_name(name_of(target)).is_some();
            root_class(file, target).is_some() && !is_for_trials
        };
        return !file.targets().any(is_program);
    };
    if let Some(root) = root_class(file, library_target) {
        // Authors often leave the root class that they try their library with.
        let is_among_libraries = folder
            .split('/')
            .any(|step| is_one_of(step, &LIBRARY_FOLDERS));
        return is_among_libraries || kind_in_name(root).is_some();
    }
    !runs_class_of_library_target(file, contents)
}

/// Gobo's programs have a library target, `all_classes`, that holds even the root class. The target
/// that runs it has the system's name.
fn runs_class_of_library_target(file: &EcfFile, contents: &Contents) -> bool {
    let has_root_class = file.targets().any(|it| root_class(file, it).is_some());
    if has_root_class && file.library_target().map(name_of) == Some("all_classes") {
        return true;
    }
    let main_target = file.target_named(name_of(&file.root));
    let Some(root) = main_target.and_then(|target| root_class(file, target)) else {
        return false;
    };
    let clusters = contents
        .clusters
        .iter()
        .filter(|it| is_in_library_target(it.target));
    let mut class_files = clusters.flat_map(|cluster| &cluster.classes);
    class_files.any(|class| {
        paths::without_extension(paths::file_name(&class.file.name)).eq_ignore_ascii_case(root)
    })
}

fn name_of(element: &Element) -> &str {
    element.attribute("name").unwrap_or_default()
}

fn is_in_library_target(target: EcfTarget) -> bool {
    let library_targets = target.system.file.library_targets().unwrap_or_default();
    library_targets
        .into_iter()
        .any(|it| target.system.target(it) == target)
}

/// The class that `target` starts with, unless it only compiles its classes.
fn root_class<'a>(file: &'a EcfFile, target: &'a Element) -> Option<&'a str> {
    let lineage = file.lineage(target);
    let root = lineage.iter().find_map(|it| it.child("root"))?;
    if file::is_set(root, "all_classes") {
        return None;
    }
    root.attribute("class")
        .filter(|class| !is_one_of(class, &IDLE_ROOTS))
}

/// What the classes of `cluster` are to a project of the kind `project`.
pub fn of_cluster(cluster: &Cluster, project: ProjectKind, graph: &EcfGraph) -> ProjectKind {
    if !matches!(project, ProjectKind::Library | ProjectKind::Application) {
        return project;
    }
    if cluster.is_for_tests {
        return ProjectKind::Test;
    }
    let target = cluster.target;
    let file = target.system.file;
    if is_in_library_target(target) {
        return project;
    }
    let name = name_of(target.element);
    let folder = paths::below(file.folder(), &cluster.folder).unwrap_or_default();
    if let Some(kind) = kind_in_name(name).or(kind_by_folder(&folder, true)) {
        return kind;
    }
    if project == ProjectKind::Application || file.library_target().is_none() {
        return project;
    }
    let root = root_class(file, target.element);
    match root.and_then(kind_in_name) {
        Some(kind) => kind,
        None if uses_testing_library(target, graph) => ProjectKind::Test,
        None if root.is_some() => ProjectKind::Application,
        None => ProjectKind::Other,
    }
}

fn uses_testing_library(target: EcfTarget, graph: &EcfGraph) -> bool {
    let edges = graph.edges_of(target);
    let mut names = edges
        .iter()
        .map(|it| paths::file_name(it.reference.location));
    names.any(|name| kind_in_name(name) == Some(ProjectKind::Test))
}

/// A recursive cluster takes in the tests and examples that are added below it later. `name` is the
/// path of the class file `path` below `cluster`.
pub fn of_nested_class(cluster: &Cluster, name: &str, path: &Path) -> Option<ProjectKind> {
    let file = cluster.target.system.file;
    // A new project's one cluster is the ECF's whole folder.
    if cluster.folder == file.folder()
        && let Some((top_folder, _)) = name.split_once('/')
        && let Some(kind) = kind_by_folder(top_folder, true)
    {
        return Some(kind);
    }
    let is_about_testing = kind_in_name(name_of(&file.root)) == Some(ProjectKind::Test);
    for step in paths::folder(name).split('/') {
        if is_one_of(step, &INNER_TEST_FOLDERS) && !is_about_testing {
            return Some(ProjectKind::Test);
        }
        if step.eq_ignore_ascii_case(INNER_EXAMPLE_FOLDER) {
            return Some(ProjectKind::Example);
        }
    }
    // Only the few files whose paths speak of tests are read.
    let may_be_test = !is_about_testing && kind_in_name(name) == Some(ProjectKind::Test);
    (may_be_test && is_test_set(path)).then_some(ProjectKind::Test)
}

/// A deferred test set is something that a library offers to its clients' tests.
fn is_test_set(path: &Path) -> bool {
    let class = eiffel::parse(text::read(path).unwrap_or_default());
    let mut parent_names =
        class
            .parents
            .iter()
            .filter_map(|parent| match class.types[parent.written_type].form {
                TypeForm::Named { name, .. } => Some(class.word(name).to_uppercase()),
                TypeForm::Anchored { .. } => None,
            });
    let names_test_set = |name: String| TEST_PARENT_ENDINGS.iter().any(|it| name.ends_with(it));
    !class.is_deferred && parent_names.any(names_test_set)
}

#[cfg(test)]
mod tests {
    use super::ProjectKind::{Example, Test};
    use super::kind_by_folder;

    #[test]
    fn the_outermost_folder_decides_unless_it_names_a_library() {
        for (folder, of_library, of_program) in [
            ("examples/test_values", Some(Example), Some(Example)),
            ("library/test/src", None, Some(Test)),
            ("library/test/example/one", Some(Example), Some(Example)),
            ("library/xml/Test/unit", Some(Test), Some(Test)),
            ("json_testing", None, Some(Test)),
            ("data_validation", None, None),
            ("compiler/validation", Some(Test), Some(Test)),
            ("docs/workbook", Some(Example), Some(Example)),
            ("src/contest/latest", None, None),
        ] {
            assert_eq!(kind_by_folder(folder, true), of_library, "{folder}");
            assert_eq!(kind_by_folder(folder, false), of_program, "{folder}");
        }
    }
}
