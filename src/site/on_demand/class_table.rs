//! The classes that one file of data refers to, each by a small number.

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::doc::ClassRef;
use crate::links::{Address, ClassView, Links};
use crate::site::search::folder_of;

#[derive(Default, Serialize)]
pub struct ClassTable<'l> {
    /// Each starts at the site's root and ends with `/`, unless it is that root.
    folders: Vec<&'l str>,
    classes: Vec<ClassRow<'l>>,
    #[serde(skip)]
    folder_numbers: FxHashMap<&'l str, usize>,
    #[serde(skip)]
    class_numbers: FxHashMap<ClassRef, usize>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum ClassRow<'l> {
    /// The folder, and the name of its source page without `.html`, which in capitals is the name
    /// of the class.
    Usual(usize, &'l str),
    /// The same, and the name of the class.
    Named(usize, &'l str, &'l str),
    /// For a library's class: no folder, the URL that documents it if any does, and its name.
    OnTheWeb((), &'l str, &'l str),
}

impl<'l> ClassTable<'l> {
    pub fn number_of(&mut self, links: &'l Links, class: ClassRef) -> usize {
        if let Some(&number) = self.class_numbers.get(&class) {
            return number;
        }
        let row = self.row(links, class);
        self.classes.push(row);
        self.class_numbers.insert(class, self.classes.len() - 1);
        self.classes.len() - 1
    }

    fn row(&mut self, links: &'l Links, class: ClassRef) -> ClassRow<'l> {
        let name = links.docs.name(class);
        let url = match links.class_address(class, ClassView::Source) {
            Some(Address::Site(url)) => &url.encoded,
            _ => {
                let url = match links.class_address(class, ClassView::Contract) {
                    Some(Address::Web(url)) => url,
                    _ => "",
                };
                return ClassRow::OnTheWeb((), url, name);
            }
        };
        let stem = url.strip_suffix(".html").unwrap_or(url);
        let (folder, file) = stem.split_at(folder_of(stem).len());
        let folder_number = *self
            .folder_numbers
            .entry(folder)
            .or_insert(self.folders.len());
        if folder_number == self.folders.len() {
            self.folders.push(folder);
        }
        if file.eq_ignore_ascii_case(name) {
            ClassRow::Usual(folder_number, file)
        } else {
            ClassRow::Named(folder_number, file, name)
        }
    }
}
