//! Indices that have a type, so that a state cannot be taken for a clock, an edge or an event.

use serde::{Deserialize, Serialize};
use std::fmt;
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

/// A position in an [`IdVec`].
pub trait Id: Copy {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[serde(transparent)]
        pub struct $name(u32);

        impl $name {
            /// The limits on an automaton keep every index far below 2³².
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                debug_assert!(index <= u32::MAX as usize);
                $name(index as u32)
            }

            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Id for $name {
            #[inline(always)]
            fn new(index: usize) -> Self {
                $name::new(index)
            }

            #[inline(always)]
            fn index(self) -> usize {
                $name::index(self)
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}({})", stringify!($name), self.0)
            }
        }
    )*};
}

ids! {
    /// A state, by its position among the states of the automaton.
    StateId;
    /// An edge, by its position among the edges of the automaton.
    EdgeId;
    /// A clock, by its position among the sorted clocks of the automaton.
    ClockId;
    /// An event as a machine sees it. Each name that the automaton mentions has a symbol, and one
    /// more symbol stands for all other names.
    Symbol;
}

/// A vector that only an `I` can index.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct IdVec<I, T> {
    items: Vec<T>,
    #[serde(skip)]
    id: PhantomData<fn(I)>,
}

impl<I: Id, T> IdVec<I, T> {
    /// A vector of `len` copies of `item`.
    pub fn filled(item: T, len: usize) -> Self
    where
        T: Clone,
    {
        vec![item; len].into()
    }

    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    pub fn get(&self, id: I) -> Option<&T> {
        self.items.get(id.index())
    }

    pub fn as_slice(&self) -> &[T] {
        &self.items
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = I> + Clone + use<I, T> {
        (0..self.len()).map(I::new)
    }

    pub fn iter(&self) -> std::slice::Iter<'_, T> {
        self.items.iter()
    }

    pub fn iter_mut(&mut self) -> std::slice::IterMut<'_, T> {
        self.items.iter_mut()
    }

    /// Each item with its index.
    pub fn enumerate(&self) -> impl Iterator<Item = (I, &T)> + Clone {
        self.ids().zip(&self.items)
    }

    /// A vector with the same indices, and the image of each item.
    pub fn map<U>(&self, image: impl FnMut(&T) -> U) -> IdVec<I, U> {
        self.iter().map(image).collect()
    }
}

impl<I, T> Default for IdVec<I, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I, T> From<Vec<T>> for IdVec<I, T> {
    fn from(items: Vec<T>) -> Self {
        IdVec {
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

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: I) -> &T {
        &self.items[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    #[inline(always)]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.items[id.index()]
    }
}

impl<I, T: fmt::Debug> fmt::Debug for IdVec<I, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.items.fmt(f)
    }
}

/// A set of clocks, with a bit for each of the 64 that an automaton may have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClockSet(u64);

impl ClockSet {
    pub const EMPTY: ClockSet = ClockSet(0);
    pub const ALL: ClockSet = ClockSet(u64::MAX);

    #[inline(always)]
    pub fn contains(self, clock: ClockId) -> bool {
        self.0 >> clock.0 & 1 == 1
    }

    pub fn is_empty(self) -> bool {
        self == ClockSet::EMPTY
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    #[must_use]
    pub fn intersect(self, other: ClockSet) -> ClockSet {
        ClockSet(self.0 & other.0)
    }

    #[must_use]
    pub(crate) fn without(self, other: ClockSet) -> ClockSet {
        ClockSet(self.0 & !other.0)
    }

    /// The clocks in the set, in order.
    #[inline(always)]
    pub fn iter(self) -> impl Iterator<Item = ClockId> + Clone {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            (rest != 0).then(|| {
                let lowest = ClockId(rest.trailing_zeros());
                rest &= rest - 1;
                lowest
            })
        })
    }
}

impl FromIterator<ClockId> for ClockSet {
    fn from_iter<Clocks: IntoIterator<Item = ClockId>>(clocks: Clocks) -> ClockSet {
        ClockSet(clocks.into_iter().fold(0, |set, clock| set | 1 << clock.0))
    }
}
