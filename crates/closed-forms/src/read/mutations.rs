//! Seeded mutations of samples, for the tests of the readers.

use rand::{Rng, SeedableRng, rngs::SmallRng};

pub(crate) fn mutations(samples: &[&str], count: usize) -> Vec<String> {
    let mut rng = SmallRng::seed_from_u64(1);
    let alphabet: Vec<char> = samples
        .iter()
        .flat_map(|sample| sample.chars())
        .chain("\0\u{feff}é−²\"'".chars())
        .collect();
    let mutate = |_| {
        let mut text: Vec<char> = samples[rng.random_range(0..samples.len())]
            .chars()
            .collect();
        for _ in 0..rng.random_range(1..5) {
            let start = rng.random_range(0..=text.len());
            let end = text.len().min(start + rng.random_range(0..3));
            let inserted: Vec<char> = (0..rng.random_range(0..3))
                .map(|_| alphabet[rng.random_range(0..alphabet.len())])
                .collect();
            text.splice(start..end, inserted);
        }
        text.into_iter().collect()
    };
    (0..count).map(mutate).collect()
}
