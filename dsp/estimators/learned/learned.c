#include "learned.h"

Learned* learned_new(const Stft* stft, Buffers* buffers) {
    Learned* learned = (Learned*)buffers_take(buffers, sizeof(Learned) / sizeof(float));
    if (learned != NULL) {
        cues_init(&learned->cues, stft);
    }
    return learned;
}

void learned_reset(Learned* learned) {
    memset(learned->frames, 0, sizeof learned->frames);
    memset(&learned->state, 0, sizeof learned->state);
    cues_reset(&learned->cues);
}

static LearnedFrame* frame_at(Learned* learned, size_t age) {
    return &learned->frames[(learned->newest + OUTLOOK_FRAME_COUNT - age) % OUTLOOK_FRAME_COUNT];
}

const float* learned_estimate(Learned* learned, const Analyser* analyser, const CueSource* source,
                              Outlook outlook, KalmanModel model) {
    const KernelLevel level = analyser->options.level;
    const Weights* weights = weights_embedded();
    learned->newest = (learned->newest + 1) % OUTLOOK_FRAME_COUNT;
    LearnedFrame* newest = frame_at(learned, 0);
    KERNEL_CALL(level, cues_update, &learned->cues, analyser, source, &newest->cues);
    KERNEL_CALL(level, network_step, weights, &learned->state, &newest->cues, &newest->features);

    const OutlookAges ages = outlook_ages(outlook);
    const FrameCues* modelled = &frame_at(learned, ages.modelled)->cues;
    const HeadView view = {&modelled->cells,
                           {&frame_at(learned, ages.neighbours[0])->cues.cells,
                            &frame_at(learned, ages.neighbours[1])->cues.cells}};
    _Alignas(64) Advice advice;
    KERNEL_CALL(level, network_advise, &weights->exits[outlook], &newest->features,
                &frame_at(learned, ages.recalled)->features, &advice);
    KERNEL_CALL(level, head_estimate, weights->heads[outlook], &advice, &view, model);
    return modelled->whitened;
}
