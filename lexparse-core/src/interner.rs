//! Gives equal values the same id.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Deref;

use crate::id::{Id, IdVec};

/// Distinct values, numbered in the order first seen, which keeps output deterministic.
#[derive(Clone, Debug)]
pub struct Interner<I, T> {
    values: IdVec<I, T>,
    ids: HashMap<T, I>,
}

impl<I: Id, T: Clone + Eq + Hash> Interner<I, T> {
    /// The id of `value`, which is new if no equal value came before.
    pub fn intern(&mut self, value: T) -> I {
        let id = self.ids.entry(value);
        *id.or_insert_with_key(|value| self.values.push(value.clone()))
    }

    /// The values by id.
    pub fn into_values(self) -> IdVec<I, T> {
        self.values
    }
}

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Self {
            values: IdVec::default(),
            ids: HashMap::new(),
        }
    }
}

impl<I, T> Deref for Interner<I, T> {
    type Target = IdVec<I, T>;
    fn deref(&self) -> &Self::Target {
        &self.values
    }
}
