// Drives the fuzz target without libFuzzer: extreme profiles, whole and with seeded damage.
#include "expect.h"
#include "fuzz_state.h"
#include "profile_bytes.h"
#include "signals.h"

#include <kalm.h>

int main(void) {
    static uint8_t input[1 + KALM_MAX_PROFILE_BYTES];
    const uint32_t bin_counts[] = {2, 3, 257, 4091};
    const float spacings_hz[] = {1.0F, 31.25F, 1000.0F};
    const float densities[] = {0.0F, 1e-45F, 1e-20F, 1e-7F, 1e12F};
    LLVMFuzzerInitialize(NULL, NULL);
    Random random = {1};
    for (unsigned round = 0; round < 1000; round++) {
        input[0] = (uint8_t)random_below(&random, 256);
        const size_t size =
            profile_bytes_flat(input + 1, bin_counts[random_below(&random, COUNT(bin_counts))],
                               spacings_hz[random_below(&random, COUNT(spacings_hz))],
                               densities[random_below(&random, COUNT(densities))]);
        for (size_t damage = random_below(&random, 3); damage > 0; damage--) {
            input[1 + random_below(&random, size)] = (uint8_t)random_below(&random, 256);
        }
        LLVMFuzzerTestOneInput(input, 1 + (round % 4 == 0 ? random_below(&random, size) : size));
    }
    return 0;
}
