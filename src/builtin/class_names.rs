//! The table of the names of EiffelStudio's classes, and where each is documented on the web.
//!
//! A line is an `ise_path`, a tab, and the names of its classes with spaces between them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use walkdir::WalkDir;

use crate::support::paths;

/// The table's path in the tree.
pub const FILE: &str = "tables/class_names.tsv";

/// Classes under these folders are no part of a library's interface.
const NOT_LIBRARY: [&str; 10] = [
    "test", "tests", "example", "examples", "samples", "demo", "tool", "doc", "docs", "EIFGENs",
];

/// What examples call their root classes and windows.
const PROGRAM_NAMES: [&str; 5] = ["APPLICATION", "MAIN", "MAIN_WINDOW", "ROOT_CLASS", "TEST"];

/// Where two classes have one name, it means the one whose library comes first here.
const MAIN_LIBRARIES: [&str; 9] = [
    "base", "time", "net", "thread", "vision2", "wel", "testing", "process", "store",
];

/// The folders of `$ISE_LIBRARY` that hold libraries, from the most used.
const TOP_FOLDERS: [&str; 3] = ["library", "contrib", "unstable"];

#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub struct ClassName<'a> {
    /// In upper case.
    pub name: &'a str,
    /// As [`ise_path`] gives it.
    pub ise_path: &'a str,
}

impl ClassName<'_> {
    /// Whether it is only one of a library's tests or examples. The table has no folders for the
    /// main libraries, so there the name has to tell.
    pub fn is_test_or_example(&self) -> bool {
        // `testing` is the name of one library, and of the tests inside the others.
        let folder = self.ise_path.replacen("library/testing", "library", 1);
        let mut steps = folder.split('/');
        PROGRAM_NAMES.contains(&self.name)
            || steps.any(|step| step == "testing" || NOT_LIBRARY.contains(&step))
    }
}

/// The part of a class file's tree path that its web address is made from.
///
/// That is `library/<name>` for one of EiffelStudio's main libraries, which eiffel.org documents
/// under `<name>`. Under `contrib/` and `unstable/` it is the class's own folder, because those
/// are linked to their source. It is `None` anywhere else.
pub fn ise_path(class_file: &str) -> Option<&str> {
    let (top, below_top) = class_file.split_once('/')?;
    let (second_step, _) = below_top.split_once('/')?;
    match top {
        "library" => Some(&class_file[..top.len() + "/".len() + second_step.len()]),
        "contrib" | "unstable" => Some(paths::folder(class_file)),
        _ => None,
    }
}

/// Whether the file at this tree path belongs to a library, and not to its tests or examples.
pub fn is_part_of_library(file: &str) -> bool {
    let steps: Vec<_> = paths::folder(file).split('/').collect();
    let [top, second, inner @ ..] = steps.as_slice() else {
        return false;
    };
    // `testing` is the name of one library, and of the tests inside the others.
    let is_test = *top == "library" && *second != "testing" && inner.contains(&"testing");
    let is_aside = inner.iter().any(|step| NOT_LIBRARY.contains(step));
    TOP_FOLDERS.contains(top) && *second != "examples" && !is_test && !is_aside
}

/// The name of the class that a file holds by convention: `LIST` for `a/list.e`.
pub fn name_of_file(path: &str) -> String {
    paths::without_extension(paths::file_name(path)).to_uppercase()
}

pub fn parse(table: &str) -> impl Iterator<Item = ClassName<'_>> {
    let rows = table.lines().filter_map(|line| line.split_once('\t'));
    rows.flat_map(|(ise_path, names)| {
        names
            .split(' ')
            .map(move |name| ClassName { name, ise_path })
    })
}

/// The table for an EiffelStudio on the disk.
pub fn table_of_installation(folder: &Path) -> String {
    let mut class_files = Vec::new();
    for top_folder in TOP_FOLDERS {
        let entries = WalkDir::new(folder.join(top_folder)).into_iter().flatten();
        let tree_paths = entries.filter_map(|entry| paths::below(folder, entry.path()));
        class_files.extend(tree_paths.filter(|path| paths::has_extension(path, &["e"])));
    }
    table(class_files.iter().map(String::as_str).collect())
}

/// The table for the class files at these tree paths.
pub fn table(mut class_files: Vec<&str>) -> String {
    class_files.sort_by_cached_key(|file| Precedence::of(file));
    let mut taken = BTreeSet::new();
    let mut rows: BTreeMap<&str, BTreeSet<String>> = BTreeMap::new();
    for file in class_files {
        let name = name_of_file(file);
        let is_identifier = name.chars().all(|it| it.is_alphanumeric() || it == '_');
        if let Some(ise_path) = ise_path(file)
            && is_identifier
            && !taken.contains(&name)
        {
            taken.insert(name.clone());
            rows.entry(ise_path).or_default().insert(name);
        }
    }

    let mut table = String::new();
    for (ise_path, names) in rows {
        let names = Vec::from_iter(names).join(" ");
        table.push_str(&format!("{ise_path}\t{names}\n"));
    }
    table
}

/// Which of the classes of one name the name means. Fields compare in order, and the least wins.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Precedence<'a> {
    is_outside_libraries: bool,
    top_folder: usize,
    is_obsolete: bool,
    library: usize,
    steps: Vec<&'a str>,
}

impl<'a> Precedence<'a> {
    fn of(file: &'a str) -> Self {
        let steps: Vec<_> = file.split('/').collect();
        Self {
            is_outside_libraries: !is_part_of_library(file),
            top_folder: rank_in(&TOP_FOLDERS, steps.first()),
            is_obsolete: steps.contains(&"obsolete"),
            library: rank_in(&MAIN_LIBRARIES, steps.get(1)),
            steps,
        }
    }
}

/// The index of `step` in `list`, or one past the end if it is not there.
fn rank_in(list: &[&str], step: Option<&&str>) -> usize {
    let index = list.iter().position(|item| Some(item) == step);
    index.unwrap_or(list.len())
}
