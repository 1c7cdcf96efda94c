//! The harness that the test binaries share: a repository in a temporary folder, and runs of the
//! real program in it.

// Each test binary uses a part of this.
#![allow(dead_code, unused_imports)]

mod files;
pub mod loaded;
pub mod page;
mod run;

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub use files::{Tree, differences, tree, without_state};
pub use run::Run;

/// A repository for one test. Every path that its methods take starts at `root`.
pub struct Repo {
    /// Deletes everything when it is dropped.
    _temporary: tempfile::TempDir,
    pub root: PathBuf,
}

impl Repo {
    /// An empty folder called `repo`. Its parent is temporary too, for what must lie outside the
    /// root.
    pub fn new() -> Self {
        let temporary = tempfile::tempdir().unwrap();
        let root = temporary.path().canonicalize().unwrap().join("repo");
        // On Windows the canonical form takes no `/` and no `..`, and git cannot work in it.
        let root = PathBuf::from(root.to_str().unwrap().trim_start_matches(r"\\?\"));
        fs::create_dir(&root).unwrap();
        Self {
            _temporary: temporary,
            root,
        }
    }

    /// A copy of `sample/`, without a config.
    pub fn sample() -> Self {
        let repo = Self::new();
        for (path, bytes) in tree(&Path::new(env!("CARGO_MANIFEST_DIR")).join("sample")) {
            repo.write(&path, bytes);
        }
        repo
    }

    /// One library, `lib.ecf`, with each class in `src/<its name>.e`.
    pub fn of_classes(classes: &[&str]) -> Self {
        let repo = Self::new();
        repo.library(
            "lib.ecf",
            r#"<cluster name="src" location="src" recursive="true"/>"#,
        );
        for text in classes {
            repo.class("src", text);
        }
        repo
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.root.join(path)
    }

    /// Writes a file, and makes its folders.
    pub fn write(&self, path: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), content).unwrap();
        self
    }

    /// Writes `el_eiffel.yaml`.
    pub fn config(&self, yaml: &str) -> &Self {
        self.write("el_eiffel.yaml", yaml)
    }

    /// Writes a class to the file in `folder` that has its name.
    pub fn class(&self, folder: &str, text: &str) -> &Self {
        let name = class_name(text).to_lowercase();
        self.write(&format!("{folder}/{name}.e"), text)
    }

    /// Writes a library's ECF with this in its target.
    pub fn library(&self, path: &str, target: &str) -> &Self {
        let name = Path::new(path).file_stem().unwrap().to_str().unwrap();
        let head =
            format!(r#"<system name="{name}" library_target="{name}"><target name="{name}">"#);
        self.write(
            path,
            format!("{head}<root all_classes=\"true\"/>\n{target}\n</target></system>"),
        )
    }

    /// Writes an application's ECF with this in its target.
    pub fn application(&self, path: &str, target: &str) -> &Self {
        let head = r#"<system name="app"><target name="app"><root class="APP"/>"#;
        self.write(path, format!("{head}\n{target}\n</target></system>"))
    }

    /// Replaces the first `old` in a file, which must have one.
    #[track_caller]
    pub fn edit(&self, path: &str, old: &str, new: &str) -> &Self {
        let text = self.read(path);
        assert!(text.contains(old), "{path} lacks `{old}`");
        self.write(path, text.replacen(old, new, 1))
    }

    /// Deletes a file, or a folder with all that is in it.
    pub fn remove(&self, path: &str) -> &Self {
        let path = self.path(path);
        if path.is_dir() {
            fs::remove_dir_all(path).unwrap();
        } else {
            fs::remove_file(path).unwrap();
        }
        self
    }

    pub fn has(&self, path: &str) -> bool {
        self.path(path).exists()
    }

    #[track_caller]
    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap_or_else(|cause| panic!("{path}: {cause}"))
    }

    /// The files below `folder`, the tool's own state included.
    pub fn tree(&self, folder: &str) -> Tree {
        tree(&self.path(folder))
    }

    /// The program, to be run in the root with no terminal, and no variable but `HOME`.
    pub fn command(&self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_el_eiffel"));
        command
            .args(arguments)
            .current_dir(&self.root)
            .stdin(Stdio::null());
        command
            .env_clear()
            .envs(needed_by_windows())
            .env("HOME", self.root.parent().unwrap());
        command
    }

    /// Runs git in the root, which must succeed. `line` holds its arguments.
    #[track_caller]
    pub fn git(&self, line: &str) -> &Self {
        let mut git = Command::new("git");
        git.args(line.split_whitespace()).current_dir(&self.root);
        git.env_clear()
            .envs(needed_by_windows())
            .env("PATH", std::env::var_os("PATH").unwrap());
        Run::of(&mut git).exits(0);
        self
    }

    /// Commits everything under this tag. The first commit makes the root a checkout.
    #[track_caller]
    pub fn commit(&self, tag: &str) -> &Self {
        self.git("init -q").git("add -A");
        self.git("-c user.name=A -c user.email=a@example.org commit -q -m Change");
        self.git(&format!("tag {tag}"))
    }

    /// Runs the program to its end. `line` holds its arguments, with spaces between them.
    pub fn run(&self, line: &str) -> Run {
        self.run_with(&[], line)
    }

    /// Like [`Self::run`], with these environment variables set.
    pub fn run_with(&self, environment: &[(&str, &str)], line: &str) -> Run {
        Run::of(
            self.command(line.split_whitespace())
                .envs(environment.iter().copied()),
        )
    }

    /// Publishes to `site/`, which must succeed.
    #[track_caller]
    pub fn publish(&self) -> Run {
        self.run("publish").exits(0)
    }
}

/// Without these, a program on Windows finds no sockets, no temporary folder and no git.
fn needed_by_windows() -> impl Iterator<Item = (&'static str, std::ffi::OsString)> {
    ["SystemRoot", "TEMP", "TMP", "PATH"]
        .into_iter()
        .filter(|_| cfg!(windows))
        .filter_map(|name| Some((name, std::env::var_os(name)?)))
}

/// The name of the class in `text`: the first word after a `class` that has no lowercase letter.
/// That passes over a note such as "this class is new".
fn class_name(text: &str) -> &str {
    let words: Vec<&str> = text
        .split(|c: char| !c.is_alphanumeric() && c != '_')
        .filter(|word| !word.is_empty())
        .collect();
    for pair in words.windows(2) {
        if let ["class", name] = pair
            && !name.contains(char::is_lowercase)
        {
            return name;
        }
    }
    panic!("no class name in: {text}");
}
