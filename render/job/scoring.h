// Compares the audio before and after with a clean reference, as it streams by.
#ifndef KALM_RENDER_SCORING_H
#define KALM_RENDER_SCORING_H

#include "audio/reader.h"
#include "core/aligner.h"

// Over all channels together. An exact copy of the reference has an infinite SNR and SI-SDR.
typedef struct {
    double snr_db;
    double segmental_snr_db; // mean over 32 ms segments, each limited to -10 to 35 dB
    double si_sdr_db;
} Scores;

typedef struct Scorer Scorer;

// The reference has the input's rate, and its channels or one. Messages name the file.
Scorer* scorer_open(const char* path, const SF_INFO* input, Failure* failure);

// Accepts NULL.
void scorer_close(Scorer* scorer);

void scorer_add(Scorer* scorer, Stretch stretch);

// Scores the length that both files have, and warns if one is longer.
bool scorer_finish(Scorer* scorer, Scores* before, Scores* after, Warnings* warnings,
                   Failure* failure);

#endif
