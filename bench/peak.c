/* The most products a kernel could do: its multiply-add alone, on registers, with nothing to wait
 * for. bench/kernels.py compiles this with LANES_HEADER naming the kernel's lane operations. */
#define LANES 8
#include LANES_HEADER

#define CHAINS (PARTS == 1 ? 8 : 2) /* As many as the registers hold. */

__attribute__((target(TARGET))) uint64_t multiply_adds(uint64_t count)
{
    sums low[CHAINS], high[CHAINS], total = broadcast(0);
    limb a = broadcast_limb(count);
    UNROLL for (unsigned k = 0; k < CHAINS; k++)
        low[k] = high[k] = total;
    for (uint64_t done = 0; done < count; done += CHAINS) {
        UNROLL for (unsigned k = 0; k < CHAINS; k++) {
            EACH __asm__ volatile("" : "+v"(a.part[i])); /* No product may be shared or hoisted. */
            multiply_add(&low[k], &high[k], a, a);
        }
    }
    UNROLL for (unsigned k = 0; k < CHAINS; k++)
        total = add(total, add(low[k], high[k]));
    return equal(total, broadcast(count));
}
