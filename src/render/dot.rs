//! Trees for Graphviz.

use super::{safe, view::tree::Panel};
use crate::code::{Tree, digit, shown};

fn quoted(text: &str) -> String {
    safe::line(text)
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}

/// One graph, with a cluster for each panel that has a caption.
pub fn write(tree: &Tree, panels: &[Panel]) -> String {
    let mut graph = "digraph huffman {\n  ordering=out;\n  edge [arrowhead=none];\n".to_owned();
    for (panel, Panel { caption, roots }) in panels.iter().enumerate() {
        let mut body = String::new();
        let mut waiting: Vec<usize> = roots.iter().rev().copied().collect();
        while let Some(at) = waiting.pop() {
            let node = &tree.nodes[at];
            body += &match tree.symbols.get(at) {
                Some(symbol) => format!(
                    "  n{panel}_{at} [shape=box, label=\"{}\\n{}\"];\n",
                    quoted(&shown(symbol)),
                    node.weight
                ),
                None => format!(
                    "  n{panel}_{at} [shape=circle, label=\"{}\"];\n",
                    node.weight
                ),
            };
            body.extend(node.children.iter().enumerate().map(|(branch, child)| {
                format!(
                    "  n{panel}_{at} -> n{panel}_{child} [label=\" {}\"];\n",
                    digit(branch)
                )
            }));
            waiting.extend(node.children.iter().rev());
        }
        graph += &match caption {
            Some(caption) => {
                format!(
                    "  subgraph cluster_{panel} {{\n  label=\"{}\";\n{body}  }}\n",
                    quoted(caption)
                )
            }
            None => body,
        };
    }
    graph + "}\n"
}
