//! What to do, and in which order, to turn what the ledger lists into the site. No I/O happens here.

use std::collections::BTreeSet;

use super::ledger::{Entry, Ledger, State, temporary_path};
use super::remote::folders_above;
use crate::output::manifest::{Digest, Manifest};
use crate::support::paths;

/// A file to upload.
#[derive(Debug)]
pub struct Put {
    pub path: String,
    pub digest: Digest,
    /// A file to be deleted has this path in another letter case. On a server that ignores case the two are one file,
    /// so it is uploaded once more after the deletions.
    pub has_twin: bool,
}

/// Files to delete, and the folders that go with them.
#[derive(Debug, Default)]
pub struct Removal {
    pub files: Vec<(String, Entry)>,
    /// Those that the site no longer needs, outermost first.
    pub folders: Vec<String>,
}

/// The work of one sync. It is done in the order of the fields.
#[derive(Debug, Default)]
pub struct Plan {
    /// Temporary files that an interrupted run may have left, and that no upload of this run will reuse.
    pub strays: Vec<String>,
    /// Files where the site needs a folder, and folders where it needs a file. These alone cannot wait for the end.
    pub obstacles: Removal,
    pub new_folders: Vec<String>,
    /// Assets, then new pages, then the pages that readers already reach: a link goes up after its target.
    pub waves: [Vec<Put>; 3],
    pub obsolete: Removal,
}

impl Plan {
    pub fn new(ledger: &Ledger, site: &Manifest) -> Self {
        let mut plan = Self {
            strays: strays(ledger, site),
            ..Self::default()
        };
        plan.add_removals(ledger, site);
        plan.add_uploads(ledger, site);

        let stored = ledger
            .files
            .iter()
            .filter(|(_, entry)| entry.state == State::Stored);
        let present = folders_of(stored.map(|(path, _)| path));
        let needed = folders_of(plan.uploads().map(|put| &put.path));
        plan.new_folders = needed
            .difference(&present)
            .map(|&folder| folder.to_owned())
            .collect();
        plan
    }

    /// Sorts the listed files that the site no longer has into obstacles and obsolete ones.
    fn add_removals(&mut self, ledger: &Ledger, site: &Manifest) {
        let site_folders = folders_of(site.files.keys());
        for (path, &entry) in ledger
            .files
            .iter()
            .filter(|(path, _)| !site.files.contains_key(*path))
        {
            let is_obstacle = site_folders.contains(path.as_str())
                || folders_above(path).any(|folder| site.files.contains_key(folder));
            let removal = if is_obstacle {
                &mut self.obstacles
            } else {
                &mut self.obsolete
            };
            removal.files.push((path.clone(), entry));
        }
        for removal in [&mut self.obstacles, &mut self.obsolete] {
            let touched = folders_of(removal.files.iter().map(|(path, _)| path));
            removal.folders = touched
                .difference(&site_folders)
                .map(|&folder| folder.to_owned())
                .collect();
        }
    }

    /// Sorts the files that the server may lack into the waves.
    fn add_uploads(&mut self, ledger: &Ledger, site: &Manifest) {
        let doomed: BTreeSet<String> = self
            .deletions()
            .map(|(path, _)| path.to_lowercase())
            .collect();
        for (path, &digest) in &site.files {
            let entry = ledger.files.get(path);
            let has_twin = doomed.contains(&path.to_lowercase());
            if entry == Some(&Entry::stored(digest)) && !has_twin {
                continue;
            }
            let is_reachable =
                path == "index.html" || entry.is_some_and(|entry| entry.state != State::Adding);
            let [assets, new_pages, reachable_pages] = &mut self.waves;
            let wave = match (paths::has_extension(path, &["html", "htm"]), is_reachable) {
                (false, _) => assets,
                (true, false) => new_pages,
                (true, true) => reachable_pages,
            };
            wave.push(Put {
                path: path.clone(),
                digest,
                has_twin,
            });
        }
    }

    pub fn uploads(&self) -> impl Iterator<Item = &Put> {
        self.waves.iter().flatten()
    }

    pub fn deletions(&self) -> impl Iterator<Item = &(String, Entry)> {
        self.obstacles.files.iter().chain(&self.obsolete.files)
    }

    pub fn is_empty(&self) -> bool {
        self.uploads().next().is_none() && self.deletions().next().is_none()
    }

    /// The plan as `--dry-run` prints it.
    pub fn lines(&self) -> impl Iterator<Item = String> {
        let mut lines = Vec::new();
        for (path, _) in &self.obstacles.files {
            lines.push(format!("delete {path}"));
        }
        for put in self.uploads() {
            lines.push(format!("upload {}", put.path));
        }
        for (path, _) in &self.obsolete.files {
            lines.push(format!("delete {path}"));
        }
        lines.into_iter()
    }
}

/// The temporary names of the uploads that an interrupted run announced, and that this run does not repeat.
fn strays(ledger: &Ledger, site: &Manifest) -> Vec<String> {
    let mut strays = Vec::new();
    for (path, entry) in &ledger.files {
        let is_repeated = site.files.get(path) == Some(&entry.digest);
        if entry.state != State::Stored && !is_repeated {
            strays.push(temporary_path(path, entry.digest));
        }
    }
    strays
}

fn folders_of<'a>(paths: impl Iterator<Item = &'a String>) -> BTreeSet<&'a str> {
    paths.flat_map(|path| folders_above(path)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn site(files: &[(&str, &str)]) -> Manifest {
        Manifest {
            files: files
                .iter()
                .map(|&(path, text)| (path.to_owned(), Digest::of(text.as_bytes())))
                .collect(),
        }
    }

    fn stored(files: &[(&str, &str)]) -> Ledger {
        Ledger {
            files: site(files)
                .files
                .into_iter()
                .map(|(path, digest)| (path, Entry::stored(digest)))
                .collect(),
        }
    }

    fn lines(plan: &Plan) -> Vec<String> {
        plan.lines().collect()
    }

    #[test]
    fn targets_go_up_before_their_links_and_deletions_come_last() {
        let before = stored(&[("a.html", "1"), ("gone/b.html", "1"), ("same.html", "1")]);
        let after = site(&[
            ("a.html", "2"),
            ("index.html", "1"),
            ("new/c.html", "1"),
            ("same.html", "1"),
            ("z.css", "1"),
        ]);
        let plan = Plan::new(&before, &after);
        assert_eq!(
            lines(&plan),
            [
                "upload z.css",
                "upload new/c.html",
                "upload a.html",
                "upload index.html",
                "delete gone/b.html"
            ]
        );
        assert_eq!(
            (plan.new_folders, plan.obsolete.folders),
            (vec!["new".to_owned()], vec!["gone".to_owned()])
        );
    }

    #[test]
    fn what_stands_in_the_way_goes_first() {
        let plan = Plan::new(
            &stored(&[("a", "1"), ("b/c", "1")]),
            &site(&[("a/d", "1"), ("b", "1")]),
        );
        assert_eq!(
            lines(&plan),
            ["delete a", "delete b/c", "upload a/d", "upload b"]
        );
        assert_eq!(plan.obstacles.folders, ["b"]);
    }

    #[test]
    fn a_file_in_doubt_is_uploaded_even_when_the_site_went_back() {
        let mut ledger = stored(&[("a.html", "old")]);
        ledger.announce("a.html", Digest::of(b"new"));
        let plan = Plan::new(&ledger, &site(&[("a.html", "old")]));
        assert_eq!(lines(&plan), ["upload a.html"]);
        assert_eq!(plan.strays, [temporary_path("a.html", Digest::of(b"new"))]);
    }

    #[test]
    fn an_unchanged_file_is_restored_when_its_twin_is_deleted() {
        let plan = Plan::new(
            &stored(&[("A.html", "1"), ("a.html", "1")]),
            &site(&[("a.html", "1")]),
        );
        assert_eq!(lines(&plan), ["upload a.html", "delete A.html"]);
        assert!(plan.uploads().all(|put| put.has_twin));
    }
}
