/* The sums, computed directly in Arb.
 *
 * Usage: sums NAME N [ARGUMENT...], with fractions written as p/q.
 * Prints the seconds taken, and then each result as a hexadecimal float.
 * The least precision that settles the float is found first, and is not timed.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <arb.h>

static slong n;
static fmpq_t u, v;

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

/* The sum over j >= k of (-1)^(j-k) c(j) (a - jb)^m / d^m, while the base is positive.
 * c(j) is C(size,j), times C(j-1,k-1) if k > 0. It stops at a term that no longer counts. */
static void alternating(arb_t sum, slong size, slong k, slong m, slong a, slong b, slong d, slong prec) {
    arb_t c, term;
    mag_t bound;
    arb_init(c), arb_init(term), mag_init(bound);
    arb_zero(sum);
    arb_bin_uiui(c, size, k, prec);
    for (slong j = k; j <= size && a - j * b > 0; j++) {
        arb_ui_pow_ui(term, a - j * b, m, prec);
        arb_mul(term, term, c, prec);
        arb_get_mag(bound, term);
        if (mag_cmp(bound, arb_radref(sum)) < 0) { /* the terms are log-concave, and now falling */
            arb_add_error(sum, term);
            break;
        }
        arb_add(sum, sum, term, prec);
        arb_mul_si(c, c, (j - size) * (k ? j : 1), prec);
        arb_div_ui(c, c, (j + 1) * (k ? j - k + 1 : 1), prec);
    }
    arb_ui_pow_ui(term, d, m, prec);
    arb_div(sum, sum, term, prec);
    arb_clear(c), arb_clear(term), mag_clear(bound);
}

static slong num(const fmpq_t x) { return fmpz_get_si(fmpq_numref(x)); }
static slong den(const fmpq_t x) { return fmpz_get_si(fmpq_denref(x)); }

static void box(arb_t z, slong size, slong m, const fmpq_t x, slong prec) {
    alternating(z, size, 0, m, num(x), den(x), den(x), prec);
}

static void irwinhall_cdf(arb_t z, slong prec) {
    arb_t f;
    arb_init(f);
    box(z, n, n, u, prec);
    arb_fac_ui(f, n, 128);
    arb_div(z, z, f, 128);
    arb_clear(f);
}

/* u is k and v is x/T. */
static void kofn_mvue(arb_t z, slong prec) { alternating(z, n, num(u), n - 1, den(v), num(v), den(v), prec); }

static void fisher_g_sf(arb_t z, slong prec) { alternating(z, n, 1, n - 1, den(u), num(u), den(u), prec); }

static void occupancy(arb_t z, slong prec) { alternating(z, n, 0, num(u), n, 1, n, prec); }

/* The chance that one of m lifetimes below 1, which total u, exceeds v. */
static void survival(arb_t z, slong m, slong prec) {
    arb_t low, high;
    fmpq_t x;
    arb_init(low), arb_init(high), fmpq_init(x);
    box(high, m - 1, m - 1, u, prec);
    fmpq_sub(x, u, v);
    box(z, m - 1, m - 1, x, prec);
    fmpq_sub_si(x, u, 1);
    box(low, m - 1, m - 1, x, prec);
    arb_sub(z, z, low, prec);
    arb_sub(high, high, low, prec);
    arb_div(z, z, high, 128);
    arb_clear(low), arb_clear(high), fmpq_clear(x);
}

static void holla_mvue(arb_t z, slong prec) { survival(z, n, prec); }

static void trunc_mvue(arb_t z, slong prec) {
    survival(z, n - 1, prec);
    arb_mul_si(z, z, n - 1, 128);
    arb_add_si(z, z, 1, 128);
    arb_div_si(z, z, n, 128);
}

static double nearest(const arb_t z) { return arf_get_d(arb_midref(z), ARF_RND_NEAR); }

static int settled(const arb_t z) { return arb_rel_accuracy_bits(z) >= 64; }

static void one_value(void (*f)(arb_t, slong)) {
    arb_t z;
    arb_init(z);
    slong prec = 128;
    while (f(z, prec), !settled(z)) {
        /* Once the size of the value is known, so is the precision that it needs. */
        prec += arb_rel_accuracy_bits(z) > 0 ? 72 - arb_rel_accuracy_bits(z) : prec / 4;
    }
    for (slong step = prec / 8; step >= prec / 40 && step >= 32; step /= 2) {
        if (f(z, prec - step), settled(z)) prec -= step;
    }
    double best = 1e300, spent = 0;
    for (int run = 0; run < 20 && spent < 2; run++) {
        double start = now();
        f(z, prec);
        double taken = now() - start;
        spent += taken, best = taken < best ? taken : best;
    }
    printf("%g\n%a\n", best, nearest(z));
}

/* The Irwin-Hall distribution function at evenly spaced floats, at 128 bits, from the nearer end. */
static void table(slong points) {
    arb_ptr weights = _arb_vec_init(n + 1), powers = _arb_vec_init(n + 1);
    double *results = malloc(points * sizeof(double)), start = now();
    arb_t z;
    arb_init(z);
    arb_fac_ui(z, n, 128);
    for (slong k = 0; k <= n; k++) {
        arb_bin_uiui(weights + k, n, k, 128);
        arb_div(weights + k, weights + k, z, 128);
        if (k & 1) arb_neg(weights + k, weights + k);
    }
    for (slong i = 0; i < points; i++) {
        double x = (double)(n * i) / (points - 1), y = 2 * x > n ? n - x : x;
        slong k;
        for (k = 0; k < y; k++) {
            arb_set_d(z, y - k);
            arb_pow_ui(powers + k, z, n, 128);
        }
        arb_dot(z, NULL, 0, weights, 1, powers, 1, k, 128);
        if (2 * x > n) arb_sub_si(z, z, 1, 128), arb_neg(z, z);
        results[i] = nearest(z);
    }
    printf("%g\n", now() - start);
    for (slong i = 0; i < points; i++) printf("%a\n", results[i]);
}

int main(int argc, char **argv) {
    static const struct { const char *name; void (*f)(arb_t, slong); } sums[] = {
        {"irwinhall_cdf", irwinhall_cdf}, {"kofn_mvue", kofn_mvue},   {"fisher_g_sf", fisher_g_sf},
        {"occupancy", occupancy},         {"holla_mvue", holla_mvue}, {"trunc_mvue", trunc_mvue},
    };
    fmpq_init(u), fmpq_init(v);
    if (argc < 4 || fmpq_set_str(u, argv[3], 10) || (argc > 4 && fmpq_set_str(v, argv[4], 10))) return 2;
    n = atol(argv[2]);
    if (strcmp(argv[1], "table") == 0) return table(num(u)), 0;
    for (size_t i = 0; i < sizeof sums / sizeof *sums; i++) {
        if (strcmp(argv[1], sums[i].name) == 0) return one_value(sums[i].f), 0;
    }
    return 2;
}
