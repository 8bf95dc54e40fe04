/* What Rust cannot do with libpari by itself: trap its errors, and use its macros.
 * Every function here belongs on the thread that called shim_start. */
#include <pari/pari.h>

/* Starts PARI without signal handlers, threads or messages. Its stack grows on demand up to `limit` bytes.
 * Returns 0, and starts nothing, if the headers and the library are of different releases. */
long shim_start(size_t limit);
long shim_library_version(void);

/* The number of objects on PARI's heap. */
long shim_heap_size(void);
/* Drops every object and resets the random state, so that no job depends on an earlier one. */
void shim_reset(void);

/* Calls a function of up to four word-sized arguments. Returns -1 and sets `result`, or returns the code of
 * the error raised and sets `message`, which the caller passes to shim_free. */
long shim_trap(const void *function, const long *arguments, long count, long *result, char **message);
void shim_free(char *message);

/* These allocate, so they may raise: call them through shim_trap. */
GEN shim_integer(long sign, const ulong *limbs, long count);
GEN shim_container(long type, const GEN *entries, long count);
/* A number in floating point; the integer nearest to a real number; and the bits of the nearest double. */
GEN shim_rounded(GEN x, long precision);
GEN shim_nearest(GEN x);
long shim_double_bits(GEN x);

/* The present end of the stack, and the return to it, which drops every later object. */
pari_sp shim_stack_mark(void);
void shim_stack_release(pari_sp mark);

/* These cannot raise. Entries count from 0; those of a polynomial are its coefficients. */
long shim_type(GEN x);
long shim_length(GEN x);
GEN shim_entry(GEN x, long index);
long shim_sign(GEN x);
long shim_limb_count(GEN x);
ulong shim_limb(GEN x, long index);

/* PARI 2.15 counts a precision in words and 2.17 in bits. */
long shim_precision(long bits);
