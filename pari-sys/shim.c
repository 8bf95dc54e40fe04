#include "shim.h"
#include <pari/paripriv.h> /* bl_num, the serial number of a block on the heap */

/* PARI 2.17 overflows a smaller stack while it starts. */
#define INITIAL_STACK ((size_t)8 << 20)

static void ignore_character(char c) { (void)c; }
static void ignore_string(const char *s) { (void)s; }
static void ignore_flush(void) {}
static PariOUT silence = {ignore_character, ignore_string, ignore_flush};

static long last_startup_block = -1;
static void note_startup_block(GEN block, void *unused) {
  (void)unused;
  last_startup_block = maxss(last_startup_block, bl_num(block));
}

long shim_library_version(void) { return paricfg_version_code; }

long shim_start(size_t limit) {
  if (paricfg_version_code >> 8 != PARI_VERSION_CODE >> 8) return 0;
  pari_init_opts(INITIAL_STACK, 1 << 16, INIT_DFTm | INIT_noINTGMPm);
  pariErr = &silence;
  DEBUGMEM = 0;
  pari_mt_nbthreads = 1;
  paristack_setsize(INITIAL_STACK, limit);
  traverseheap(note_startup_block, NULL);
  setrand(gen_1);
  return 1;
}

long shim_heap_size(void) {
  pari_sp top = avma;
  return gc_long(top, itos(gel(getheap(), 1)));
}

/* Number fields and elliptic curves keep vectors on PARI's heap, and some functions (thueinit, for one) lose them.
 * The heap also holds cached constants, which must stay: real numbers, and the three tables named below. */
static void find_lost(GEN block, void *lost) {
  int is_table = block == bernzone || block == zetazone || block == eulerzone;
  if (bl_num(block) > last_startup_block && is_matvec_t(typ(block)) && !is_table) *(GEN *)lost = block;
}

void shim_reset(void) {
  set_avma(pari_mainstack->top);
  if (pari_mainstack->size > INITIAL_STACK) parivstack_reset();
  for (;;) {
    GEN lost = NULL;
    traverseheap(find_lost, &lost);
    if (!lost) break;
    gunclone(lost);
  }
  setrand(gen_1);
}

static long apply(const void *f, const long *a, long count) {
  switch (count) {
    case 1: return ((long (*)(long))f)(a[0]);
    case 2: return ((long (*)(long, long))f)(a[0], a[1]);
    case 3: return ((long (*)(long, long, long))f)(a[0], a[1], a[2]);
    default: return ((long (*)(long, long, long, long))f)(a[0], a[1], a[2], a[3]);
  }
}

long shim_trap(const void *function, const long *arguments, long count, long *result, char **message) {
  volatile long code = -1;
  /* Resetting avma alone would leak; the context also holds the evaluator's state and the variables. */
  struct gp_context context;
  gp_context_save(&context);
  pari_CATCH(CATCH_ALL) {
    GEN error = pari_err_last();
    code = err_get_num(error);
    *message = pari_err2str(error);
    gp_context_restore(&context);
  } pari_TRY {
    *result = apply(function, arguments, count);
  } pari_ENDCATCH;
  return code;
}

void shim_free(char *message) { pari_free(message); }

/* The order of the limbs depends on PARI's kernel, hence int_W and no block copy. */
GEN shim_integer(long sign, const ulong *limbs, long count) {
  GEN x;
  if (!count) return gen_0;
  x = cgeti(count + 2);
  x[1] = evalsigne(sign) | evallgefint(count + 2);
  for (long i = 0; i < count; i++) *int_W(x, i) = limbs[i];
  return int_normalize(x, 0);
}

GEN shim_container(long type, const GEN *entries, long count) {
  GEN x = cgetg(count + 1, type);
  for (long i = 0; i < count; i++) gel(x, i + 1) = entries[i];
  return x;
}

GEN shim_rounded(GEN x, long precision) { return gtofp(x, precision); }

GEN shim_nearest(GEN x) {
  long error;
  return grndtoi(x, &error);
}

long shim_double_bits(GEN x) {
  union { double value; long bits; } number = {gtodouble(x)};
  return number.bits;
}

pari_sp shim_stack_mark(void) { return avma; }
void shim_stack_release(pari_sp mark) { set_avma(mark); }

long shim_type(GEN x) { return typ(x); }
long shim_length(GEN x) { return lg(x) - lontyp[typ(x)]; }
GEN shim_entry(GEN x, long index) { return gel(x, index + lontyp[typ(x)]); }
long shim_sign(GEN x) { return signe(x); }
long shim_limb_count(GEN x) { return lgefint(x) - 2; }
ulong shim_limb(GEN x, long index) { return *int_W(x, index); }
long shim_precision(long bits) { return nbits2prec(bits); }
