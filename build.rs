//! Records the version of PARI, and lets the program find a PARI that lives in a custom prefix.

use std::env;

fn main() {
    let version: String = env::var("DEP_PARI_VERSION").expect("pari-sys reports the version of its headers");
    println!("cargo::rustc-env=PARI_HEADER_VERSION={version}");
    if let Ok(folder) = env::var("DEP_PARI_LIBRARY_FOLDER") {
        println!("cargo::rustc-link-arg=-Wl,-rpath,{folder}");
    }
    println!("cargo::rerun-if-changed=build.rs");
}
