#include "simd_probe.h"

#include "base/simd.h"

void KERNEL(simd_probe)(Probe probe, const float* inputs, size_t count, float* outputs) {
    Vec (*const functions[])(Vec) = {
        [PROBE_EXP] = vec_exp, [PROBE_LOG] = vec_log, [PROBE_SIGMOID] = vec_sigmoid};
    for (size_t i = 0; i < count; i += VEC_WIDTH) {
        vec_store(outputs + i, functions[probe](vec_load(inputs + i)));
    }
}
