//! The tree, or the forest after each merge, and its drawing in characters.

use crate::{
    code::{Tree, digit, shown},
    render::page::Block,
};

pub struct Panel {
    pub caption: Option<String>,
    pub roots: Vec<usize>,
}

pub fn whole(tree: &Tree) -> Vec<Panel> {
    vec![Panel {
        caption: None,
        roots: tree.forest(tree.merges()),
    }]
}

pub fn step_by_step(tree: &Tree) -> Vec<Panel> {
    let merges = tree.nodes[tree.symbols.len()..].iter().map(|node| {
        format!(
            "{} = {}",
            super::sum_of(node.children.iter().map(|&child| tree.nodes[child].weight)),
            node.weight
        )
    });
    let captions = ["Start".to_owned()].into_iter().chain(
        (1..)
            .zip(merges)
            .map(|(step, merge)| format!("Step {step}: {merge}")),
    );
    captions
        .enumerate()
        .map(|(merges, caption)| Panel {
            caption: Some(caption),
            roots: tree.forest(merges),
        })
        .collect()
}

pub fn blocks(tree: &Tree, panels: &[Panel]) -> Vec<Block> {
    let block = |panel: &Panel| {
        let mut lines: Vec<String> = panel.caption.iter().cloned().collect();
        panel
            .roots
            .iter()
            .for_each(|&root| draw(tree, root, "", "", &mut lines));
        Block::Drawing(lines)
    };
    panels.iter().map(block).collect()
}

fn draw(tree: &Tree, at: usize, branch: &str, indent: &str, lines: &mut Vec<String>) {
    let node = &tree.nodes[at];
    lines.push(match tree.symbols.get(at) {
        Some(symbol) => format!("{branch}[{}:{}]", shown(symbol), node.weight),
        None => format!("{branch}({})", node.weight),
    });
    for (index, &child) in node.children.iter().enumerate() {
        let (fork, trunk) = if index + 1 == node.children.len() {
            ('└', ' ')
        } else {
            ('├', '│')
        };
        draw(
            tree,
            child,
            &format!("{indent} {fork}─{}─", digit(index)),
            &format!("{indent} {trunk}   "),
            lines,
        );
    }
}
