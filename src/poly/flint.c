/* The few FLINT calls that cadsh needs, behind opaque pointers. `flint.rs` checks the arguments. */

#include <gmp.h>
#include <stdint.h>
#include <stdlib.h>
#include <unistd.h>

#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>

/* FLINT has no way to cancel a call, and aborts when it gets no memory. So a watched thread sleeps
   for good at its next allocation once its caller has given up, and gives up itself if one fails. */
static _Thread_local _Bool *abandoned;

static void *watched(void *memory, size_t size) {
    if (abandoned && !memory && size > 0) __atomic_store_n(abandoned, 1, __ATOMIC_RELAXED);
    while (abandoned && __atomic_load_n(abandoned, __ATOMIC_RELAXED)) sleep(3600);
    return memory;
}
static void *watched_malloc(size_t size) { return watched(malloc(size), size); }
static void *watched_calloc(size_t count, size_t size) { return watched(calloc(count, size), size); }
static void *watched_realloc(void *old, size_t size) { return watched(realloc(old, size), size); }

void cadsh_start(void) {
    __flint_set_memory_functions(watched_malloc, watched_calloc, watched_realloc, free);
}
void cadsh_watch(_Bool *flag) { abandoned = flag; }
void cadsh_thread_end(void) { flint_cleanup(); }

/* Variable 0 is the least significant for the caller and the most significant for FLINT. */
typedef struct {
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_t poly;
    slong width;
    ulong *exponents;
} handle;

handle *cadsh_new(size_t width) {
    handle *p = flint_malloc(sizeof *p);
    p->width = width;
    p->exponents = flint_malloc(width * sizeof(ulong));
    fmpz_mpoly_ctx_init(p->ring, width, ORD_LEX);
    fmpz_mpoly_init(p->poly, p->ring);
    return p;
}

void cadsh_free(handle *p) {
    fmpz_mpoly_clear(p->poly, p->ring);
    fmpz_mpoly_ctx_clear(p->ring);
    flint_free(p->exponents);
    flint_free(p);
}

/* Terms must come non-zero and in descending order. */
void cadsh_push(handle *p, mpz_srcptr coefficient, const uint32_t *exponents) {
    fmpz_t c;
    fmpz_init(c);
    fmpz_set_mpz(c, coefficient);
    for (slong i = 0; i < p->width; i++) p->exponents[p->width - 1 - i] = exponents[i];
    fmpz_mpoly_push_term_fmpz_ui(p->poly, c, p->exponents, p->ring);
    fmpz_clear(c);
}

size_t cadsh_length(const handle *p) { return fmpz_mpoly_length(p->poly, p->ring); }

void cadsh_term(handle *p, size_t term, mpz_ptr coefficient, uint32_t *exponents) {
    fmpz_get_mpz(coefficient, p->poly->coeffs + term);
    fmpz_mpoly_get_term_exp_ui(p->exponents, p->poly, term, p->ring);
    for (slong i = 0; i < p->width; i++) exponents[i] = p->exponents[p->width - 1 - i];
}

/* The operations, numbered as `Operation` in flint.rs. Gives 0 on failure. */
int cadsh_apply(int operation, handle *out, const handle *a, const handle *b, size_t number) {
    slong variable = a->width - 1 - (slong) number;
    switch (operation) {
    case 0: fmpz_mpoly_mul(out->poly, a->poly, b->poly, a->ring); return 1;
    case 1: return fmpz_mpoly_pow_ui(out->poly, a->poly, number, a->ring);
    case 2: return fmpz_mpoly_divides(out->poly, a->poly, b->poly, a->ring);
    case 3: return fmpz_mpoly_gcd(out->poly, a->poly, b->poly, a->ring);
    case 4: return fmpz_mpoly_resultant(out->poly, a->poly, b->poly, variable, a->ring);
    case 5: return fmpz_mpoly_discriminant(out->poly, a->poly, variable, a->ring);
    default: return 0;
    }
}

/* Calls `found` on each non-constant factor, irreducible or only square-free. Gives 0 on failure. */
int cadsh_factor(const handle *a, int irreducible, void *list,
                 void (*found)(void *list, handle *factor, size_t power)) {
    fmpz_mpoly_factor_t factors;
    fmpz_mpoly_factor_init(factors, a->ring);
    int done = irreducible ? fmpz_mpoly_factor(factors, a->poly, a->ring)
                           : fmpz_mpoly_factor_squarefree(factors, a->poly, a->ring);
    for (slong i = 0; done && i < factors->num; i++) {
        handle *factor = cadsh_new(a->width);
        fmpz_mpoly_swap(factor->poly, factors->poly + i, a->ring);
        found(list, factor, fmpz_get_ui(factors->exp + i));
    }
    fmpz_mpoly_factor_clear(factors, a->ring);
    return done;
}
