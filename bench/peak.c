/* The most products a kernel could do: its multiply-add alone, on registers, with nothing to wait
 * for. bench/kernels.py compiles this with LANES_HEADER naming the kernel's lane operations. */
#define LANES 8
#include LANES_HEADER

#define CHAINS 8

__attribute__((target(TARGET))) uint64_t multiply_adds(uint64_t count)
{
    sums low[CHAINS], high[CHAINS], total = broadcast(0);
    limb a[CHAINS], b = broadcast_limb(count);
    UNROLL for (unsigned k = 0; k < CHAINS; k++) {
        low[k] = high[k] = total;
        a[k] = broadcast_limb(count + k);
    }
    for (uint64_t done = 0; done < count; done += CHAINS) {
        __asm__("" : "+v"(b.part[0])); /* Keeps the products from being hoisted. */
        UNROLL for (unsigned k = 0; k < CHAINS; k++)
            multiply_add(&low[k], &high[k], a[k], b);
    }
    UNROLL for (unsigned k = 0; k < CHAINS; k++)
        total = add(total, add(low[k], high[k]));
    return second_lane(total);
}
