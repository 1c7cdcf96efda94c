//! Tests of whole repositories of guides: their order, ids, links and warnings.

use std::fs;
use std::path::PathBuf;

use proptest::prelude::*;
use tempfile::TempDir;

use super::*;
use crate::config::{self, Request};
use crate::markup::testing::{assert_sound, render};
use crate::support::damaged_text;

const NO_FINDINGS: [&str; 0] = [];

/// A repository whose root is one folder down, so that there is an outside.
struct GuideFixture {
    root: PathBuf,
    _folder: TempDir,
}

impl GuideFixture {
    /// Writes each pair of a path and a text as a file.
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = TempDir::new().unwrap();
        let root = crate::support::paths::real(folder.path())
            .unwrap()
            .join("repository");
        for (path, text) in files {
            fs::create_dir_all(root.join(paths::folder(path))).unwrap();
            fs::write(root.join(path), text).unwrap();
        }
        Self {
            root,
            _folder: folder,
        }
    }

    /// The guides in `folders`, or with none the README, and each finding as `line:column message`.
    fn load(&self, folders: &[&str]) -> (Guides, Vec<String>) {
        let request = Request {
            input: self.root.clone(),
            ..Request::default()
        };
        let mut diagnostics = Vec::new();
        let mut settings = config::load(&request, &mut diagnostics).unwrap();
        settings.guides = folders
            .iter()
            .map(|folder| self.root.join(folder))
            .collect();
        settings.finds_guides = false;
        settings.shows_readme = folders.is_empty();
        let guides = load(
            &settings,
            &config::Repository::default(),
            &[],
            &mut diagnostics,
        );
        let describe = |finding: Diagnostic| match finding.position {
            Some(at) => format!("{}:{} {}", at.line, at.column, finding.message),
            None => finding.message,
        };
        (guides, diagnostics.into_iter().map(describe).collect())
    }
}

fn page<'a>(guides: &'a Guides, path: &str) -> &'a Guide {
    guides
        .pages
        .iter()
        .find(|guide| guide.path == path)
        .unwrap()
}

/// The destination of each link and image in `guide`, in order.
fn destinations(guide: &Guide) -> Vec<String> {
    let html = render(guide.events.clone()).replace("src=", "href=");
    let values = attribute_values(&html, "href");
    values.into_iter().map(str::to_owned).collect()
}

/// The value of each attribute in `html` that has this name.
fn attribute_values<'a>(html: &'a str, name: &str) -> Vec<&'a str> {
    let mut values = Vec::new();
    for from_value in html.split(&format!(" {name}=\"")).skip(1) {
        values.extend(from_value.split('"').next());
    }
    values
}

/// The navigation on one line. A node is its page's index, its title and its children in brackets.
fn describe_tree(nodes: &[Node]) -> String {
    let mut descriptions = Vec::new();
    for node in nodes {
        let mut description = match node.page {
            Some(page) => format!("{page} {}", node.title),
            None => node.title.clone(),
        };
        if !node.children.is_empty() {
            description += &format!(" ({})", describe_tree(&node.children));
        }
        descriptions.push(description);
    }
    descriptions.join(", ")
}

#[test]
fn navigation_goes_by_folder_weight_and_title() {
    let repository = GuideFixture::with(&[
        ("docs/README.MD", "# Manual"),
        ("docs/a.md", "# Step 10"),
        ("docs/b.md", "# step 2"),
        (
            "docs/z.wiki",
            "[[Property:title|Long]][[Property:link_title|Short]][[Property:weight|-1]]",
        ),
        ("docs/pots/pots.md", "---\nweight: 3\n---"),
        ("docs/pots/lid-care.md", ""),
        ("docs/deep/er/only.md", "## Alone"),
        ("docs/.hidden/x.md", ""),
        ("more/x.md", ""),
        ("NEWS.md", "# News"),
    ]);
    let (guides, findings) =
        repository.load(&["docs", "NEWS.md", "more", "docs/pots", "gone", ".."]);
    let expected =
        "0 Manual (1 Short, 2 Pots (3 Lid Care), 4 Alone, 5 step 2, 6 Step 10), 7 News, More (8 X)";
    assert_eq!(describe_tree(&guides.tree), expected);
    assert_eq!(guides.pages[1].title, "Long");
    assert_eq!(findings.len(), 2);
    assert!(findings[1].ends_with("outside the root"));
}

#[test]
fn ids_are_unique_and_headings_start_at_level_2() {
    let text = "# Tea\n<a name=cups></a>\n\n#### Cups\n# Tea\n### El `Pot`?[^Cups]\n<i id=tea></i>[x](#el-pot)\n\n[^cups]: y";
    let (guides, findings) = GuideFixture::with(&[("a.md", text)]).load(&["a.md"]);
    let guide = &guides.pages[0];
    assert_eq!(
        (guide.title.as_str(), guide.title_anchor.as_deref()),
        ("Tea", Some("tea"))
    );
    let headings: Vec<_> = guide
        .headings
        .iter()
        .map(|heading| (heading.level, heading.anchor.as_str()))
        .collect();
    assert_eq!(headings, [(2, "cups"), (2, "tea-1"), (3, "_el-pot")]);
    assert!(render(guide.events.clone()).contains("<span id=\"tea-2\">"));
    assert_eq!(destinations(guide), ["#fn-cups", "file:a.md:_el-pot"]);
    assert_eq!(findings, NO_FINDINGS);
}

#[test]
fn links_reach_files_as_github_and_jekyll_read_them() {
    let links = [
        ("b%20c.md#Part", "file:docs/b%20c.md:part"),
        ("sub\\index.html", "file:docs/sub/README.md:"),
        ("sub/", "file:docs/sub/README.md:"),
        ("/a.html", "file:docs/a.md:"),
        ("{{site.baseurl}}/a", "file:docs/a.md:"),
        ("../a", "file:docs/a.md:"),
        ("/src/x.e?raw=1#L2", "file:src/x.e:L2"),
        ("../src", "file:src:"),
        ("https://a.org", "https://a.org"),
    ];
    let text = links
        .map(|(written, _)| format!("<a href='{written}'>x</a>"))
        .concat();
    let files = [
        ("docs/a.md", text.as_str()),
        ("docs/b c.md", "# B\n## Part"),
        ("docs/sub/README.md", ""),
        ("src/x.e", ""),
    ];
    let (guides, findings) = GuideFixture::with(&files).load(&["docs"]);
    assert_eq!(
        destinations(page(&guides, "docs/a.md")),
        links.map(|(_, target)| target)
    );
    assert_eq!(findings, NO_FINDINGS);
}

#[test]
fn wiki_names_find_the_nearest_page_or_attachment() {
    let text = "[[tea_pots#Lid care]] [[uuid:AB-1]] [[C# users]] [[Image:blue pot]] [[file:a.pdf]] [[javascript:x]]";
    let repository = GuideFixture::with(&[
        (
            "w/a/pots.wiki",
            "[[Property:title|Tea pots]][[Property:uuid|ab-1]]",
        ),
        ("w/b/pots.wiki", "[[Property:title|Tea pots]]\n==Lid care=="),
        ("w/b/c.wiki", "[[Property:title|C# users]]"),
        ("w/b/from.wiki", text),
        ("_images/7.png", ""),
        ("_images/7.png.data", "title=Blue-Pot"),
        ("w/_files/a.pdf", ""),
    ]);
    let (guides, findings) = repository.load(&["w"]);
    let files = [
        "w/b/pots.wiki:lid-care",
        "w/a/pots.wiki:",
        "w/b/c.wiki:",
        "_images/7.png:",
        "w/_files/a.pdf:",
    ];
    let found = destinations(page(&guides, "w/b/from.wiki"));
    assert_eq!(found[..5], files.map(|file| format!("file:{file}")));
    assert_eq!(found[5], "dead:javascript%3Ax");
    assert_eq!(findings, ["1:86 there is no page titled `javascript:x`"]);
}

#[test]
fn dead_and_unsafe_links_are_reported_where_they_stand() {
    let text = "# Kettle\n[a](gide.md) [b](#ketle)\n<a href=' java&#9;script:x'>c</a>";
    let (guides, findings) = GuideFixture::with(&[("guide.md", text)]).load(&["."]);
    assert_eq!(
        destinations(&guides.pages[0]),
        ["dead:gide.md", "file:guide.md:"]
    );
    let expected = [
        "2:1 `gide.md` is not a file in the repository; did you mean `guide.md`?",
        "2:14 `guide.md` has no anchor `ketle`; did you mean `kettle`?",
        "3:1 a `javascript:` link is not allowed, so only its text is shown",
    ];
    assert_eq!(findings, expected);
}

#[test]
fn of_the_repositorys_files_only_pictures_stay_images() {
    let text = "[![CI](https://a.org/b.svg)](https://a.org) ![](//a.org/c.png) ![key](key.pem) ![p](p.png)";
    let (guides, _) =
        GuideFixture::with(&[("a.md", text), ("key.pem", ""), ("p.png", "")]).load(&["a.md"]);
    let expected = "<p><a href=\"https://a.org\"><img src=\"https://a.org/b.svg\" alt=\"CI\" /></a> \
        <img src=\"//a.org/c.png\" alt=\"\" /> \
        <a href=\"file:key.pem:\">key</a> <img src=\"file:p.png:\" alt=\"p\" /></p>";
    assert_eq!(render(guides.pages[0].events.clone()), expected);
}

#[cfg(unix)]
#[test]
fn nothing_outside_the_root_is_reached() {
    let text = "![](../secret.png) ![](%2E%2E/secret.png) ![](link.png) [a](.git/config) [b](site/index.html)";
    let files = [
        ("a.md", text),
        ("../secret.png", ""),
        (".git/config", ""),
        ("site/index.html", ""),
        ("site/b.md", ""),
    ];
    let repository = GuideFixture::with(&files);
    for name in ["link.png", "link.md"] {
        std::os::unix::fs::symlink("../secret.png", repository.root.join(name)).unwrap();
    }
    let (guides, findings) = repository.load(&["."]);
    assert_eq!((guides.pages.len(), findings.len()), (1, 6));
    assert!(
        destinations(&guides.pages[0])
            .iter()
            .all(|target| target.starts_with("dead:"))
    );
}

#[test]
fn a_refused_page_shows_its_source() {
    let (guides, findings) = GuideFixture::with(&[("a.md", &">".repeat(200))]).load(&["a.md"]);
    assert!(render(guides.pages[0].events.clone()).starts_with("<pre><code>&gt;"));
    assert_eq!(
        findings,
        ["1:129 the markup is nested deeper than the limit of 128, so the page shows its source"]
    );
}

#[test]
fn the_readme_has_its_anchors_into_other_files_checked() {
    let repository = GuideFixture::with(&[
        ("ReadMe.md", "# Tea\n[a](b.md#Cups) [b](b.md#mugs)"),
        ("b.md", "# Cups"),
    ]);
    let (guides, findings) = repository.load(&[]);
    assert_eq!(
        destinations(&guides.readme.unwrap()),
        ["file:b.md:cups", "file:b.md:"]
    );
    assert!(
        findings[0].starts_with("2:16 `b.md` has no anchor `mugs`"),
        "{findings:?}"
    );
}

const LINKED: &str = "# A <a id=a>\n## [A](#a) ![b](http://c/d)[^a]\n<h1 id=el-a>A</h1>\n\n[![e](f.png)](data:g) <img src=/>\n\n[^a]: h\n";

proptest! {
    #![proptest_config(damaged_text::config())]

    #[test]
    fn mutated_pages_have_unique_ids_and_no_h1(text in damaged_text::of(LINKED)) {
        let (guides, _) = GuideFixture::with(&[("a.md", &text)]).load(&["a.md"]);
        let guide = &guides.pages[0];
        assert_sound(&guide.events, &guide.text);
        let html = render(guide.events.clone());
        let mut ids = attribute_values(&html, "id");
        ids.extend(guide.title_anchor.as_deref());
        ids.sort_unstable();
        let has_repeats = ids.windows(2).any(|pair| pair[0] == pair[1]);
        prop_assert!(!has_repeats, "{html}");
        prop_assert!(!ids.iter().any(|id| id.starts_with("el-")), "{html}");
        prop_assert!(!html.contains("<h1"));
    }
}
