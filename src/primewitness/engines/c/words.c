/* Trial division, then a test that is proven for the range: bases 2, 7 and 61 below 2^32
 * (Jaeschke 1993), and Baillie-PSW above (Feitsma and Galway's list of base-2 pseudoprimes). */
#include "words.h"

#include "word_tests.h"

#define DIVISORS 48
#define DIVISOR_GROUP 8
#define BLOCK 2048

static const unsigned bases_below_2_32[] = {2, 7, 61};

/* An odd p divides n exactly when n / p mod 2^64 is at most (2^64 - 1) / p. */
static struct {
    uint64_t inverse, most;
} divisors[DIVISORS];

/* Smaller numbers are looked up. The rest exceed every divisor and base. */
#define LISTED_BELOW (1 << 16)
static uint8_t odd_composites[LISTED_BELOW / 16];

static inline bool listed_as_prime(uint64_t n)
{
    return n % 2 ? !(odd_composites[n / 16] >> (n / 2 % 8) & 1) : n == 2;
}

void words_initialize(void)
{
    odd_composites[0] |= 1; /* 1 is no prime either. */
    size_t found = 0;
    for (uint64_t p = 3; p * p < LISTED_BELOW; p += 2) {
        if (!listed_as_prime(p))
            continue;
        for (uint64_t m = p * p; m < LISTED_BELOW; m += 2 * p)
            odd_composites[m / 16] |= (uint8_t)(1 << (m / 2 % 8));
        if (found < DIVISORS) {
            divisors[found].inverse = word_inverse(p);
            divisors[found++].most = UINT64_MAX / p;
        }
    }
}

ALWAYS_INLINE bool has_divisor_in_group(uint64_t n, size_t first)
{
    size_t clear = 0;
    _Pragma("GCC unroll 8") for (size_t i = 0; i < DIVISOR_GROUP; i++)
        clear += divisors[first + i].most < n * divisors[first + i].inverse;
    return clear != DIVISOR_GROUP;
}

bool word_is_prime(uint64_t n)
{
    if (n < LISTED_BELOW)
        return listed_as_prime(n);
    if (n % 2 == 0)
        return false;
    for (size_t first = 0; first < DIVISORS; first += DIVISOR_GROUP)
        if (has_divisor_in_group(n, first))
            return false;
    const struct word w = word_for(n);
    if (n >> 32 == 0)
        return strong_tests((const struct word[]){w, w, w}, bases_below_2_32, 3) == 7;
    return strong_tests(&w, bases_below_2_32, 1) && lucas_tests(&w, 1);
}

/* The words of a block that are still undecided. Each stage closes up the gaps. */
struct survivors {
    uint64_t n[BLOCK + WORD_GROUP];
    uint16_t place[BLOCK + WORD_GROUP];
    size_t count;
};

ALWAYS_INLINE void append_if(struct survivors *to, size_t *count, uint64_t n, size_t place,
                             bool keep)
{
    to->n[*count] = n;
    to->place[*count] = (uint16_t)place;
    *count += keep;
}

static void divide(struct survivors *s)
{
    for (size_t first = 0; first < DIVISORS; first += DIVISOR_GROUP) {
        size_t kept = 0;
        for (size_t i = 0, count = s->count; i < count; i++)
            append_if(s, &kept, s->n[i], s->place[i], !has_divisor_in_group(s->n[i], first));
        s->count = kept;
    }
}

#define LUCAS 0 /* In place of a base. */

static uint64_t test_in_scalars(const uint64_t *n, unsigned base)
{
    const size_t ways = WAYS;
    struct word w[WAYS];
    unsigned bases[WAYS];
    EACH_WAY {
        w[i] = word_for(n[i]);
        bases[i] = base;
    }
    return base == LUCAS ? lucas_tests(w, WAYS) : strong_tests(w, bases, WAYS);
}

static void test(struct survivors *s, unsigned base, const struct kernel *kernel)
{
    size_t kept = 0, count = s->count;
    for (size_t i = count; count > 0 && i < count + WORD_GROUP; i++)
        s->n[i] = s->n[0]; /* Spare lanes repeat. */
    for (size_t i = 0; i < count;) {
        bool in_lanes = kernel != NULL && base != LUCAS && count - i > WORD_GROUP / 2;
        uint64_t passed =
            in_lanes ? kernel->word_rounds(s->n + i, base) : test_in_scalars(s->n + i, base);
        for (size_t end = i + (in_lanes ? WORD_GROUP : WAYS); i < end && i < count; i++) {
            append_if(s, &kept, s->n[i], s->place[i], passed & 1);
            passed >>= 1;
        }
    }
    s->count = kept;
}

static void decide_block(const struct kernel *kernel, const uint64_t *n, uint8_t *answers,
                         size_t count, bool above_2_32)
{
    struct survivors s;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        append_if(&s, &kept, n[i], i,
                  n[i] % 2 & (n[i] >= LISTED_BELOW) & ((n[i] >> 32 != 0) == above_2_32));
    s.count = kept;
    divide(&s);
    for (size_t i = 0; i < (above_2_32 ? 1u : 3u); i++)
        test(&s, bases_below_2_32[i], kernel);
    if (above_2_32)
        test(&s, LUCAS, kernel);
    for (size_t i = 0; i < s.count; i++)
        answers[s.place[i]] = 1;
}

void words_are_prime(const struct kernel *kernel, const uint64_t *n, uint8_t *answers,
                     size_t count)
{
    for (size_t start = 0; start < count; start += BLOCK) {
        size_t size = count - start < BLOCK ? count - start : BLOCK, large = 0;
        for (size_t i = start; i < start + size; i++) {
            answers[i] = n[i] < LISTED_BELOW && listed_as_prime(n[i]);
            large += n[i] >> 32 != 0;
        }
        if (large < size)
            decide_block(kernel, n + start, answers + start, size, false);
        if (large > 0)
            decide_block(kernel, n + start, answers + start, size, true);
    }
}
