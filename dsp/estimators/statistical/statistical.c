#include "statistical.h"

#include "base/curve.h"

// In Hz and dB, fitted with the numbers in fitted.h. A voice has little power at either end.
static const CurvePoint speech_weights[] = {
    {40.0F, -10.0F}, {125.0F, 3.0F},  {375.0F, 5.0F},
    {1000.0F, 1.0F}, {2800.0F, 3.0F}, {6250.0F, -4.0F},
};

void statistical_init(Statistical* statistical, size_t bin_count, double bin_hz, Buffers* buffers) {
    *statistical = (Statistical){.speech_weight = buffers_take(buffers, bin_count)};
    if (!buffers->failed) {
        curve_sample(speech_weights, sizeof speech_weights / sizeof *speech_weights, bin_count,
                     bin_hz, statistical->speech_weight);
    }
}

void statistical_reset(Statistical* statistical) {
    statistical->nearness = 0.0F;
    statistical->word_edges = (WordEdges){0};
}
