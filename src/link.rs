//! The build script: links the command at a fixed address on Linux.
//!
//! The PDF and HTML readers bring tables of some 30,000 pointers. A position-independent program
//! rewrites them all at each start, which takes longer than everything else that a small run does.

use std::env;

fn main() {
    let target = |key: &str| env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    // A static build has start-up code of its own, which this flag would not match.
    if target("OS") == "linux" && target("ENV") == "gnu" && !target("FEATURE").contains("crt-static") {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
    println!("cargo::rerun-if-changed=src/link.rs");
}
