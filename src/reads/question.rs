//! The things that a page can read. `model/answers.rs` and `site/recipes/answers.rs` answer them.

use serde::{Deserialize, Serialize};

/// One of the things that are known of every class.
#[derive(Clone, Copy)]
pub enum Aspect {
    /// Its file, and all that is parsed from it.
    Text,
    /// What the class names in its code mean.
    Referents,
    Parents,
    /// Those that name it, and those that have it implicitly.
    Heirs,
    /// Its descendants' own versions of its features.
    Redeclarations,
    Suppliers,
    Clients,
    Flat,
    /// What the feature names in its code mean.
    Calls,
    /// The calls of its features.
    CallSites,
    Tests,
    /// The classes that the language relies on, as it sees them.
    Kernel,
    CallersPage,
    Neighbours,
    /// The guides that mention it.
    Mentions,
    /// What is new or changed in it since an earlier version. It stays the last.
    Marks,
}

impl Aspect {
    pub const ALL: [Self; 16] = [
        Self::Text,
        Self::Referents,
        Self::Parents,
        Self::Heirs,
        Self::Redeclarations,
        Self::Suppliers,
        Self::Clients,
        Self::Flat,
        Self::Calls,
        Self::CallSites,
        Self::Tests,
        Self::Kernel,
        Self::CallersPage,
        Self::Neighbours,
        Self::Mentions,
        Self::Marks,
    ];
}

// An aspect that `ALL` lacks, or has in the wrong place, would be recorded and never compared.
const _: () = {
    assert!(Aspect::ALL.len() == Aspect::Marks as usize + 1);
    assert!(Aspect::ALL.len() <= u16::BITS as usize);
    let mut index = 0;
    while index < Aspect::ALL.len() {
        assert!(Aspect::ALL[index] as usize == index);
        index += 1;
    }
};

/// A set of aspects.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Aspects(u16);

impl Aspects {
    #[inline]
    pub fn only(aspect: Aspect) -> Self {
        Self(1 << aspect as u16)
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline]
    pub fn contains(self, aspect: Aspect) -> bool {
        self.0 & Self::only(aspect).0 != 0
    }

    #[inline]
    pub fn add(&mut self, others: Self) {
        self.0 |= others.0;
    }

    pub fn iter(self) -> impl Iterator<Item = Aspect> {
        let mut bits = self.0;
        std::iter::from_fn(move || {
            let lowest = Aspect::ALL.get(bits.trailing_zeros() as usize)?;
            bits &= bits - 1;
            Some(*lowest)
        })
    }
}

/// Anything else that a page can read. A number is an index in the list that the name suggests.
#[derive(Clone, Debug, Hash, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Question {
    /// For what has no narrower question. Its answer changes with any input.
    Everything,
    /// What all the ECFs come to.
    Workspace,
    Project(usize),
    /// The libraries that each ECF uses, and which ECF each project has.
    LibraryGraph,
    /// Which classes are published.
    ClassList,
    LibraryAncestors,
    /// The old names in all `rename` clauses.
    RenamedNames,
    /// What a name in prose means, if anything: for the class that asks, or else in a project, or
    /// else outside both.
    ClassNamed {
        name: String,
        project: Option<usize>,
    },
    /// Whether any class has a formal generic with this name.
    FormalNamed(String),
    /// Which guides there are, and their titles.
    GuideList,
    Guide(usize),
    /// The one at the root.
    Readme,
    ProjectReadme(usize),
    AttachmentList,
    Attachment(usize),
    /// Which files the site has.
    FileList,
    /// The URLs of the guides and of the attachments.
    GuideAndAttachmentUrls,
    /// The page for a path in the site or in the repository, if there is one.
    PageFor(String),
    /// The classes in a shard of the search index.
    Shard(usize),
}
