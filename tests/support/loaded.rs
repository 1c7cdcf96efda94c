//! What the pages of a class load on demand, read from `theme/uses-N.js` and `theme/relations.js`.
//!
//! Each part comes as HTML, for the assertions of [`Page`]. Its links start at the site's root.
//! `tests/browser/on_demand.test.mjs` checks what the scripts make of the same files.

use serde_json::Value;

use super::Repo;
use super::page::Page;

/// The record of one class, and the file that it is in.
pub struct Loaded {
    file: DataFile,
    record: Value,
}

struct DataFile(Value);

impl Repo {
    /// `stem` is the path of the class's source page in `site/`, without `.html`.
    #[track_caller]
    pub fn loaded(&self, stem: &str) -> Loaded {
        for (name, bytes) in self.tree("site/theme") {
            if !name.starts_with("uses-") {
                continue;
            }
            let file = DataFile::parse(&String::from_utf8(bytes).unwrap());
            let mut records = items(&file.0["records"]).iter();
            if let Some(record) = records.find(|it| file.stem(&it["class"]) == stem).cloned() {
                return Loaded { file, record };
            }
        }
        panic!("no file of uses has `{stem}`");
    }

    /// The classes that have the class at `stem` as a supplier.
    pub fn clients(&self, stem: &str) -> Page {
        let graph = DataFile::parse(&self.read("site/theme/relations.js"));
        let mut links = Vec::new();
        for (number, node) in items(&graph.0["nodes"]).iter().enumerate() {
            if items(&node[1]).iter().any(|it| graph.stem(it) == stem) {
                links.push(graph.class_link(&number.into()));
            }
        }
        Page(links.join(", "))
    }
}

impl Loaded {
    /// The names of the features that have any uses.
    pub fn used_features(&self) -> Vec<&str> {
        let rows = items(&self.record["features"]).iter();
        rows.map(|row| text(&row[0])).collect()
    }

    /// The routines that call `feature`.
    pub fn callers(&self, feature: &str) -> Page {
        self.file.routine_links(&self.row(feature)[1])
    }

    pub fn tests(&self, feature: &str) -> Page {
        self.file.routine_links(&self.row(feature)[2])
    }

    /// The tests of the class as a whole.
    pub fn class_tests(&self) -> Page {
        self.file.routine_links(&self.record["tests"])
    }

    /// The descendants that implement or redefine `feature`.
    pub fn redeclarations(&self, feature: &str) -> Page {
        let file = &self.file;
        let links = items(&self.row(feature)[3]).iter().map(|row| {
            let (heir, name) = match items(row) {
                [heir, name, ..] => (heir, text(name)),
                _ => (row, feature),
            };
            let href = match items(row) {
                [_, _, declarer, declared] => file.source_href(declarer, text(declared)),
                _ => format!("{}.api.html{}", file.stem(heir), fragment(name)),
            };
            let other_name = if name == feature { "" } else { name };
            link(&href, &file.qualified(heir, other_name))
        });
        Page(Vec::from_iter(links).join(", "))
    }

    pub fn examples(&self, feature: &str) -> Page {
        let lines = items(&self.row(feature)[4]).iter().map(|row| {
            let code: String = items(row)[2..].iter().map(text).collect();
            let caller = self.file.routine_link(&row[0], text(&row[1]));
            format!("<p>{} in {caller}</p>", code.replace('<', "&lt;"))
        });
        Page(lines.collect())
    }

    /// What a one-liner of `feature` opens to. `None` if this class leaves that to the feature's home.
    pub fn contract(&self, feature: &str) -> Option<Page> {
        let mut contracts = items(&self.record["contracts"]).iter();
        let found = contracts.find(|it| it[0] == feature)?;
        Some(Page(self.file.text(&found[1]).to_owned()))
    }

    /// The classes that the sidebar offers. An obsolete one says so, and `…` ends a list that is cut.
    pub fn neighbours(&self) -> Page {
        let mut links = Vec::new();
        for class in items(&self.record["near"]) {
            let is_obsolete = items(&self.record["obsolete"]).contains(class);
            let mark = if is_obsolete { " (obsolete)" } else { "" };
            links.push(self.file.class_link(class) + mark);
        }
        if self.record["cut"] == true {
            links.push("…".to_owned());
        }
        Page(links.join(", "))
    }

    /// The names in a long list of hidden features, after those of the clients that may call them.
    pub fn hidden(&self) -> Page {
        let mut html = String::new();
        for group in items(&self.record["hidden"]) {
            let clients = items(&group[0]).iter().map(|it| match it.as_str() {
                Some(unknown) => unknown.to_owned(),
                None => self.file.class_link(it),
            });
            html += &format!("<p>{{{}}}", Vec::from_iter(clients).join(", "));
            for list in items(&group[1]) {
                for line in self.file.text(&list[1]).lines() {
                    let (name, declared) = line.split_once('\t').unwrap_or((line, line));
                    html += " ";
                    html += &link(&self.file.source_href(&list[0], declared), name);
                }
            }
        }
        Page(html)
    }

    /// It is null for a feature without uses.
    fn row(&self, feature: &str) -> &Value {
        let mut rows = items(&self.record["features"]).iter();
        rows.find(|row| row[0] == feature).unwrap_or(&Value::Null)
    }
}

impl DataFile {
    /// The script is one call, with JSON as its argument.
    fn parse(script: &str) -> Self {
        let (_, from_json) = script.split_once('(').unwrap();
        let (json, _) = from_json.rsplit_once(')').unwrap();
        Self(serde_json::from_str(json).unwrap())
    }

    fn text(&self, number: &Value) -> &str {
        text(&self.0["texts"][index(number)])
    }

    /// For a library's class, its URL.
    fn stem(&self, class: &Value) -> String {
        let row = &self.0["classes"][index(class)];
        match &row[0] {
            Value::Null => text(&row[1]).to_owned(),
            folder => [text(&self.0["folders"][index(folder)]), text(&row[1])].concat(),
        }
    }

    /// The name of `class`, and `feature` after a dot unless that is empty.
    fn qualified(&self, class: &Value, feature: &str) -> String {
        let row = &self.0["classes"][index(class)];
        let name = match row[2].as_str() {
            Some(name) => name.to_owned(),
            None => text(&row[1]).to_uppercase(),
        };
        let dot = if feature.is_empty() { "" } else { "." };
        format!("{name}{dot}{feature}")
    }

    fn source_href(&self, class: &Value, routine: &str) -> String {
        format!("{}.html{}", self.stem(class), fragment(routine))
    }

    fn class_link(&self, class: &Value) -> String {
        let href = format!("{}.api.html", self.stem(class));
        link(&href, &self.qualified(class, ""))
    }

    fn routine_link(&self, class: &Value, routine: &str) -> String {
        let href = self.source_href(class, routine);
        link(&href, &self.qualified(class, routine))
    }

    /// In `list`, a class comes before the names of its routines.
    fn routine_links(&self, list: &Value) -> Page {
        let mut links = Vec::new();
        let mut class = &Value::Null;
        for item in items(list) {
            match item.as_str() {
                Some(routine) => links.push(self.routine_link(class, routine)),
                None => class = item,
            }
        }
        Page(links.join(", "))
    }
}

/// A file leaves out the lists that are empty.
fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

fn index(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

fn fragment(feature: &str) -> String {
    if feature.is_empty() {
        return String::new();
    }
    format!("#f-{}", feature.to_lowercase())
}

fn link(href: &str, text: &str) -> String {
    format!("<a href=\"{href}\">{text}</a>")
}
