//! Draws the speeds as SVG: a column for each of the main tasks, and in it a group of bars for each workload.

use bench_common::{Task, Tool};

use crate::speed::Heat;

const COLUMNS: [(Task, &str); 3] = [
    (Task::Lex, "Lexing"),
    (Task::Count, "Parsing, counting nodes"),
    (Task::Tree, "Parsing, building a tree"),
];

const COLUMN: usize = 300;
const LABEL: usize = 78;
const LONGEST_BAR: f64 = 170.0;
const LINE: usize = 15;
const TOP: usize = 64;

pub fn draw(heats: &[Heat]) -> String {
    let mut body = text(
        12,
        20,
        "",
        "Throughput in MB/s; longer is faster. Each group has its own scale.",
    );
    let mut height = TOP;
    for (column, (task, title)) in COLUMNS.into_iter().enumerate() {
        let x = 12 + column * COLUMN;
        body += &text(x, 46, r#" font-size="15" font-weight="bold""#, title);
        let mut y = TOP;
        for heat in heats.iter().filter(|heat| heat.task == task) {
            body += &group(heat, x, y);
            y += LINE * (heat.speeds.len() + 1) + 8;
        }
        height = height.max(y);
    }
    let width = COLUMN * COLUMNS.len();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n"
    )
}

fn group(heat: &Heat, x: usize, top: usize) -> String {
    let mut svg = text(x, top + 4, r#" font-weight="bold""#, heat.workload.name);
    let fastest = heat
        .speeds
        .iter()
        .fold(0.0, |fastest, &(_, speed)| speed.max(fastest));
    for (line, &(tool, speed)) in (1..).zip(&heat.speeds) {
        let (left, baseline) = (x + LABEL, top + 4 + line * LINE);
        let width = (LONGEST_BAR * speed / fastest).ceil() as usize;
        let colour = if tool == Tool::Lexparse {
            "#1f6fd0"
        } else {
            "#aab2bd"
        };
        svg += &text(x, baseline, "", tool.name());
        svg += &format!(
            "<rect x=\"{left}\" y=\"{}\" width=\"{width}\" height=\"12\" fill=\"{colour}\"/>\n",
            baseline - 10
        );
        svg += &text(left + width + 4, baseline, "", &format!("{speed:.0}"));
    }
    svg
}

fn text(x: usize, y: usize, style: &str, content: &str) -> String {
    format!("<text x=\"{x}\" y=\"{y}\"{style}>{content}</text>\n")
}
