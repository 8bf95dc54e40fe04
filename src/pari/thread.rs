//! The thread that owns PARI, and the trap around every call.

use std::ffi::{CStr, c_char, c_long, c_ulong, c_void};
use std::panic::{self, AssertUnwindSafe};
use std::sync::{OnceLock, mpsc};
use std::{ptr, thread};

use pari_sys as sys;

use crate::error::{Error, Result};
use crate::limits;

/// PARI's guard against runaway recursion assumes a thread at least as deep as the main one.
const THREAD_STACK: usize = 64 << 20;

type Job = Box<dyn FnOnce() + Send>;

/// The version of the PARI library in use.
pub fn version() -> String {
    // SAFETY: this reads a constant and needs no running PARI.
    let code = unsafe { sys::shim_library_version() };
    format!("{}.{}.{}", code >> 16, code >> 8 & 255, code & 255)
}

fn start() -> Result<mpsc::Sender<Job>> {
    let (sender, jobs) = mpsc::channel::<Job>();
    let (report, started) = mpsc::channel::<bool>();
    let serve = move || {
        // SAFETY: `start` runs once, and this is the only thread that will use PARI.
        let running = unsafe { sys::shim_start(limits::PARI_STACK_BYTES) } != 0;
        if report.send(running).is_ok() && running {
            for job in jobs {
                // A job that panics drops its channel, which its caller reports.
                let _ = panic::catch_unwind(AssertUnwindSafe(job));
                // SAFETY: no object outlives its job.
                unsafe { sys::shim_reset() };
            }
        }
    };
    let builder = thread::Builder::new().name("pari".into()).stack_size(THREAD_STACK);
    builder.spawn(serve).map_err(|error| Error::Pari(format!("its thread could not start: {error}")))?;
    if started.recv() == Ok(true) {
        return Ok(sender);
    }
    let headers = env!("PARI_HEADER_VERSION");
    Err(Error::Pari(format!("the program was built for version {headers} but found {}; build it again", version())))
}

/// Runs a job on PARI's thread. A `GEN` is not `Send`, so none can outlive its job.
pub fn run<T: Send + 'static>(job: impl FnOnce() -> Result<T> + Send + 'static) -> Result<T> {
    static OWNER: OnceLock<Result<mpsc::Sender<Job>>> = OnceLock::new();
    let owner = OWNER.get_or_init(start).as_ref().map_err(Error::clone)?;
    let (reply, answer) = mpsc::sync_channel(1);
    let lost = || Error::Pari("a call ended without an answer".into());
    owner.send(Box::new(move || drop(reply.send(job())))).map_err(|_| lost())?;
    answer.recv().map_err(|_| lost())?
}

/// A C type that travels in one machine word.
pub trait Word {
    fn into_word(self) -> c_long;
    fn from_word(word: c_long) -> Self;
}

macro_rules! words {
    ($($type:ty),*) => {$(
        impl Word for $type {
            fn into_word(self) -> c_long { self as c_long }
            fn from_word(word: c_long) -> Self { word as Self }
        }
    )*};
}
words!(c_long, sys::GEN, *mut sys::GEN, *const sys::GEN, *const c_ulong);

/// # Safety
/// On PARI's thread only, with the arguments that the C function expects.
unsafe fn trap(function: *const c_void, arguments: &[c_long]) -> Result<c_long> {
    let (mut result, mut message): (c_long, *mut c_char) = (0, ptr::null_mut());
    // SAFETY: the caller vouches for the call; after an error `message` is a C string that we own.
    unsafe {
        let code = sys::shim_trap(function, arguments.as_ptr(), arguments.len() as c_long, &mut result, &mut message);
        if code < 0 {
            return Ok(result);
        }
        let text = CStr::from_ptr(message).to_string_lossy().split_whitespace().collect::<Vec<_>>().join(" ");
        sys::shim_free(message);
        Err(Error::Pari(if [sys::e_STACK, sys::e_MEM].contains(&(code as u32)) {
            format!("out of memory (its stack is limited to {} MiB)", limits::PARI_STACK_BYTES >> 20)
        } else {
            text
        }))
    }
}

/// A C function that can be called inside the trap, with its arguments checked against the bindings.
pub trait Trapped<Arguments, Value> {
    /// # Safety
    /// On PARI's thread only, with objects of the types that the function expects.
    unsafe fn call_trapped(self, arguments: Arguments) -> Result<Value>;
}

macro_rules! arity {
    ($($name:ident: $type:ident),*) => {
        impl<$($type: Word,)* V: Word> Trapped<($($type,)*), V> for unsafe extern "C" fn($($type),*) -> V {
            unsafe fn call_trapped(self, ($($name,)*): ($($type,)*)) -> Result<V> {
                // SAFETY: passed on to the caller.
                unsafe { trap(self as *const c_void, &[$($name.into_word()),*]) }.map(V::from_word)
            }
        }
    };
}
arity!(a: A);
arity!(a: A, b: B);
arity!(a: A, b: B, c: C);
arity!(a: A, b: B, c: C, d: D);

/// `call!(f(a, b))` calls libpari's `f` inside the trap and returns early on an error.
macro_rules! call {
    (@any $argument:expr) => { _ };
    ($function:ident($($argument:expr),*)) => {{
        let function: unsafe extern "C" fn($($crate::pari::thread::call!(@any $argument)),*) -> _ = pari_sys::$function;
        $crate::pari::thread::Trapped::call_trapped(function, ($($argument,)*))?
    }};
}
pub(super) use call;
