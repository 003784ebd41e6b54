//! A name that heads no rule is a terminal, so a slip of the finger makes a valid grammar.

/// Longer names are not typed by hand, and comparing them is quadratic.
const MAX_BYTES: usize = 64;

/// The one of `rules` that `name`, which is used in the rule `user`, was probably meant to be.
pub fn meant<'a>(name: &str, user: &str, rules: &[&'a str]) -> Option<&'a str> {
    let letters = |name: &str| -> String {
        let significant = name.chars().filter(|&c| c.is_alphanumeric() || c == '\'');
        significant.flat_map(char::to_lowercase).collect()
    };
    let is_capitals = |name: &str| !name.contains(char::is_lowercase);
    let wrong = letters(name);
    let allowed = match wrong.chars().count() {
        0..=1 => return None,
        2 => 0,
        3..=7 => 1,
        _ => 2,
    };
    let candidates = rules.iter().filter(|rule| {
        // `NUMBER` is the token of `number`.
        rule.len().max(name.len()) <= MAX_BYTES
            && rule.len().abs_diff(name.len()) <= allowed + 2
            && is_capitals(rule) == is_capitals(name)
    });
    let near = candidates.filter_map(|&rule| {
        let right = letters(rule);
        // `items -> item items` and `Id -> id` define a rule by its token.
        let is_its_token = rule == user
            && [&*wrong, &format!("{wrong}s")].contains(&&*right)
            && !name.starts_with(char::is_uppercase);
        let distance = strsim::osa_distance(&wrong, &right);
        let is_long = distance == 0 || wrong.len().max(right.len()) > 3;
        // `addop` and `mulop`, or `lvalue` and `rvalue`, differ on purpose.
        let starts_alike = wrong.chars().next() == right.chars().next()
            || wrong.len() != right.len()
            || wrong.get(2..) == right.get(2..) && wrong.get(1..) != right.get(1..);
        (distance <= allowed && is_long && starts_alike && !is_its_token)
            .then_some((distance, rule))
    });
    near.min().map(|(_, rule)| rule)
}
