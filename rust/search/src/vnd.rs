//! Variable neighbourhood descent.

use crate::Control;

/// Tries the neighbourhoods in order, and returns to the first after each improvement.
/// `improve` searches one of them and says whether it lowered the cost.
pub fn descend<N: Copy>(
    neighbourhoods: &[N],
    control: &Control,
    mut improve: impl FnMut(N) -> bool,
) {
    while neighbourhoods.iter().any(|&each| !control.is_over() && improve(each)) {}
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_improvement_returns_to_the_first_neighbourhood() {
        let mut tried = String::new();
        descend(&['a', 'b', 'c'], &Control::new(None), |name| {
            tried.push(name);
            tried == "ab"
        });
        assert_eq!(tried, "ababc");
    }
}
