mod sums;

fn main() {
    assert_eq!(sums::evaluate("1 + + 2").1, 1);
    let sums = sums::evaluate("1 + 2, 3 + 4").0.unwrap();
    println!("{} {}", sums[0], sums[1]);
}
