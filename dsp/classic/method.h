// The one interface behind which every published method sits: a sample in, a sample out.
#ifndef KALM_CLASSIC_METHOD_H
#define KALM_CLASSIC_METHOD_H

#include "controls.h"
#include "noise_model.h"
#include "prototypes.h"

// What the methods of one instance share. It outlives them.
typedef struct {
    KernelLevel level;
    NoiseModel noise; // always follows the input, so a newly chosen method need not relearn it
    float qmf[QMF_TAPS];
    float qmf_power[NOISE_FRAME]; // its squared response, once round the unit circle
    float symlet[SYMLET_TAPS];
} MethodContext;

typedef struct {
    uint32_t paper_rate_hz; // a slower host's rate is used as it is
    size_t state_bytes;
    // Its parameters, which are adjacent controls.
    KalmClassicControl first_control;
    KalmClassicControl last_control;
    // Its input comes this many samples after the noise model's.
    size_t noise_lead;

    // The longest delay that start can return.
    size_t (*longest_delay)(uint32_t rate_hz);
    // Sets up state_bytes of memory, whatever they held. Returns the delay in samples. Real-time.
    size_t (*start)(void* state, const MethodContext* context, const ClassicControls* controls,
                    uint32_t rate_hz);
    // Real-time.
    float (*step)(void* state, float sample);
} Method;

extern const Method roy_paliwal_method;
extern const Method subband_method;
extern const Method non_iterative_method;
extern const Method iterative_method;
extern const Method subband_iterative_method;
extern const Method smoother_method;
extern const Method fir_method;

// NULL for an unknown method.
const Method* method_at(KalmMethod method);

// False when out of memory. noise_model_release is due either way.
bool method_context_init(MethodContext* context, KernelLevel level);

#endif
