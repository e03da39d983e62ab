// Finds the gain and the ceiling for --loudness and --true-peak. Limiting takes loudness away and a
// lossy codec adds peaks, both by amounts that only a trial can tell.
#ifndef KALM_RENDER_LEVELLING_H
#define KALM_RENDER_LEVELLING_H

#include "level/limiter.h"

#define LOUDNESS_TOLERANCE_LU 0.5

typedef struct {
    double target_lufs; // NaN leaves the loudness as it is
    double highest_peak_dbtp;
    double gain_db;
    double highest_gain_db;
    double highest_gentle_gain_db; // beyond which the limiter has to be quick
    bool is_quick;
    double ceiling_dbtp;
    bool is_certain; // the first guess needs no trial, unless a codec follows
    double tried_gain_db;
    double tried_lufs; // NaN before the first trial
} Levelling;

// The first guess, for cleaned audio of this loudness.
Levelling levelling_start(double target_lufs, double highest_peak_dbtp, Loudness cleaned,
                          bool may_raise, bool is_lossy);

Limits levelling_limits(const Levelling* levelling);

// Learns from what those limits gave. Returns whether new ones are worth a trial.
bool levelling_correct(Levelling* levelling, Loudness result, double tolerance_lu);

// The same but only downwards, which is safe when there are few trials left.
bool levelling_back_off(Levelling* levelling, Loudness result, double tolerance_lu);

#endif
