//! Typed indexes, so that the number of a class cannot be used as that of a token or a project.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::memory;

pub trait Id: Copy + Ord + Send + Sync {
    fn from_index(index: usize) -> Self;
    fn index(self) -> usize;

    fn next(self) -> Self {
        Self::from_index(self.index() + 1)
    }

    /// The first id is its own predecessor.
    fn previous(self) -> Self {
        Self::from_index(self.index().saturating_sub(1))
    }
}

/// Declares an id. It has 32 bits, which the limit on the size of a file leaves room for. It counts
/// from 1, so that an `Option` of it takes no more.
macro_rules! id_type {
    ($(#[$attribute:meta])* $name:ident) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Hash, PartialEq, Eq, PartialOrd, Ord)]
        #[derive(serde::Serialize, serde::Deserialize)]
        pub struct $name(std::num::NonZeroU32);

        impl Default for $name {
            #[inline]
            fn default() -> Self {
                Self(std::num::NonZeroU32::MIN)
            }
        }

        impl $crate::support::ids::Id for $name {
            #[inline]
            fn from_index(index: usize) -> Self {
                Self(std::num::NonZeroU32::MIN.saturating_add(index as u32))
            }

            #[inline]
            fn index(self) -> usize {
                self.0.get() as usize - 1
            }
        }
    };
}
pub(crate) use id_type;

/// The ids from `start` up to, but not including, `end`.
#[derive(Clone, Copy, Debug, Default, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub struct IdRange<I> {
    pub start: I,
    pub end: I,
}

impl<I: Id> IdRange<I> {
    /// The range is empty if `end` comes before `start`.
    pub fn new(start: I, end: I) -> Self {
        Self {
            start,
            end: end.max(start),
        }
    }

    /// The first `count` ids.
    pub fn up_to(count: usize) -> Self {
        Self::new(I::from_index(0), I::from_index(count))
    }

    pub fn single(id: I) -> Self {
        Self::new(id, id.next())
    }

    pub fn len(self) -> usize {
        self.end.index() - self.start.index()
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn contains(self, id: I) -> bool {
        self.start <= id && id < self.end
    }

    pub fn iter(self) -> impl DoubleEndedIterator<Item = I> + Clone + use<I> {
        (self.start.index()..self.end.index()).map(I::from_index)
    }

    pub fn par_iter(self) -> impl IndexedParallelIterator<Item = I> + use<I> {
        (self.start.index()..self.end.index())
            .into_par_iter()
            .map(I::from_index)
    }
}

/// A vector that only ids of type `I` can index.
#[derive(Clone, Debug)]
pub struct IdVec<I, T> {
    items: Vec<T>,
    id: PhantomData<I>,
}

impl<I: Id, T> IdVec<I, T> {
    pub fn push(&mut self, item: T) -> I {
        let id = self.next_id();
        self.items.push(item);
        id
    }

    /// See [`memory::trim`].
    pub fn trim(&mut self) {
        memory::trim(&mut self.items);
    }

    /// The id that the next item will get.
    pub fn next_id(&self) -> I {
        I::from_index(self.items.len())
    }

    pub fn ids(&self) -> IdRange<I> {
        IdRange::up_to(self.items.len())
    }

    /// Each item with its id.
    pub fn entries(&self) -> impl Iterator<Item = (I, &T)> {
        self.ids().iter().zip(&self.items)
    }

    pub fn slice(&self, range: IdRange<I>) -> &[T] {
        &self.items[range.start.index()..range.end.index()]
    }
}

impl<I, T> Default for IdVec<I, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I, T> From<Vec<T>> for IdVec<I, T> {
    fn from(items: Vec<T>) -> Self {
        Self {
            items,
            id: PhantomData,
        }
    }
}

impl<I, T> FromIterator<T> for IdVec<I, T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<I, T: Send> FromParallelIterator<T> for IdVec<I, T> {
    fn from_par_iter<Items: IntoParallelIterator<Item = T>>(items: Items) -> Self {
        Vec::from_par_iter(items).into()
    }
}

impl<I, T> Deref for IdVec<I, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<I, T> DerefMut for IdVec<I, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.items[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.items[id.index()]
    }
}
