//! A list that only grows, and whose copies share their past. The window copies a run's series for every frame and every
//! point to rewind to.

use std::sync::Arc;

/// Adding to a copy copies no more entries than this.
const PAGE: usize = 128;

/// All pages but the last are full, and none is empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Log<T>(Vec<Arc<Vec<T>>>);

impl<T: Clone> Log<T> {
    pub fn len(&self) -> usize {
        self.0.last().map_or(0, |page| PAGE * (self.0.len() - 1) + page.len())
    }

    pub fn get(&self, index: usize) -> Option<&T> {
        self.0.get(index / PAGE)?.get(index % PAGE)
    }

    pub fn last(&self) -> Option<&T> {
        self.0.last()?.last()
    }

    pub fn last_mut(&mut self) -> Option<&mut T> {
        Arc::make_mut(self.0.last_mut()?).last_mut()
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.0.iter().flat_map(|page| page.iter())
    }

    /// Each entry with the next.
    pub fn pairs(&self) -> impl Iterator<Item = (&T, &T)> {
        self.iter().zip(self.iter().skip(1))
    }

    /// As for a slice.
    pub fn partition_point(&self, is_before: impl Fn(&T) -> bool) -> usize {
        let page = self.0.partition_point(|page| page.last().is_some_and(&is_before));
        self.0.get(page).map_or(self.len(), |entries| PAGE * page + entries.partition_point(is_before))
    }

    pub fn push(&mut self, entry: T) {
        match self.0.last_mut().filter(|page| page.len() < PAGE) {
            Some(page) => Arc::make_mut(page).push(entry),
            None => self.0.push(Arc::new(vec![entry])),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_reads_as_a_vector_does_and_a_copy_shares_all_but_its_last_page() {
        let (mut log, mut plain) = (Log::default(), Vec::new());
        for number in 0..3 * PAGE + 2 {
            let copy = log.clone();
            log.push(number);
            assert!(copy.iter().eq(&plain));
            plain.push(number);
            assert!(log.iter().eq(&plain) && log.len() == plain.len() && log.last() == plain.last());
            assert!(log.pairs().eq(plain.iter().zip(&plain[1..])));
            for index in [0, number / 2, number, number + 1] {
                assert_eq!((log.get(index), log.partition_point(|own| *own < index)), (plain.get(index), index));
            }
            assert!(copy.0.iter().zip(&log.0).take(number / PAGE).all(|(a, b)| Arc::ptr_eq(a, b)));
        }
    }
}
