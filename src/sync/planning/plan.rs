//! What to do, and in which order, to turn what the server holds into the site. No I/O happens
//! here.

use std::collections::{BTreeMap, BTreeSet};

use crate::output::manifest::{Digest, Manifest};
use crate::support::paths::{self, folders_above};
use crate::sync::manifest::{ServerFile, ServerManifest};
use crate::sync::names;

/// What a [survey](super::survey) found on the server, beyond what the manifest says.
#[derive(Debug, Default)]
pub struct Survey {
    pub absent_folders: BTreeSet<String>,
    /// Temporary files and folders that an interrupted run left.
    pub stray_files: BTreeSet<String>,
    pub stray_folders: BTreeSet<String>,
    /// The paths of other people's files that are in the site's way, and the hidden name that each
    /// is to get.
    pub kept: BTreeMap<String, String>,
}

/// A file to upload.
#[derive(Debug)]
pub struct Put {
    pub path: String,
    pub digest: Digest,
    /// A file to be deleted has this path in another letter case. On a server that ignores case the
    /// two are one file, so it is uploaded once more after the deletions.
    pub has_case_clash: bool,
}

/// A folder that the server lacks, and the files directly in it.
#[derive(Debug)]
pub struct NewFolder {
    pub path: String,
    pub files: Vec<Put>,
    /// The temporary name under which it is filled.
    pub stage: String,
    /// Whether an interrupted run began to fill it with the same files.
    pub is_begun: bool,
}

/// Files to delete, and the folders that go with them.
#[derive(Debug, Default)]
pub struct Removal {
    pub files: Vec<String>,
    /// Paths that an interrupted run announced, and where it put nothing. Only their entries go.
    pub unused: Vec<String>,
    /// Those that the site no longer needs.
    pub folders: Vec<String>,
}

/// The work of one sync. It is done in the order of the fields, so that a link goes up after its
/// target.
#[derive(Debug, Default)]
pub struct Plan {
    pub stray_files: Vec<String>,
    pub stray_folders: Vec<String>,
    /// Files where the site needs a folder, and folders where it needs a file. These alone cannot
    /// wait for the end.
    pub obstacles: Removal,
    /// As in [`Survey`]. Each file is moved just before its path is taken.
    pub kept: BTreeMap<String, String>,
    pub assets: Vec<Put>,
    pub new_folders: Vec<NewFolder>,
    pub new_pages: Vec<Put>,
    /// The pages that readers already reach.
    pub live_pages: Vec<Put>,
    pub obsolete: Removal,
}

impl Plan {
    pub fn new(manifest: &ServerManifest, site: &Manifest, findings: Survey) -> Self {
        let mut plan = Self {
            kept: findings.kept,
            ..Self::default()
        };
        plan.add_removals(manifest, site);
        let files_of_new_folders = plan.add_uploads(manifest, site, &findings.absent_folders);

        let mut stray_folders = findings.stray_folders;
        for (path, files) in files_of_new_folders {
            let stage = names::temporary(&path, digest_of_all(&files));
            let is_begun = stray_folders.remove(&stage);
            plan.new_folders.push(NewFolder {
                path,
                files,
                stage,
                is_begun,
            });
        }
        plan.stray_files = Vec::from_iter(findings.stray_files);
        plan.stray_folders = Vec::from_iter(stray_folders);
        plan
    }

    /// Sorts the listed files that the site no longer has into obstacles and obsolete ones.
    fn add_removals(&mut self, manifest: &ServerManifest, site: &Manifest) {
        let site_folders = folders_of(site.files.keys());
        for (path, entry) in &manifest.files {
            if site.files.contains_key(path) {
                continue;
            }
            let is_obstacle = site_folders.contains(path.as_str())
                || folders_above(path).any(|folder| site.files.contains_key(folder));
            let removal = if is_obstacle {
                &mut self.obstacles
            } else {
                &mut self.obsolete
            };
            if entry.is_ours() {
                removal.files.push(path.clone());
            } else {
                removal.unused.push(path.clone());
            }
        }
        for removal in [&mut self.obstacles, &mut self.obsolete] {
            let touched = folders_of(removal.paths());
            removal.folders = touched
                .difference(&site_folders)
                .map(|&folder| folder.to_owned())
                .collect();
        }
    }

    /// Sorts the files that the server may lack by their turn. Returns, by folder, those that go
    /// into absent folders.
    fn add_uploads(
        &mut self,
        manifest: &ServerManifest,
        site: &Manifest,
        absent_folders: &BTreeSet<String>,
    ) -> BTreeMap<String, Vec<Put>> {
        let mut new_folders = BTreeMap::<String, Vec<Put>>::new();
        for folder in folders_of(site.files.keys()) {
            if absent_folders.contains(folder) {
                new_folders.insert(folder.to_owned(), Vec::new());
            }
        }
        let doomed: BTreeSet<String> = self.deletions().map(|path| path.to_lowercase()).collect();
        for (path, &digest) in &site.files {
            let has_case_clash = doomed.contains(&path.to_lowercase());
            if manifest.files.get(path) == Some(&ServerFile::stored(digest)) && !has_case_clash {
                continue;
            }
            let is_live =
                path == "index.html" || manifest.owns(path) || self.kept.contains_key(path);
            let group = match new_folders.get_mut(paths::folder(path)) {
                Some(files) => files,
                None if !paths::has_extension(path, &["html", "htm"]) => &mut self.assets,
                None if is_live => &mut self.live_pages,
                None => &mut self.new_pages,
            };
            group.push(Put {
                path: path.clone(),
                digest,
                has_case_clash,
            });
        }
        new_folders
    }

    pub fn uploads(&self) -> impl Iterator<Item = &Put> {
        let in_new_folders = self.new_folders.iter().flat_map(|folder| &folder.files);
        self.assets
            .iter()
            .chain(in_new_folders)
            .chain(&self.new_pages)
            .chain(&self.live_pages)
    }

    pub fn bytes_to_upload(&self) -> u64 {
        self.uploads()
            .map(|put| put.digest.length)
            .fold(0, u64::saturating_add)
    }

    pub fn deletions(&self) -> impl Iterator<Item = &String> {
        self.obstacles.files.iter().chain(&self.obsolete.files)
    }

    /// The plan as `--dry-run` prints it.
    pub fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for path in &self.obstacles.files {
            lines.push(format!("delete {path}"));
        }
        for (path, hidden) in &self.kept {
            lines.push(format!("keep {path} as {hidden}"));
        }
        for put in self.uploads() {
            lines.push(format!("upload {}", put.path));
        }
        for path in &self.obsolete.files {
            lines.push(format!("delete {path}"));
        }
        lines
    }
}

impl Removal {
    /// All the paths whose entries go.
    pub fn paths(&self) -> impl Iterator<Item = &String> {
        self.files.iter().chain(&self.unused)
    }
}

/// A digest that changes with the name or the content of any of `files`.
fn digest_of_all(files: &[Put]) -> Digest {
    let lines: Vec<String> = files
        .iter()
        .map(|put| format!("{} {} {}", put.digest.crc, put.digest.length, put.path))
        .collect();
    Digest::of(lines.join("\n").as_bytes())
}

/// Every folder that leads to one of `paths`.
pub fn folders_of<'a>(paths: impl Iterator<Item = &'a String>) -> BTreeSet<&'a str> {
    paths.flat_map(|path| folders_above(path)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn site(files: &[(&str, &str)]) -> Manifest {
        let mut site = Manifest::default();
        for (path, text) in files {
            site.files
                .insert((*path).to_owned(), Digest::of(text.as_bytes()));
        }
        site
    }

    fn stored(files: &[(&str, &str)]) -> ServerManifest {
        let mut manifest = ServerManifest::default();
        for (path, digest) in site(files).files {
            manifest.files.insert(path, ServerFile::stored(digest));
        }
        manifest
    }

    fn lacking(folder: &str) -> Survey {
        Survey {
            absent_folders: BTreeSet::from([folder.to_owned()]),
            ..Survey::default()
        }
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
        let plan = Plan::new(&before, &after, lacking("new"));
        assert_eq!(
            plan.lines(),
            [
                "upload z.css",
                "upload new/c.html",
                "upload a.html",
                "upload index.html",
                "delete gone/b.html"
            ]
        );
        assert_eq!(plan.new_folders[0].path, "new");
        assert_eq!(plan.obsolete.folders, ["gone"]);
    }

    #[test]
    fn what_stands_in_the_way_goes_first() {
        let before = stored(&[("a", "1"), ("b/c", "1")]);
        let plan = Plan::new(&before, &site(&[("a/d", "1"), ("b", "1")]), lacking("a"));
        assert_eq!(
            plan.lines(),
            ["delete a", "delete b/c", "upload b", "upload a/d"]
        );
        assert_eq!(plan.obstacles.folders, ["b"]);
    }

    #[test]
    fn a_file_in_doubt_is_uploaded_even_when_the_site_went_back() {
        let mut manifest = stored(&[("a.html", "old")]);
        manifest.announce("a.html", Digest::of(b"new"));
        let plan = Plan::new(&manifest, &site(&[("a.html", "old")]), Survey::default());
        assert_eq!(plan.lines(), ["upload a.html"]);
    }

    #[test]
    fn an_unchanged_file_is_restored_when_its_name_in_another_case_is_deleted() {
        let before = stored(&[("A.html", "1"), ("a.html", "1")]);
        let plan = Plan::new(&before, &site(&[("a.html", "1")]), Survey::default());
        assert_eq!(plan.lines(), ["upload a.html", "delete A.html"]);
        assert!(plan.uploads().all(|put| put.has_case_clash));
    }

    #[test]
    fn a_half_filled_folder_is_taken_over_only_for_the_same_files() {
        let plan_for = |text: &str, stray_folders| {
            let findings = Survey {
                stray_folders,
                ..lacking("new")
            };
            Plan::new(
                &ServerManifest::default(),
                &site(&[("new/a.html", text)]),
                findings,
            )
        };
        let stage = plan_for("1", BTreeSet::new()).new_folders.remove(0).stage;

        let same = plan_for("1", BTreeSet::from([stage.clone()]));
        assert!(same.new_folders[0].is_begun && same.stray_folders.is_empty());
        let edited = plan_for("2", BTreeSet::from([stage.clone()]));
        assert!(!edited.new_folders[0].is_begun);
        assert_eq!(edited.stray_folders, [stage]);
    }
}
