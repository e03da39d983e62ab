// Runs one method at its own rate, and gives its output at the host's rate and latency. The band
// above the method's is kept, and scaled by the gain that the method is seen to apply.
#ifndef KALM_CLASSIC_RUNNER_H
#define KALM_CLASSIC_RUNNER_H

#include "method.h"
#include "resampler.h"

// The input at a method's rate.
typedef struct {
    Resampler resampler;
    History input; // inner_delay + 1 samples
} InnerStream;

typedef struct {
    // Memory of the owner's, set once.
    void* state;           // as large as any method's
    float* output_storage; // HISTORY_STORAGE of any stream's input length
    const MethodContext* context;

    const Method* method;
    const InnerStream* stream;
    ClassicControls controls;
    History output; // ends at the sample that is as late as the stream's oldest

    float input_peak;
    float peak_memory;

    float last_input;
    float last_output;
    float input_energy;
    float output_energy;
    float follow_step;
    History gain;
    History residual; // the output, less the input times the gain
    float storage[2][HISTORY_STORAGE(RESAMPLER_UP_TAPS)];
} Runner;

// Every function here is real-time.
void runner_start(Runner* runner, const Method* method, const InnerStream* stream,
                  const ClassicControls* controls);

// Whether the method and its parameters are those that the controls ask for.
bool runner_follows(const Runner* runner, const ClassicControls* controls);

// One host frame, once the stream and the noise model have had it. `dry` is the input, delayed
// by the latency.
float runner_step(Runner* runner, float dry);

#endif
