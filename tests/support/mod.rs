//! The harness that the test binaries share: a repository in a temporary folder, and runs of the real program in it.

// Each test binary uses a part of this.
#![allow(dead_code)]

pub mod page;

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use walkdir::WalkDir;

/// The bytes of each file below a folder, by `/`-separated path.
pub type Tree = BTreeMap<String, Vec<u8>>;

pub struct Repo {
    _temporary: tempfile::TempDir,
    pub root: PathBuf,
}

impl Repo {
    /// An empty folder called `repo`. Its parent is temporary too, for what must lie outside the root.
    pub fn new() -> Self {
        let temporary = tempfile::tempdir().unwrap();
        let root = temporary.path().canonicalize().unwrap().join("repo");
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
        classes.iter().for_each(|text| _ = repo.class("src", text));
        repo
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.root.join(path)
    }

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
        let mut words = text
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .filter(|word| !word.is_empty());
        let is_name = |word: &str| word.chars().all(|c| !c.is_lowercase());
        let name = std::iter::from_fn(|| words.find(|word| *word == "class").and(words.next()))
            .find(|it| is_name(it));
        self.write(
            &format!("{folder}/{}.e", name.unwrap().to_lowercase()),
            text,
        )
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
        self.write(
            path,
            format!("<system name=\"app\"><target name=\"app\"><root class=\"APP\"/>\n{target}\n</target></system>"),
        )
    }

    #[track_caller]
    pub fn edit(&self, path: &str, old: &str, new: &str) -> &Self {
        let text = self.read(path);
        assert!(text.contains(old), "{path} lacks `{old}`");
        self.write(path, text.replacen(old, new, 1))
    }

    pub fn remove(&self, path: &str) -> &Self {
        let path = self.path(path);
        if path.is_dir() {
            fs::remove_dir_all(path)
        } else {
            fs::remove_file(path)
        }
        .unwrap();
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

    /// The program, to be run in the root with no terminal and an environment that holds only `HOME`.
    pub fn command(&self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_el_eiffel"));
        command
            .args(arguments)
            .current_dir(&self.root)
            .stdin(Stdio::null());
        command.env_clear().env("HOME", self.root.parent().unwrap());
        command
    }

    /// `line` is split at spaces.
    pub fn run(&self, line: &str) -> Run {
        self.run_with(&[], line)
    }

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

pub fn tree(folder: &Path) -> Tree {
    let files = WalkDir::new(folder)
        .into_iter()
        .flatten()
        .filter(|entry| entry.file_type().is_file());
    let name = |path: &Path| {
        path.strip_prefix(folder)
            .unwrap()
            .to_string_lossy()
            .replace('\\', "/")
    };
    files
        .map(|file| (name(file.path()), fs::read(file.path()).unwrap()))
        .collect()
}

/// The paths that are in one tree only, or differ.
pub fn differences(a: &Tree, b: &Tree) -> Vec<String> {
    let paths: std::collections::BTreeSet<_> = a.keys().chain(b.keys()).collect();
    paths
        .into_iter()
        .filter(|path| a.get(*path) != b.get(*path))
        .cloned()
        .collect()
}

pub fn without_state(mut tree: Tree) -> Tree {
    tree.retain(|path, _| !path.starts_with(".el_eiffel."));
    tree
}

#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self {
            code: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(
            self.code,
            Some(code),
            "\nstdout: {}\nstderr: {}",
            self.stdout,
            self.stderr
        );
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(
            self.stdout.contains(text),
            "stdout lacks `{text}`:\n{}",
            self.stdout
        );
        self
    }

    #[track_caller]
    pub fn reports(self, text: &str) -> Self {
        assert!(
            self.stderr.contains(text),
            "stderr lacks `{text}`:\n{}",
            self.stderr
        );
        self
    }

    /// No warning and no error.
    #[track_caller]
    pub fn quietly(self) -> Self {
        assert!(
            self.stderr.lines().all(|line| line.contains("note: ")),
            "stderr:\n{}",
            self.stderr
        );
        self
    }
}
