//! What was read to do a piece of work, and a hash of the answers. A later run asks the same
//! questions, and does the work again only if an answer has changed.

use serde::{Deserialize, Serialize};

use super::question::{Aspect, Aspects, Question};
use super::recorder::{self, Reads};
use crate::support::hashing;

/// A class's fingerprint, which finds it again in a run where it has another index.
pub type ClassKey = [u8; 8];

/// The fingerprints of what can be read in this run. A class goes by its index.
pub trait Answers {
    fn key_of(&self, class: usize) -> ClassKey;
    /// `None` if the class is gone, or has another card.
    fn class_with(&self, key: ClassKey) -> Option<usize>;
    fn of_class(&self, class: usize, aspect: Aspect) -> u64;
    /// `class` is the one that asks.
    fn to(&self, question: &Question, class: Option<usize>) -> u64;
}

#[derive(Serialize, Deserialize)]
pub struct Recipe {
    /// The hash of what the work depends on without a record.
    unrecorded: u64,
    answers: u64,
    aspects: Vec<(ClassKey, Aspects)>,
    questions: Vec<(Option<ClassKey>, Question)>,
}

impl Recipe {
    pub fn new(unrecorded: u64, reads: Reads, answers: &impl Answers) -> Self {
        let hash = hash_answers(&reads, answers);
        let key_of = |class| answers.key_of(class);
        let aspects = reads.aspects.into_iter();
        let questions = reads.questions.into_iter();
        Self {
            unrecorded,
            answers: hash,
            aspects: aspects.map(|(class, it)| (key_of(class), it)).collect(),
            questions: questions
                .map(|(class, it)| (class.map(key_of), it))
                .collect(),
        }
    }

    /// Whether the work would come out as it did.
    pub fn holds(self, unrecorded: u64, answers: &impl Answers) -> bool {
        if self.unrecorded != unrecorded {
            return false;
        }
        let earlier_hash = self.answers;
        let reads = self.into_reads(answers);
        reads.is_some_and(|reads| hash_answers(&reads, answers) == earlier_hash)
    }

    fn into_reads(self, answers: &impl Answers) -> Option<Reads> {
        let mut reads = Reads::default();
        reads.aspects.reserve(self.aspects.len());
        for (class, aspects) in self.aspects {
            reads.aspects.push((answers.class_with(class)?, aspects));
        }
        for (class, question) in self.questions {
            let class = match class {
                Some(class) => Some(answers.class_with(class)?),
                None => None,
            };
            reads.questions.push((class, question));
        }
        Some(reads)
    }
}

fn hash_answers(reads: &Reads, answers: &impl Answers) -> u64 {
    recorder::unrecorded(|| {
        let mut hashes = Vec::with_capacity(reads.aspects.len() * Aspect::ALL.len());
        for &(class, aspects) in &reads.aspects {
            hashes.extend(aspects.iter().map(|it| answers.of_class(class, it)));
        }
        for (class, question) in &reads.questions {
            hashes.push(answers.to(question, *class));
        }
        hashing::of(hashes)
    })
}
