//! Amounts of several resources in one machine word, so that one subtraction compares them all.

use super::Project;

/// Where each resource lies. Above each field is a guard bit, which a shortage clears.
#[derive(Clone, Debug)]
pub(super) struct Packing {
    /// The word, the shift and the greatest amount of each resource.
    fields: Vec<(usize, u32, i64)>,
    /// The guard bits of each word. There is at least one word.
    pub guards: Vec<u64>,
}

impl Packing {
    pub fn new(project: &Project) -> Self {
        let (mut fields, mut guards, mut shift) = (Vec::new(), vec![0], 0);
        for total in project.total_needs() {
            let width = i64::BITS - total.leading_zeros();
            if shift + width >= u64::BITS {
                guards.push(0);
                shift = 0;
            }
            let word = guards.len() - 1;
            fields.push((word, shift, total));
            guards[word] |= 1 << (shift + width);
            shift += width + 1;
        }
        Self { fields, guards }
    }

    /// Adds `amounts` to `words`.
    pub fn pack(&self, amounts: &[i64], words: &mut [u64]) {
        for (&(word, shift, most), &amount) in self.fields.iter().zip(amounts) {
            words[word] |= (amount.min(most) as u64) << shift;
        }
    }
}
