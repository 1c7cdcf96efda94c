//! Whether a README's title gives the site a name.

use crate::support::text::{self, loose_key};

const MOST_WORDS_IN_NAME: usize = 6;
/// What may stand between a name and the line that says what it is, as in `Tea: a brewing library`.
const SEPARATORS: [&str; 6] = [": ", " - ", " – ", " — ", " | ", ", "];
/// A heading that starts with one of these words heads a part of any README, or greets its reader.
const SECTION_WORDS: [&str; 34] = [
    "about",
    "abstract",
    "background",
    "build",
    "building",
    "changelog",
    "contents",
    "description",
    "documentation",
    "features",
    "getting",
    "goal",
    "how",
    "index",
    "install",
    "installation",
    "installing",
    "intro",
    "introduction",
    "licence",
    "license",
    "motivation",
    "overview",
    "preface",
    "purpose",
    "requirements",
    "status",
    "summary",
    "table",
    "todo",
    "usage",
    "welcome",
    "what",
    "why",
];
/// Of those, the words that may start a name too, as in `Table Tools`.
const NAME_WORDS: [&str; 6] = [
    "abstract",
    "build",
    "documentation",
    "index",
    "status",
    "table",
];
/// With the section words, these make a title such as `Project description` or `DEPRECATED`.
const COMMON_WORDS: [&str; 22] = [
    "and",
    "archived",
    "current",
    "deprecated",
    "general",
    "important",
    "in",
    "information",
    "library",
    "moved",
    "note",
    "notes",
    "notice",
    "obsolete",
    "progress",
    "project",
    "quick",
    "start",
    "the",
    "unmaintained",
    "warning",
    "work",
];

/// The name in a README's title, if it has one. `has_peers` says that other headings have the
/// title's level, so that it is more likely the first of several sections.
pub fn in_title<'a>(title: &'a str, has_peers: bool, repository_name: &str) -> Option<&'a str> {
    let ends = SEPARATORS
        .iter()
        .filter_map(|separator| title.find(separator));
    let start = title[..ends.min().unwrap_or(title.len())].trim();
    if loose_key(start) == loose_key(repository_name) {
        return Some(start);
    }
    let is_name = !has_peers
        && !is_generic(start)
        && !text::is_sentence(start)
        && start.split_whitespace().count() <= MOST_WORDS_IN_NAME
        && start.contains(char::is_alphabetic);
    is_name.then_some(start)
}

/// Whether a page loses nothing without `title`, as with `Overview` or `Readme file for X`.
pub fn says_nothing(title: &str) -> bool {
    let key = loose_key(title);
    key.starts_with("readme") || SECTION_WORDS.contains(&key.as_str())
}

/// Whether `title` could head any README, or only describes its subject.
pub fn is_generic(title: &str) -> bool {
    let title = title.to_lowercase();
    let words: Vec<&str> = title
        .split(|it: char| !it.is_alphanumeric() && it != '_')
        .filter(|it| !it.is_empty())
        .collect();
    let Some(first) = words.first() else {
        return true;
    };
    let may_be_name = NAME_WORDS.contains(first) && words.len() > 1 && !words.contains(&"of");
    let names_the_file = words.contains(&"readme") || words.starts_with(&["read", "me"]);
    let is_article = matches!(*first, "a" | "an") && words.len() > 2;
    let is_common = |word| SECTION_WORDS.contains(word) || COMMON_WORDS.contains(word);
    names_the_file
        || words.iter().all(is_common)
        || is_article
        || (SECTION_WORDS.contains(first) && !may_be_name)
}

#[cfg(test)]
mod tests {
    use super::in_title;

    #[test]
    fn only_a_name_is_taken_from_a_title() {
        for (title, name) in [
            ("Gobo Eiffel Project", Some("Gobo Eiffel Project")),
            ("Kettle: all that you need to brew tea", Some("Kettle")),
            ("Table Tools", Some("Table Tools")),
            ("Table of Contents", None),
            ("About", None),
            ("Project description", None),
            ("Build status", None),
            ("DEPRECATED", None),
            ("Work in progress", None),
            ("Project Kettle", Some("Project Kettle")),
            ("README.md", None),
            ("Readme file for Kettle", None),
            ("Welcome to Kettle!", None),
            ("A library for tea", None),
            ("This is where tea is brewed", None),
        ] {
            assert_eq!(in_title(title, false, "tea"), name, "{title}");
        }
        assert_eq!(in_title("Kettle", true, "tea"), None);
        assert_eq!(in_title("Tea Pot", true, "tea-pot"), Some("Tea Pot"));
    }
}
