//! "Did you mean".

/// Longer names are not typed by hand, and comparing them is quadratic.
const MAX_CHARS: usize = 64;

/// A suggestion of the candidate nearest to `wrong`, if one is near.
pub fn did_you_mean<S: AsRef<str>>(
    wrong: &str,
    candidates: impl IntoIterator<Item = S>,
) -> Option<String> {
    let letters = |name: &str| -> Vec<char> {
        let significant = name.chars().filter(|&it| it != '_' && it != '"');
        significant
            .flat_map(char::to_lowercase)
            .take(MAX_CHARS)
            .collect()
    };
    let wrong = letters(wrong);
    let allowed = wrong.len().max(3) / 3;
    let near = candidates.into_iter().filter_map(|candidate| {
        let other = letters(candidate.as_ref());
        let distance =
            (wrong.len().abs_diff(other.len()) <= allowed).then(|| distance(&wrong, &other))?;
        // Replacing every letter would make any short name near any other.
        (distance <= allowed && distance < wrong.len().max(other.len()))
            .then_some((distance, candidate))
    });
    let (_, nearest) = near.min_by_key(|(distance, _)| *distance)?;
    Some(format!("did you mean `{}`?", nearest.as_ref()))
}

/// Insertions, deletions, replacements and swaps of neighbours.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut table = vec![vec![0; b.len() + 1]; a.len() + 1];
    for i in 0..=a.len() {
        for j in 0..=b.len() {
            table[i][j] = if i == 0 || j == 0 {
                i + j
            } else {
                let replace = table[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
                let is_swap = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                let swap = if is_swap {
                    table[i - 2][j - 2] + 1
                } else {
                    replace
                };
                (table[i - 1][j].min(table[i][j - 1]) + 1)
                    .min(replace)
                    .min(swap)
            };
        }
    }
    table[a.len()][b.len()]
}
