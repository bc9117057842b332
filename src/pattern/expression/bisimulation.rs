//! Bisimulation: which states of a labelled graph cannot be told apart.
//!
//! This is partition refinement. All states start in one class, and a class is split until its
//! states have the same signature, which is the set of their arcs' labels with the targets' classes.

use std::collections::BTreeMap;

/// An arc as its source sees it: a label and a target.
pub(super) type Arc = (usize, usize);

/// For each state, the lowest one that it is bisimilar to. Those in `apart` stay alone.
///
/// Only states with a neighbour that has just changed class are looked at again, so a long chain
/// takes linear time. The answer is `None` in the rare graph where that still takes too long.
pub(super) fn representatives(arcs: &[Vec<Arc>], apart: &[usize]) -> Option<Vec<usize>> {
    let mut sources = vec![Vec::new(); arcs.len()];
    for (state, leaving) in arcs.iter().enumerate() {
        for &(_, target) in leaving {
            sources[target].push(state);
        }
    }
    let mut work_left = 100_000 + 32 * arcs.iter().map(Vec::len).sum::<usize>();
    let mut classes = vec![0; arcs.len()];
    let mut sizes = vec![arcs.len() - apart.len()];
    for &state in apart {
        classes[state] = sizes.len();
        sizes.push(1);
    }

    let mut unsettled: Vec<usize> = (0..arcs.len()).collect();
    while !unsettled.is_empty() {
        let mut splits: BTreeMap<usize, BTreeMap<Vec<Arc>, Vec<usize>>> = BTreeMap::new();
        for state in unsettled.drain(..) {
            if sizes[classes[state]] > 1 {
                work_left = work_left.checked_sub(1 + arcs[state].len())?;
                let parts = splits.entry(classes[state]).or_default();
                let signature = signature(&arcs[state], &classes);
                parts.entry(signature).or_default().push(state);
            }
        }
        for (class, parts) in splits {
            let mut parts: Vec<Vec<usize>> = parts.into_values().collect();
            // The class keeps its settled states or, if it has none, its largest part.
            if parts.iter().map(Vec::len).sum::<usize>() == sizes[class] {
                parts.sort_by_key(Vec::len);
                parts.pop();
            }
            for part in parts {
                for &state in &part {
                    work_left = work_left.checked_sub(sources[state].len())?;
                    classes[state] = sizes.len();
                    unsettled.extend(&sources[state]);
                }
                sizes[class] -= part.len();
                sizes.push(part.len());
            }
        }
        unsettled.sort();
        unsettled.dedup();
    }

    let mut lowest = vec![None; sizes.len()];
    let representative = |(state, class): (usize, usize)| *lowest[class].get_or_insert(state);
    Some(
        classes
            .into_iter()
            .enumerate()
            .map(representative)
            .collect(),
    )
}

fn signature(arcs: &[Arc], classes: &[usize]) -> Vec<Arc> {
    let mut signature: Vec<Arc> = (arcs.iter())
        .map(|&(label, target)| (label, classes[target]))
        .collect();
    signature.sort();
    signature.dedup();
    signature
}
