//! Many short lists, stored end to end.

use std::ops::{Index, Range};

use serde::{Deserialize, Serialize};

use crate::{Result, ensure};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Lists<T = u32> {
    /// List `i` is `items[starts[i]..starts[i + 1]]`.
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl<T> Lists<T> {
    pub fn from_parts(name: &str, starts: Vec<u32>, items: Vec<T>) -> Result<Self> {
        let lists = Self { starts, items };
        lists.validate(name).map(|()| lists)
    }

    pub fn validate(&self, name: &str) -> Result<()> {
        let (starts, total) = (&self.starts, self.items.len());
        ensure!(
            starts.first() == Some(&0) && starts.is_sorted() && starts[starts.len() - 1] as usize == total,
            "{name} must rise from 0 to {total}."
        );
        Ok(())
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.starts.push(self.items.len() as u32);
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn range(&self, index: usize) -> Range<usize> {
        self.starts[index] as usize..self.starts[index + 1] as usize
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn iter(&self) -> impl Iterator<Item = &[T]> + Clone {
        (0..self.len()).map(|index| &self[index])
    }
}

impl<T: Copy + Default> Lists<T> {
    /// Sorts `(list, item)` entries into `count` lists, keeping their order within each.
    pub fn grouped(count: usize, entries: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0; count + 1];
        entries.clone().for_each(|(list, _)| starts[list + 1] += 1);
        (0..count).for_each(|list| starts[list + 1] += starts[list]);
        let (mut next, mut items) = (starts.clone(), vec![T::default(); starts[count] as usize]);
        entries.for_each(|(list, item)| {
            items[next[list] as usize] = item;
            next[list] += 1;
        });
        Self { starts, items }
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, index: usize) -> &[T] {
        &self.items[self.range(index)]
    }
}
