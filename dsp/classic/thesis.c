// The three methods of Roy's thesis (2016): one pass, several passes, and several passes over the
// high wavelet-packet bands alone.
//
// How we read the thesis where it is silent or unclear:
// - The template's order is not given. The third comes nearest to the variance of white noise.
// - The compensation (2.62) takes a variance from a sum over the frame, as printed, which changes
//   it little. Taking it from the mean lowers the SNR in white noise.
// - The iterative methods start from plain LPC, and estimate the noise variance for each pass.
// - The stopping test is nearly always true, so we run the three and two passes that the text
//   reports.
// - Each frame starts from a zero state, as printed, which dents the signal every 32 ms.
// - The high bands end at the first step between consecutive errors that exceeds a tenth of the
//   largest error, measured over the last two seconds rather than the sentence.
#include "band_choice.h"
#include "filter_tree.h"
#include "method.h"
#include "thesis_filter.h"

enum {
    SPLIT_DELAY = (SYMLET_TAPS - 1) * (PACKET_BANDS - 1),
    // The frame filter's delay is below two frames.
    LOW_HISTORY = 2 * THESIS_MAX_FRAME,
};

// The thesis chooses its bands once for a sentence; here they follow the last two seconds.
static const float choice_seconds = 2.0F;

typedef struct {
    ThesisFilter filter;
    FilterTree tree;
    float power[PACKET_BANDS];
    float power_step;
    History input;
    History low;
    float input_storage[HISTORY_STORAGE(SPLIT_DELAY + 1)];
    float low_storage[HISTORY_STORAGE(LOW_HISTORY)];
} SubbandIterative;

static size_t frame_delay(uint32_t rate_hz) {
    return thesis_filter_delay(thesis_frame_length(rate_hz));
}

static size_t start_passes(ThesisFilter* filter, const MethodContext* context,
                           const ClassicControls* controls, uint32_t rate_hz, unsigned pass_count,
                           bool compensate) {
    const ThesisSettings settings = {
        .level = context->level,
        .frame_length = thesis_frame_length(rate_hz),
        .order = classic_controls_whole(controls, KALM_CLASSIC_THESIS_ORDER),
        .derivative = classic_controls_whole(controls, KALM_CLASSIC_THESIS_DERIVATIVE),
        .pass_count = pass_count,
        .compensate = compensate,
    };
    thesis_filter_start(filter, &settings);
    return frame_delay(rate_hz);
}

static size_t start_non_iterative(void* state, const MethodContext* context,
                                  const ClassicControls* controls, uint32_t rate_hz) {
    return start_passes(state, context, controls, rate_hz, 1, true);
}

static size_t start_iterative(void* state, const MethodContext* context,
                              const ClassicControls* controls, uint32_t rate_hz) {
    return start_passes(state, context, controls, rate_hz,
                        classic_controls_whole(controls, KALM_CLASSIC_THESIS_PASSES), false);
}

static float step_full_band(void* state, float sample) {
    return thesis_filter_step(state, sample);
}

static size_t subband_delay(uint32_t rate_hz) {
    return SPLIT_DELAY + frame_delay(rate_hz);
}

static size_t start_subband(void* state, const MethodContext* context,
                            const ClassicControls* controls, uint32_t rate_hz) {
    SubbandIterative* method = state;
    const size_t delay =
        start_passes(&method->filter, context, controls, rate_hz,
                     classic_controls_whole(controls, KALM_CLASSIC_THESIS_SUBBAND_PASSES), false);
    filter_tree_start(&method->tree, context->level, context->symlet, SYMLET_TAPS, PACKET_BANDS);
    memset(method->power, 0, sizeof method->power);
    method->power_step = PACKET_BANDS / (choice_seconds * (float)rate_hz);
    history_start(&method->input, method->input_storage, SPLIT_DELAY + 1);
    history_start(&method->low, method->low_storage, delay + 1);
    return subband_delay(rate_hz);
}

static void keep_high_bands(SubbandIterative* method) {
    float* bands = method->tree.bands;
    for (size_t band = 0; band < PACKET_BANDS; ++band) {
        method->power[band] +=
            method->power_step * (bands[band] * bands[band] - method->power[band]);
    }
    memset(bands, 0, (PACKET_BANDS - band_choice_high_count(method->power)) * sizeof *bands);
}

static float step_subband(void* state, float sample) {
    SubbandIterative* method = state;
    if (filter_tree_push(&method->tree, sample)) {
        keep_high_bands(method);
    }
    const float high = filter_tree_pull(&method->tree); // (3.17)
    // The bank reconstructs exactly, so the rest is (3.18).
    const float low = history_push(&method->input, sample)[SPLIT_DELAY] - high;
    const float delayed_low = history_push(&method->low, low)[method->low.length - 1];
    return thesis_filter_step(&method->filter, high) + delayed_low; // (3.32)
}

const Method non_iterative_method = {
    .paper_rate_hz = THESIS_RATE_HZ,
    .state_bytes = sizeof(ThesisFilter),
    .first_control = KALM_CLASSIC_THESIS_ORDER,
    .last_control = KALM_CLASSIC_THESIS_DERIVATIVE,
    .longest_delay = frame_delay,
    .start = start_non_iterative,
    .step = step_full_band,
};

const Method iterative_method = {
    .paper_rate_hz = THESIS_RATE_HZ,
    .state_bytes = sizeof(ThesisFilter),
    .first_control = KALM_CLASSIC_THESIS_ORDER,
    .last_control = KALM_CLASSIC_THESIS_PASSES,
    .longest_delay = frame_delay,
    .start = start_iterative,
    .step = step_full_band,
};

const Method subband_iterative_method = {
    .paper_rate_hz = THESIS_RATE_HZ,
    .state_bytes = sizeof(SubbandIterative),
    .first_control = KALM_CLASSIC_THESIS_ORDER,
    .last_control = KALM_CLASSIC_THESIS_SUBBAND_PASSES,
    .longest_delay = subband_delay,
    .start = start_subband,
    .step = step_subband,
};
