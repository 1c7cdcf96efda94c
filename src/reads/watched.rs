//! Values that record their own use.

use std::ops::{Deref, Index};
use std::sync::OnceLock;

use super::question::{Aspect, Question};
use super::recorder::{self, Reads};
use crate::support::ids::{Id, IdVec};

/// A value that is the answer to one question.
#[derive(Debug)]
pub struct Watched<T> {
    question: Question,
    value: T,
}

impl<T> Watched<T> {
    pub fn new(question: Question, value: T) -> Self {
        Self { question, value }
    }

    /// For a part of the value that a narrower question, or a card, stands for.
    #[inline]
    pub fn unrecorded(&self) -> &T {
        &self.value
    }
}

impl<T> Deref for Watched<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        recorder::ask(None, || self.question.clone());
        &self.value
    }
}

/// One aspect of each class.
pub struct ByClass<I, T> {
    aspect: Aspect,
    items: IdVec<I, T>,
}

impl<I: Id, T> ByClass<I, T> {
    pub fn new(aspect: Aspect, items: IdVec<I, T>) -> Self {
        Self { aspect, items }
    }

    pub fn empty(aspect: Aspect) -> Self {
        Self::new(aspect, IdVec::default())
    }

    /// For what a card stands for, and for work on the whole table that no page does.
    #[inline]
    pub fn unrecorded(&self) -> &IdVec<I, T> {
        &self.items
    }

    pub fn take(&mut self) -> IdVec<I, T> {
        std::mem::take(&mut self.items)
    }
}

impl<I: Id, T> ByClass<I, OnceLock<T>> {
    pub fn unmade(aspect: Aspect, count: usize) -> Self {
        Self::new(aspect, (0..count).map(|_| OnceLock::new()).collect())
    }

    /// The item counts by its value, and not by what `make` reads.
    #[inline]
    pub fn get_or_make(&self, class: I, make: impl FnOnce() -> T) -> &T {
        self[class].get_or_init(|| recorder::unrecorded(make))
    }
}

impl<I: Id, T> Index<I> for ByClass<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, class: I) -> &T {
        recorder::note(self.aspect, class.index());
        &self.items[class]
    }
}

/// A value that the first page to need it makes for all. Each of them has read what that took.
pub struct Memo<T> {
    made: OnceLock<(T, Reads)>,
}

impl<T> Memo<T> {
    pub fn new() -> Self {
        Self {
            made: OnceLock::new(),
        }
    }

    pub fn get_or_make(&self, make: impl FnOnce() -> T) -> &T {
        let (value, reads) = self.made.get_or_init(|| recorder::record(make));
        recorder::include_once(reads);
        value
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_user_of_a_memo_has_read_what_its_maker_did() {
        let readme = Watched::new(Question::Readme, "text");
        let memo = Memo::new();
        for _user in 0..2 {
            let (_, reads) = recorder::record(|| memo.get_or_make(|| readme.len()));
            assert_eq!(reads.questions, [(None, Question::Readme)]);
        }
    }
}
