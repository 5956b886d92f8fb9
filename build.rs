//! Builds the FLINT shim, after one clear line if FLINT is missing.

use std::path::Path;

fn main() {
    println!("cargo::rerun-if-changed=src/poly/flint.c");
    let mut build = cc::Build::new();
    for prefix in ["/opt/homebrew", "/usr/local"].map(Path::new) {
        if prefix.join("include/flint").is_dir() {
            build.include(prefix.join("include"));
            println!("cargo::rustc-link-search=native={}", prefix.join("lib").display());
        }
    }
    build.file("src/poly/flint.c").warnings(false);
    if build.clone().cargo_warnings(false).try_expand().is_err() {
        println!(
            "cargo::error=FLINT 2.9 or later is missing: run `sudo apt-get install libflint-dev \
             libmpfr-dev` or `brew install flint`"
        );
        return;
    }
    build.compile("cadsh_flint");
    for library in ["flint", "mpfr", "gmp"] {
        println!("cargo::rustc-link-lib={library}");
    }
}
