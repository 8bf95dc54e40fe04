//! Raw bindings to the part of libpari that `shimura` uses, generated when the crate is built.
//!
//! PARI reports an error by a long jump, which must not cross a Rust frame: call every function that
//! allocates or can raise through [`shim_trap`], on the thread that called [`shim_start`]. The contract of each
//! `shim_` function is in `shim.h`.

#![allow(missing_docs, non_camel_case_types, non_snake_case, non_upper_case_globals)]

include!(concat!(env!("OUT_DIR"), "/bindings.rs"));
