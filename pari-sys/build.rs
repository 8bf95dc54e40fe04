//! Finds PARI, compiles the shim and generates the bindings.
//!
//! `PARI_PREFIX` names a custom installation; `PARI_INCLUDE_DIR` and `PARI_LIB_DIR` override its two folders.

use std::path::{Path, PathBuf};
use std::{env, fs, panic, process};

/// The functions of libpari that are bound. Its thread-local variables, `avma` above all, must never be:
/// bindgen takes them for ordinary statics, which links and then crashes.
const FUNCTIONS: [&str; 5] = [
    include_str!("functions/objects"),
    include_str!("functions/curves"),
    include_str!("functions/fields"),
    include_str!("functions/matrices"),
    include_str!("functions/numbers"),
];

const ADVICE: &str = "
    Debian, Ubuntu:  sudo apt-get install libpari-dev pari-gp libclang-dev
    Fedora:          sudo dnf install pari-devel pari-gp clang-devel
    Arch:            sudo pacman -S pari clang
    macOS:           xcode-select --install; brew install pari
For a PARI in a custom prefix, set PARI_PREFIX, or PARI_INCLUDE_DIR and PARI_LIB_DIR.";

fn stop(cause: &str) -> ! {
    eprintln!("{cause}\nThis crate needs PARI 2.15 or later with its headers, a C compiler and libclang:{ADVICE}");
    process::exit(1)
}

fn setting(name: &str) -> Option<PathBuf> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// Major, minor and patch number of the PARI that the compiler sees, if it sees one.
fn version(build: &cc::Build, out: &Path) -> Option<[u32; 3]> {
    let probe = out.join("version.c");
    fs::write(&probe, "#include <pari/paricfg.h>\nPARI_VERSION_CODE\n").expect("the output folder is writable");
    let expanded = build.clone().cargo_warnings(false).file(probe).try_expand().ok()?;
    let code: u32 = String::from_utf8_lossy(&expanded).lines().find_map(|line| line.trim().parse().ok())?;
    Some([code >> 16, code >> 8 & 255, code & 255])
}

fn main() {
    println!("cargo::rerun-if-changed=shim.c\ncargo::rerun-if-changed=shim.h");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let homebrew = Some(PathBuf::from("/opt/homebrew")).filter(|prefix| prefix.join("include/pari").is_dir());
    let prefix = setting("PARI_PREFIX").or(homebrew);
    let include = setting("PARI_INCLUDE_DIR").or(prefix.as_ref().map(|prefix| prefix.join("include")));
    let library = setting("PARI_LIB_DIR").or(prefix.map(|prefix| prefix.join("lib")));
    if let Some(folder) = include.as_ref().filter(|folder| !folder.join("pari/pari.h").is_file()) {
        stop(&format!("There is no pari/pari.h in {}.", folder.display()));
    }
    let mut build = cc::Build::new();
    build.includes(&include);

    let [major, minor, patch] = version(&build, &out).unwrap_or_else(|| stop("PARI's headers were not found."));
    if (major, minor) < (2, 15) {
        stop(&format!("PARI {major}.{minor}.{patch} is too old."));
    }
    println!("cargo::metadata=version={major}.{minor}.{patch}");

    build.file("shim.c").try_compile("pari_shim").unwrap_or_else(|error| stop(&error.to_string()));
    if let Some(folder) = library {
        println!("cargo::rustc-link-search=native={0}\ncargo::metadata=library_folder={0}", folder.display());
    }
    println!("cargo::rustc-link-lib=pari");

    // bindgen panics when it cannot load libclang.
    let generated = panic::catch_unwind(|| {
        bindgen::builder()
            .header("shim.h")
            .clang_args(include.iter().map(|folder| format!("-I{}", folder.display())))
            .ctypes_prefix("libc")
            .allowlist_function(FUNCTIONS.join(" ").split_whitespace().collect::<Vec<_>>().join("|"))
            .allowlist_var("t_INT|nf_ORIG")
            .allowlist_type("err_list")
            .prepend_enum_name(false)
            .generate()
    });
    match generated {
        Ok(Ok(bindings)) => bindings.write_to_file(out.join("bindings.rs")).expect("the output folder is writable"),
        Ok(Err(error)) => stop(&format!("The bindings could not be generated: {error}.")),
        Err(_) => stop("libclang could not be loaded."),
    }
}
