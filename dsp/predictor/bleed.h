// Takes each talker out of the other people's microphones.
//
// A microphone is predicted from the others, and learns only while its own talker is silent. The
// references are the others' cleaned frames, so a voice is not cancelled by its own bleed. What the
// filters leave is then turned down, by as much as they expect to have missed.
#ifndef KALM_PREDICTOR_BLEED_H
#define KALM_PREDICTOR_BLEED_H

#include "talkers.h"
#include "taps.h"

// The way from one talker into another's microphone.
typedef struct {
    Taps taps;
    bool has_learned;
    // Running powers of the microphone and of the error, while this filter learns.
    float heard;
    float missed;
    float share; // of the prediction that is subtracted; it fades in
} Leak;

typedef struct {
    Leak leaks[KALM_MAX_MICROPHONES]; // from each talker
    float presence;                   // of its own talker: 1 in speech, and falling after it
    float misfit;                     // the share of the bleed that its filters have lately missed
    float* ringing;                   // the predicted power, with its peaks held
    float* kept;                      // the power that the last frame kept
} Microphone;

typedef struct {
    KernelLevel level;
    size_t bin_count;
    size_t microphone_count;
    Talkers talkers;
    Microphone microphones[KALM_MAX_MICROPHONES];
    DelayLine lines[KALM_MAX_MICROPHONES]; // of their frames, less the prediction
    // For the microphone that is being worked on.
    Prediction part;    // of one filter
    Prediction whole;   // of all
    Prediction applied; // of all, each by its share
    Bins error;
    float* precision;
} Bleed;

// Takes its arrays from `buffers`.
void bleed_init(Bleed* bleed, size_t bin_count, size_t microphone_count, KernelLevel level,
                Buffers* buffers);

// The rest is real-time. Reset comes first.
void bleed_reset(Bleed* bleed);

// Cleans each microphone's frame. `amount` is from 0 to 1.
void bleed_remove(Bleed* bleed, const Observation* observations, float amount);

// Only subtracts the prediction, from frames that lie a fixed time after the last. The weights hold
// for those too, but they need `lines` of their own. Those are like Bleed's, but they and the
// observations may lack the higher bands.
void bleed_cancel(Bleed* bleed, DelayLine* lines, const Observation* observations, float amount);

// Sums over the band of speech.
typedef struct {
    float error;    // the power that the filters leave
    float expected; // the part of it that they expect to be bleed
} BleedResidue;

enum {
    BLEED_SPEECH_BINS = 128,
};

// Writes `error` and `precision` from the whole prediction. The filters are expected to miss their
// variance, and `missed_share` of what they predict.
KERNEL_DECLARE(BleedResidue, bleed_compare, const Bleed* bleed, const Microphone* microphone,
               float missed_share, const Observation* observation);

// Subtracts the applied prediction from the frame.
KERNEL_DECLARE(void, bleed_subtract, const Bleed* bleed, const Observation* observation);

// Turns down what is left of the bleed, which is taken to be `weight` times what is expected.
KERNEL_DECLARE(void, bleed_suppress, const Bleed* bleed, const Microphone* microphone,
               float missed_share, const Observation* observation, float weight);

#endif
