//! A file's recipe: what was read to render it, and a hash of the answers. A later run asks the same
//! questions, and renders the file again only if an answer has changed.

mod answers;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::views::Views;
use crate::links::SiteFile;
use crate::model::ClassId;
use crate::reads::{self, Aspects, Question, Reads};
use crate::support::hashing;
use crate::support::ids::Id;
use answers::Answers;

/// A class's fingerprint, which finds it again in a run where it has another index.
type ClassKey = [u8; 8];

/// As the cache stores it.
#[derive(Serialize, Deserialize)]
struct Recipe {
    /// The hash of what every file depends on.
    shared: u64,
    answers: u64,
    aspects: Vec<(ClassKey, Aspects)>,
    questions: Vec<(Option<ClassKey>, Question)>,
}

pub struct Recipes<'a> {
    answers: Answers<'a>,
    shared: u64,
    classes: FxHashMap<ClassKey, usize>,
}

impl<'a> Recipes<'a> {
    /// `theme` is the hash of the templates, and `everything` that of all inputs.
    pub fn new(views: &'a Views, theme: u64, everything: u64) -> Self {
        let links = views.links();
        let answers = Answers::new(views, everything);
        let fingerprints = answers.fingerprints.classes().iter();
        let shared = [
            theme,
            links.inputs.shared_hash(),
            links.layout.shared_hash(),
            views.shared_hash(),
        ];
        Self {
            classes: fingerprints.map(|it| it.to_le_bytes()).zip(0..).collect(),
            shared: hashing::of(shared),
            answers,
        }
    }

    pub fn write(&self, file: &SiteFile, reads: Reads) -> Vec<u8> {
        let fingerprints = self.answers.fingerprints.classes();
        let key_of = |class| fingerprints[ClassId::from_index(class)].to_le_bytes();
        let answers = self.hash_answers(file, &reads);
        let (aspects, questions) = (reads.aspects.into_iter(), reads.questions.into_iter());
        let recipe = Recipe {
            shared: self.shared,
            answers,
            aspects: aspects.map(|(class, it)| (key_of(class), it)).collect(),
            questions: questions
                .map(|(class, it)| (class.map(key_of), it))
                .collect(),
        };
        // Without its recipe a file is merely rendered again.
        postcard::to_allocvec(&recipe).unwrap_or_default()
    }

    /// Whether `file` would come out as it did when `stored` was written for it.
    pub fn holds(&self, file: &SiteFile, stored: &[u8]) -> bool {
        let recipe = postcard::from_bytes::<Recipe>(stored).ok();
        let Some(recipe) = recipe.filter(|it| it.shared == self.shared) else {
            return false;
        };
        let answers = recipe.answers;
        let reads = self.reads_of(recipe);
        reads.is_some_and(|reads| self.hash_answers(file, &reads) == answers)
    }

    /// `None` if one of the classes is gone, or has another card.
    fn reads_of(&self, recipe: Recipe) -> Option<Reads> {
        let index_of = |key| self.classes.get(&key).copied();
        let mut reads = Reads::default();
        for (class, aspects) in recipe.aspects {
            reads.aspects.push((index_of(class)?, aspects));
        }
        for (class, question) in recipe.questions {
            let class = match class {
                Some(class) => Some(index_of(class)?),
                None => None,
            };
            reads.questions.push((class, question));
        }
        Some(reads)
    }

    fn hash_answers(&self, file: &SiteFile, reads: &Reads) -> u64 {
        reads::unrecorded(|| {
            let mut answers = vec![self.answers.fingerprints.of(&file.page)];
            for &(class, aspects) in &reads.aspects {
                let class = ClassId::from_index(class);
                answers.extend(aspects.iter().map(|it| self.answers.of_class(class, it)));
            }
            for (class, question) in &reads.questions {
                answers.push(self.answers.to(question, class.map(ClassId::from_index)));
            }
            hashing::of(answers)
        })
    }
}
