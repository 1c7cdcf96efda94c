//! Asks git about a checkout. Its plumbing only reads: it runs no hook or filter, and fetches nothing.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Command, Output, Stdio};
use std::thread;

use crate::support::diagnostic::Diagnostic;

/// A hook that starts this program sets these for its own repository.
const VARIABLES_OF_A_HOOK: [&str; 3] = ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"];

pub struct Git<'a> {
    pub checkout: &'a Path,
}

/// One line of a commit's tree.
pub struct TreeEntry {
    pub kind: EntryKind,
    pub object: String,
    /// From the top of the checkout.
    pub path: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EntryKind {
    Folder,
    File,
    Symlink,
    Submodule,
}

impl Git<'_> {
    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new("git");
        command.arg("-C").arg(self.checkout);
        // A partial clone would fetch what it lacks. The variable needs git 2.44, and the empty
        // list of protocols stops the older ones.
        command.env("GIT_NO_LAZY_FETCH", "1");
        command.env("GIT_ALLOW_PROTOCOL", "");
        command.args(["-c", "core.fsmonitor=false"]).args(arguments);
        for variable in VARIABLES_OF_A_HOOK {
            command.env_remove(variable);
        }
        command.stdin(Stdio::null());
        command
    }

    fn output(&self, arguments: &[&str]) -> Result<Output, Diagnostic> {
        self.command(arguments).output().map_err(cannot_run)
    }

    fn answer(&self, arguments: &[&str]) -> Result<String, Diagnostic> {
        let output = self.output(arguments)?;
        if !output.status.success() {
            let complaint = String::from_utf8_lossy(&output.stderr);
            let words: Vec<&str> = complaint.split_whitespace().collect();
            let message = format!("git cannot read this checkout: {}", words.join(" "));
            return Err(Diagnostic::error(message).in_file(self.checkout));
        }
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    }

    /// The commit that `revision` names, if the checkout has it.
    pub fn commit(&self, revision: &str) -> Result<Option<String>, Diagnostic> {
        if revision.starts_with(['-', '^']) {
            return Ok(None);
        }
        let commit = format!("{revision}^{{commit}}");
        let output = self.output(&["rev-parse", "--verify", "--quiet", &commit])?;
        let id = String::from_utf8_lossy(&output.stdout).trim().to_owned();
        Ok(output.status.success().then_some(id))
    }

    pub fn is_shallow(&self) -> Result<bool, Diagnostic> {
        let answer = self.answer(&["rev-parse", "--is-shallow-repository"])?;
        Ok(answer.trim() == "true")
    }

    /// The names of the branches and tags, with those of the remotes.
    pub fn names(&self) -> Result<Vec<String>, Diagnostic> {
        let list = self.answer(&["for-each-ref", "--format=%(refname:short)"])?;
        Ok(list.lines().map(str::to_owned).collect())
    }

    /// A folder comes before what is in it.
    pub fn tree(&self, commit: &str) -> Result<Vec<TreeEntry>, Diagnostic> {
        let list = self.answer(&["ls-tree", "-r", "-t", "-z", "--full-tree", commit])?;
        Ok(list.split('\0').filter_map(TreeEntry::parse).collect())
    }

    /// Passes each entry to `take` with its content, or with `None` if the clone lacks that.
    pub fn read(
        &self,
        entries: &[&TreeEntry],
        mut take: impl FnMut(&TreeEntry, Option<&[u8]>) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let mut command = self.command(&["cat-file", "--batch", "--buffer"]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut git = command.stderr(Stdio::null()).spawn().map_err(cannot_run)?;
        let (Some(mut requests), Some(answers)) = (git.stdin.take(), git.stdout.take()) else {
            return Err(cannot_run(io::ErrorKind::BrokenPipe.into()));
        };
        let list: String = entries.iter().flat_map(|it| [&it.object, "\n"]).collect();
        let outcome = thread::scope(|scope| {
            // Git answers while it is still being asked, so one thread cannot do both. A write
            // that fails shows as an answer that is missing.
            scope.spawn(move || requests.write_all(list.as_bytes()));
            let mut answers = BufReader::new(answers);
            entries
                .iter()
                .try_for_each(|entry| take(entry, next_object(&mut answers).as_deref()))
        });
        git.wait().map_err(cannot_run)?;
        outcome
    }
}

impl TreeEntry {
    /// `100644 blob 5f3a…\tlib/stack.e`.
    fn parse(line: &str) -> Option<Self> {
        let (fields, path) = line.split_once('\t')?;
        let (mode, _) = fields.split_once(' ')?;
        let (_, object) = fields.rsplit_once(' ')?;
        let kind = match mode {
            "040000" => EntryKind::Folder,
            "120000" => EntryKind::Symlink,
            "160000" => EntryKind::Submodule,
            _ => EntryKind::File,
        };
        Some(Self {
            kind,
            object: object.to_owned(),
            path: path.to_owned(),
        })
    }
}

/// An answer is `<id> blob <size>`, the content and a line break, or else `<id> missing`.
fn next_object(answers: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut header = String::new();
    answers.read_line(&mut header).ok()?;
    let size: u64 = header.split_whitespace().nth(2)?.parse().ok()?;
    let mut content = Vec::new();
    let length = answers.take(size + 1).read_to_end(&mut content).ok()?;
    content.pop();
    (length as u64 == size + 1).then_some(content)
}

fn cannot_run(cause: io::Error) -> Diagnostic {
    let message = format!("cannot run git: {cause}; install it, or compare with a folder");
    Diagnostic::error(message)
}
