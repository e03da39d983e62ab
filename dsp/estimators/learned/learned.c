#include "learned.h"

Learned* learned_new(const Stft* stft, Buffers* buffers) {
    Learned* learned = (Learned*)buffers_take(buffers, sizeof(Learned) / sizeof(float));
    if (learned != NULL) {
        extractor_init(&learned->extractor, stft);
    }
    return learned;
}

void learned_reset(Learned* learned) {
    memset(learned->frames, 0, sizeof learned->frames);
    memset(&learned->state, 0, sizeof learned->state);
    memset(&learned->refiner, 0, sizeof learned->refiner);
    memset(learned->room_share, 0, sizeof learned->room_share);
    memset(&learned->detector, 0, sizeof learned->detector);
    extractor_reset(&learned->extractor);
}

static LearnedFrame* frame_at(Learned* learned, size_t age) {
    return &learned->frames[(learned->newest + LAG_FRAME_COUNT - age) % LAG_FRAME_COUNT];
}

static void take_all_for_speech(KalmanModel model) {
    buffer_fill(model.transition, CELL_COUNT, 0.0F);
    buffer_fill(model.driving, CELL_COUNT, 1.0F);
    buffer_fill(model.noise, CELL_COUNT, 1e-9F);
    buffer_fill(model.presence, CELL_COUNT, 1.0F);
}

const float* learned_estimate(Learned* learned, const Analyser* analyser,
                              const FeatureSource* source, Lag lag, KalmanModel model) {
    const KernelLevel level = analyser->options.level;
    learned->newest = (learned->newest + 1) % LAG_FRAME_COUNT;
    LearnedFrame* newest = frame_at(learned, 0);
    KERNEL_CALL(level, extractor_update, &learned->extractor, analyser, source, &newest->features);
    const struct NetworkStandIn* stand_in = analyser->options.stand_in;
    if (stand_in != NULL) {
        stand_in->take(stand_in->context, &newest->features);
        take_all_for_speech(model);
        return newest->features.whitened;
    }

    const Weights* weights = weights_embedded();
    KERNEL_CALL(level, network_step, weights, &learned->state, &newest->features, &newest->hidden);
    KERNEL_CALL(level, detector_step, &weights->detector, &learned->detector, &newest->hidden);

    const LagAges ages = lag_ages(lag);
    const FrameFeatures* modelled = &frame_at(learned, ages.modelled)->features;
    const HeadView view = {&modelled->cells,
                           {&frame_at(learned, ages.neighbours[0])->features.cells,
                            &frame_at(learned, ages.neighbours[1])->features.cells}};
    const BandRows* hidden = &newest->hidden;
    const BandRows* recalled = &frame_at(learned, ages.recalled)->hidden;
    _Alignas(64) BandRows refined;
    if (lag == LAG_LOOK_AHEAD) {
        KERNEL_CALL(level, network_refine, &weights->refiner, &learned->refiner,
                    newest->features.conditions, hidden, recalled, &refined);
        hidden = &refined;
    }
    _Alignas(64) Decoded decoded;
    KERNEL_CALL(level, network_decode, &weights->decoders[lag], hidden, recalled, &decoded);
    KERNEL_CALL(level, head_estimate, &weights->heads[lag], &decoded, &view, model,
                source->dereverb, learned->room_share);
    return modelled->whitened;
}
