//! usage: timer ROUNDS FILE... Prints the seconds of the best round, and the number of statements.

mod lua;

use std::time::Instant;

fn main() {
    let mut arguments = std::env::args().skip(1);
    let rounds: usize = arguments.next().unwrap().parse().unwrap();
    let texts = Vec::from_iter(arguments.map(|path| std::fs::read_to_string(path).unwrap()));
    let trees = || texts.iter().map(|it| lua::Grammar::chunk().parse_tree(it));
    let round = |_| {
        let start = Instant::now();
        assert!(trees().all(|tree| tree.errors().is_empty()));
        start.elapsed()
    };
    let best = (0..rounds).map(round).min().unwrap();
    let mut statements = 0;
    for tree in trees() {
        let nodes = tree.root().descendants();
        statements += nodes.filter(|it| it.name() == "statement").count();
    }
    println!("{} {statements}", best.as_secs_f64());
}
