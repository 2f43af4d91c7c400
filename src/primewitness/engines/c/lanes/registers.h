/* Lanes as an array of x86 vector registers, whose independent instructions fill each other's
 * latency. The includer sets TARGET, and PARTS to the number of registers. */
#include <immintrin.h>

#include "kernels/kernel.h"

#ifdef __clang__ /* It would turn copies between registers into memmove on the stack. */
#define ATTRIBUTES __attribute__((target(TARGET), no_builtin("memcpy", "memmove", "memset")))
#else
#define ATTRIBUTES __attribute__((target(TARGET)))
#endif
#define KERNEL_FUNCTION static ATTRIBUTES
#define KERNEL_INLINE ALWAYS_INLINE ATTRIBUTES

#define UNROLL UNROLLED
#define EACH UNROLL for (unsigned i = 0; i < PARTS; i++)
#define PARTWISE(type, value)                                                                     \
    type result;                                                                                  \
    EACH result.part[i] = (value);                                                                \
    return result
#define BINARY(name, intrinsic)                                                                   \
    KERNEL_INLINE sums name(sums a, sums b) { PARTWISE(sums, intrinsic(a.part[i], b.part[i])); }
