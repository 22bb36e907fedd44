//! Pages as LaTeX that pdflatex compiles with its base packages.

use super::{
    handout::{LIST_LABEL, TOTAL_LABEL},
    page::{Block, Column, Page, StepLine, Style, Table, Text},
    safe,
};

const PREAMBLE: &str = r"\documentclass[11pt]{article}
\usepackage[margin=2cm]{geometry}
\pagestyle{empty}
\setlength{\parindent}{0pt}
\setlength{\parskip}{9pt}
% Write each answer between the braces of an \answer{}.
\newcommand{\answer}[1]{\fbox{\strut\makebox[\ifdim\width>1.7em\width\else1.7em\fi]{#1}}}
\newcommand{\weights}[1]{{\spaceskip=0.6em\relax#1}}
\begin{document}
\raggedright
";

fn escape(text: &str) -> String {
    let one = |next: char| match next {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{next}"),
        '\\' | '^' | '~' | '"' | '<' | '>' | '|' => {
            format!("\\texttt{{\\char{}}}", u32::from(next))
        }
        '␣' => "\\textvisiblespace{}".to_owned(),
        '×' => "$\\times$".to_owned(),
        '[' | '*' | '`' => format!("{{{next}}}"),
        ' '..='~' | 'À'..='ÿ' if !"ÐðÞþ÷".contains(next) => next.to_string(),
        // pdflatex's standard fonts have no other letters.
        _ => format!("{{\\small U+{:04X}}}", u32::from(next)),
    };
    safe::line(text).chars().map(one).collect()
}

fn text(text: &Text) -> String {
    text.write(|text, style| match style {
        Style::Strong => format!("\\textbf{{{}}}", escape(text)),
        Style::Blank => "\\answer{}".to_owned(),
        Style::Notation => text.replace('%', "\\%"),
        Style::Plain | Style::Good | Style::Fair | Style::Bad => escape(text),
    })
}

fn table(Table { columns, rows }: &Table) -> String {
    let alignment: String = columns
        .iter()
        .map(|(_, kind)| if *kind == Column::Number { 'r' } else { 'l' })
        .collect();
    let line = |cells: Vec<String>| format!("{} \\\\\n", cells.join(" & "));
    let body: String = rows
        .iter()
        .map(|row| line(row.iter().map(text).collect()))
        .collect();
    let header = line(columns.iter().map(|(title, _)| escape(title)).collect());
    format!(
        "\\begin{{tabular}}{{{alignment}}}\n\\hline\n{header}\\hline\n{body}\\hline\n\\end{{tabular}}"
    )
}

fn step(line: &StepLine) -> String {
    let (list, total) = (text(&line.list), text(&line.total));
    format!(
        "{LIST_LABEL} \\weights{{{list}}}  \\hfill \\mbox{{{TOTAL_LABEL} \\makebox[3em][r]{{{total}}}}}"
    )
}

impl Page {
    /// A fragment to paste into a document.
    pub fn latex(&self) -> String {
        let paragraphs = |lines: Vec<String>| lines.join("\n\n");
        let block = |block: &Block| match block {
            Block::Heading(title) => format!("\\filbreak\\subsection*{{{}}}", escape(title)),
            Block::Paragraph(paragraph) => text(paragraph),
            Block::Items(lines) | Block::Drawing(lines) => {
                paragraphs(lines.iter().map(|line| escape(line)).collect())
            }
            Block::Table(grid) => table(grid),
            Block::Steps(lines) => paragraphs(lines.iter().map(step).collect()),
        };
        paragraphs(self.blocks.iter().map(block).collect()) + "\n"
    }

    pub fn latex_document(&self) -> String {
        format!("{PREAMBLE}\n{}\n\\end{{document}}\n", self.latex())
    }
}
