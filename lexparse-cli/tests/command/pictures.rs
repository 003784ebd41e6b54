//! DOT graphs and the HTML report.

use std::collections::BTreeSet;

use crate::support::{EXPRESSIONS, SCRIPT_L, SCRIPT_Y, lexparse};

pub const HOSTILE: &str = r#"S -> '</script><img src=x>' | '"] \\N &lt;' | '\033[2J' S"#;

fn nodes(dot: &str) -> usize {
    dot.lines()
        .filter(|line| {
            line.trim()
                .split_once(" [")
                .is_some_and(|(id, _)| id.parse::<u32>().is_ok())
        })
        .count()
}

#[test]
fn each_graph_has_the_known_number_of_nodes() {
    let lexer = "%option nodefault\n%%\nab|cb return X;\n";
    let size = |args: &[&str], file| nodes(&lexparse(&[&["graph", "-"], args].concat(), file).ok());
    assert_eq!(
        [
            size(&[], EXPRESSIONS),
            size(&["-a", "lr1"], EXPRESSIONS),
            size(&["id + id"], EXPRESSIONS)
        ],
        [12, 22, 9]
    );
    assert_eq!(
        [
            size(&["--kind", "dfa"], lexer),
            size(&["--kind", "min-dfa"], lexer)
        ],
        [4, 3]
    );
    assert!(size(&["--kind", "nfa"], lexer) > 4);
}

#[test]
fn a_graph_past_the_limit_is_refused() {
    lexparse(&["graph", "-", "--max-nodes", "11"], EXPRESSIONS)
        .says(1, &["12 nodes", "--max-nodes"]);
}

#[test]
fn names_stay_text_in_dot_html_json_and_the_terminal() {
    let dot = lexparse(&["graph", "-"], HOSTILE).ok();
    assert!(dot.contains(r#"[label="'\"] \\\\N &amp;lt;'"]"#), "{dot}");
    let html = lexparse(&["report", "-"], HOSTILE).ok();
    assert!(html.contains("&lt;img src=x&gt;") && !html.contains("<img"));
    assert_eq!(html.matches("</script>").count(), 2);
    assert_eq!(
        lexparse(&["sets", "-", "--json"], HOSTILE).json()["rules"][0]["first"][0],
        "'</script><img src=x>'"
    );
    assert!(
        !lexparse(&["generate", "-", "-n", "50"], HOSTILE)
            .ok()
            .contains('\x1b')
    );
}

#[test]
fn the_report_is_repeatable_offline_and_has_no_broken_link() {
    let report = || lexparse(&["report", SCRIPT_Y, "--lexer", SCRIPT_L], "").ok();
    let html = report();
    let values = |before: &str| {
        html.split(before)
            .skip(1)
            .map(|rest| rest.split('"').next().unwrap().replace("&#x23;", "#"))
            .collect::<BTreeSet<_>>()
    };
    let targets: BTreeSet<_> = values(" id=\"").iter().map(|id| format!("#{id}")).collect();
    assert_eq!(
        values("href=\"").difference(&targets).collect::<Vec<_>>(),
        [""; 0]
    );
    assert!(targets.contains("#s40") && !html.contains("src="));
    assert_eq!(html.matches("<svg").count(), 4);
    assert!(html.contains("shift/reduce conflict on"));
    assert!(html == report());
}
