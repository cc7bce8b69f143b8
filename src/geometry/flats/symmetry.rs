//! The symmetries of an arrangement that exchange coordinates and change their signs.
//!
//! Any group of symmetries will do for the lattice of flats. A larger one only makes it quicker.

use super::Form;
use crate::arith::numbers::Integer;
use std::collections::HashMap;

/// The image of each hyperplane.
pub type Permutation = Vec<usize>;

/// Generators of a group that permutes distinct primitive forms, up to sign, and keeps their labels.
pub fn symmetries<Label: PartialEq>(forms: &[Form], labels: &[Label]) -> Vec<Permutation> {
    let numbers: HashMap<&Form, usize> = forms.iter().zip(0..).collect();
    // The map (x_i, x_j) → ±(x_j, x_i), if it is a symmetry.
    let exchange = |i: usize, j: usize, negated: bool| -> Option<Permutation> {
        let image = |(form, label): (&Form, &Label)| {
            let mut form = form.clone();
            let sign = |c: Integer| if negated { -c } else { c };
            (form.linear[i], form.linear[j]) = (sign(form.linear[j].clone()), sign(form.linear[i].clone()));
            numbers.get(&form.primitive()).copied().filter(|&number| labels[number] == *label)
        };
        forms.iter().zip(labels).map(image).collect()
    };

    let mut left: Vec<usize> = forms.iter().flat_map(Form::variables).collect();
    left.sort_unstable();
    left.dedup();
    let mut generators = Vec::new();
    while let Some(leader) = left.pop() {
        generators.extend(exchange(leader, leader, true));
        // The first exchange with the leader and the product of them all generate a symmetric group.
        let mut cycle: Option<Permutation> = None;
        left.retain(|&i| {
            let mut found = [false, true].into_iter().filter_map(|negated| exchange(leader, i, negated));
            let Some(next) = found.next() else { return true };
            match &mut cycle {
                Some(cycle) => cycle.iter_mut().for_each(|image| *image = next[*image]),
                None => {
                    generators.extend(found.chain([next.clone()]));
                    cycle = Some(next);
                }
            }
            false
        });
        generators.extend(cycle);
    }
    generators.retain(|images| !images.is_sorted());
    generators.sort_unstable();
    generators.dedup();
    generators
}
