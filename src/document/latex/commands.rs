//! What is known of LaTeX's commands by their names.

pub fn strikes(command: &str) -> bool {
    matches!(command, "cancel" | "xcancel" | "bcancel" | "sout" | "st")
}

/// How many of a command's arguments set it up rather than print.
pub fn silent_arguments(command: &str) -> usize {
    match command {
        "setcounter" | "addtocounter" | "setlength" | "addtolength" | "rule" | "multicolumn"
        | "multirow" | "resizebox" => 2,
        "hspace" | "vspace" | "label" | "ref" | "cite" | "cline" | "cmidrule" | "phantom"
        | "hphantom" | "vphantom" | "footnote" | "tag" | "includegraphics" | "includepdf"
        | "input" | "include" | "parbox" | "raisebox" | "overset" | "underset" | "stackrel"
        | "stepcounter" | "newcounter" => 1,
        _ => 0,
    }
}

/// It prints what only running LaTeX would tell: a counter, a calculation or one of two branches.
pub fn computes(command: &str) -> bool {
    const STARTS: [&str; 5] = ["the", "if", "pgfmath", "FPprint", "py"];
    const NAMES: &str =
        "arabic value number numexpr fpeval inteval csname directlua luaexec Sexpr sage";
    let starts_so = STARTS.iter().any(|start| command.starts_with(start));
    (starts_so || is_among(NAMES, command)) && !is_among("theta therefore iff", command)
}

/// It is a space, a font, a rule or a sign, and so never a number.
pub fn is_ordinary(command: &str) -> bool {
    const NAMES: &str = "\
        quad qquad space enspace enskip thinspace xspace indent noindent centering raggedright \
        raggedleft arraybackslash newpage clearpage pagebreak linebreak nonumber notag relax \
        protect strut cr hline endhead endfirsthead endfoot endlastfoot kill else fi displaystyle \
        scriptstyle bf it rm tt sf sc em boldmath normalfont selectfont tiny small large Large \
        LARGE huge Huge left right middle ast star bullet circ dagger checkmark qed qedhere \
        blacksquare triangle diamond gets leadsto sum Sigma Delta alpha beta ell pm oplus cup \
        setminus backslash colon sim approx equiv coloneqq le leq ge geq ne neq lt gt in iff \
        therefore because emptyset varnothing vdots ddots prime lvert rvert n r t";
    const STARTS: [&str; 4] = ["text", "math", "big", "Big"];
    const ENDS: [&str; 11] = [
        "box", "arrow", "rule", "fill", "fil", "skip", "size", "series", "shape", "family", "space",
    ];
    is_among(NAMES, command)
        || silent_arguments(command) > 0
        || STARTS.iter().any(|start| command.starts_with(start))
        || ENDS.iter().any(|end| command.ends_with(end))
        || !command.starts_with(|first: char| first.is_ascii_alphabetic())
}

fn is_among(names: &str, command: &str) -> bool {
    names.split(' ').any(|name| name == command)
}
