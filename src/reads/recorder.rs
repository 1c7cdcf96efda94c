//! The record that the current thread is making.

use std::cell::RefCell;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::question::{Aspect, Aspects, Question};

/// What some work has read. A class goes by its index.
#[derive(Default)]
pub struct Reads {
    /// Each class once, in the order of its first use.
    pub aspects: Vec<(usize, Aspects)>,
    /// Sorted, and each with the class that asks, if one does.
    pub questions: Vec<(Option<usize>, Question)>,
}

#[derive(Default)]
struct Recorder {
    by_class: Vec<Aspects>,
    /// The indexes in `by_class` that are not empty.
    classes: Vec<usize>,
    questions: FxHashSet<(Option<usize>, Question)>,
    /// The addresses of the records that have been added with [`include_once`].
    included: FxHashSet<usize>,
}

thread_local! {
    static RECORDER: RefCell<Option<Box<Recorder>>> = const { RefCell::new(None) };
    /// Empty recorders, which keep their room. A table of all classes takes long to make.
    static SPARE: RefCell<Vec<Recorder>> = const { RefCell::new(Vec::new()) };
}

impl Recorder {
    #[inline]
    fn lacks(&self, class: usize, aspect: Aspect) -> bool {
        let noted = self.by_class.get(class);
        noted.is_none_or(|noted| !noted.contains(aspect))
    }

    #[inline]
    fn note(&mut self, class: usize, aspects: Aspects) {
        if class >= self.by_class.len() {
            self.by_class.resize(class + 1, Aspects::default());
        }
        if self.by_class[class].is_empty() {
            self.classes.push(class);
        }
        self.by_class[class].add(aspects);
    }

    fn include(&mut self, reads: &Reads) {
        for &(class, aspects) in &reads.aspects {
            self.note(class, aspects);
        }
        self.questions.extend(reads.questions.iter().cloned());
    }

    /// Leaves the recorder empty. Its sets are dropped, since one that has grown is slow to clear.
    fn finish(&mut self) -> Reads {
        self.included = FxHashSet::default();
        let classes = self.classes.drain(..);
        let aspects = classes.map(|it| (it, std::mem::take(&mut self.by_class[it])));
        let mut questions = Vec::from_iter(std::mem::take(&mut self.questions));
        questions.sort_unstable();
        Reads {
            aspects: aspects.collect(),
            questions,
        }
    }
}

#[inline]
fn if_recording(update: impl FnOnce(&mut Recorder)) {
    RECORDER.with_borrow_mut(|recorder| {
        if let Some(recorder) = recorder {
            update(recorder);
        }
    });
}

/// Runs `work`, and returns what it read on this thread. A record that was under way gets none of
/// that.
pub fn record<T>(work: impl FnOnce() -> T) -> (T, Reads) {
    let recorder = SPARE.with_borrow_mut(Vec::pop).unwrap_or_default();
    let outer = RECORDER.replace(Some(Box::new(recorder)));
    let result = work();
    let mut recorder = RECORDER.replace(outer).unwrap_or_default();
    let reads = recorder.finish();
    SPARE.with_borrow_mut(|spare| spare.push(*recorder));
    (result, reads)
}

/// For work whose result is itself watched.
pub fn unrecorded<T>(work: impl FnOnce() -> T) -> T {
    let outer = RECORDER.take();
    let result = work();
    RECORDER.set(outer);
    result
}

/// A build calls this ten million times, mostly for what is in the record already.
#[inline]
pub fn note(aspect: Aspect, class: usize) {
    let lacks_it = |recorder: &Recorder| recorder.lacks(class, aspect);
    if RECORDER.with_borrow(|recorder| recorder.as_deref().is_some_and(lacks_it)) {
        note_first_use(aspect, class);
    }
}

#[cold]
fn note_first_use(aspect: Aspect, class: usize) {
    if_recording(|recorder| recorder.note(class, Aspects::only(aspect)));
}

/// `question` is only called while a record is made.
#[inline]
pub fn ask(class: Option<usize>, question: impl FnOnce() -> Question) {
    if_recording(|recorder| {
        recorder.questions.insert((class, question()));
    });
}

/// Records a question in place of all that `answer` reads. A later run calls the same code again,
/// so the page is kept for as long as the result stays the same.
pub fn answer_with<T>(
    class: Option<usize>,
    question: impl FnOnce() -> Question,
    answer: impl FnOnce() -> T,
) -> T {
    ask(class, question);
    unrecorded(answer)
}

/// Adds a record that stays where it is for as long as the current one is made.
pub(super) fn include_once(reads: &Reads) {
    if reads.aspects.is_empty() && reads.questions.is_empty() {
        return;
    }
    if_recording(|recorder| {
        if recorder.included.insert(std::ptr::from_ref(reads).addr()) {
            recorder.include(reads);
        }
    });
}

/// A page must use this and not rayon, whose other threads would read without a record.
pub fn map_in_parallel<Item: Sync, T: Send>(
    items: &[Item],
    map: impl Fn(&Item) -> T + Sync,
) -> Vec<T> {
    const ITEMS_PER_BATCH: usize = 32;
    let map_batch = |batch: &[Item]| record(|| batch.iter().map(&map).collect::<Vec<T>>());
    // While it waits, this thread may take up other work, which is no part of its record.
    let batches: Vec<_> = unrecorded(|| items.par_chunks(ITEMS_PER_BATCH).map(map_batch).collect());
    let mut results = Vec::with_capacity(items.len());
    for (batch, reads) in batches {
        if_recording(|recorder| recorder.include(&reads));
        results.extend(batch);
    }
    results
}

#[cfg(test)]
mod tests {
    use super::*;

    fn classes(reads: &Reads) -> Vec<usize> {
        reads.aspects.iter().map(|&(class, _)| class).collect()
    }

    #[test]
    fn a_question_stands_for_all_that_its_answer_reads() {
        let ((), reads) = record(|| {
            note(Aspect::Text, 4);
            answer_with(None, || Question::ClassList, || note(Aspect::Flat, 9));
            note(Aspect::Flat, 4);
        });
        assert_eq!(classes(&reads), [4]);
        assert_eq!(reads.aspects[0].1.iter().count(), 2);
        assert_eq!(reads.questions, [(None, Question::ClassList)]);
    }

    #[test]
    fn a_record_has_nothing_of_the_one_before_it() {
        let shared = record(|| note(Aspect::Flat, 7)).1;
        let work = || {
            note(Aspect::Text, 4);
            include_once(&shared);
        };
        record(|| {
            work();
            ask(None, || Question::ClassList);
        });
        let ((), reads) = record(work);
        assert_eq!(classes(&reads), [4, 7]);
        assert!(reads.questions.is_empty());
    }

    #[test]
    fn what_other_threads_read_for_a_page_is_in_its_record() {
        let all: Vec<usize> = (0..1000).collect();
        let (_, reads) = record(|| map_in_parallel(&all, |&class| note(Aspect::Text, class)));
        assert_eq!(classes(&reads), all);
    }
}
