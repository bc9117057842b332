//! Sorting for code that is not hot. The standard sort is compiled anew for every type and key, at
//! several kilobytes each, and the page's download has no room for dozens of copies.

use std::cmp::Ordering;

/// Stable sorts that all share one compiled copy.
pub(crate) trait SharedSort<T> {
    fn shared_sort_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);

    fn shared_sort(&mut self)
    where
        T: Ord;
}

impl<T> SharedSort<T> for [T] {
    fn shared_sort_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let order = order(self.len(), &|a, b| key(&self[a]).cmp(&key(&self[b])));
        arrange(order, &mut |a, b| self.swap(a, b));
    }

    fn shared_sort(&mut self)
    where
        T: Ord,
    {
        let order = order(self.len(), &|a, b| self[a].cmp(&self[b]));
        arrange(order, &mut |a, b| self.swap(a, b));
    }
}

#[inline(never)]
fn order(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..len).collect();
    order.sort_unstable_by(|&a, &b| compare(a, b).then(a.cmp(&b)));
    order
}

/// Brings the item at `order[place]` to each place, a cycle of the permutation at a time.
#[inline(never)]
fn arrange(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for first in 0..order.len() {
        let mut place = first;
        while order[place] != first {
            let source = std::mem::replace(&mut order[place], place);
            swap(place, source);
            place = source;
        }
        order[place] = place;
    }
}

#[cfg(test)]
mod tests {
    use super::SharedSort;

    #[test]
    fn agrees_with_the_standard_stable_sort() {
        let mut rng = fastrand::Rng::with_seed(1);
        for len in 0..200 {
            let mut own: Vec<(u8, usize)> = (0..len).map(|index| (rng.u8(..9), index)).collect();
            let mut standard = own.clone();
            own.shared_sort_by_key(|pair| pair.0);
            standard.sort_by_key(|pair| pair.0);
            assert_eq!(own, standard);
        }
    }
}
