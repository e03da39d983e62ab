// Decides, frame by frame, how much of each bin is noise.
#ifndef KALM_SUPPRESSOR_H
#define KALM_SUPPRESSOR_H

#include "estimators/learned/learned.h"
#include "estimators/statistical/statistical.h"
#include "meters.h"
#include "music.h"
#include "noise/profile.h"

// The controls, as they are read once a frame.
typedef struct {
    float tuning_depth;
    KalmNoiseType noise_type;
    KalmEstimator estimator; // never look-ahead at low latency
    bool low_latency;
    bool learn;
    bool hold_profile;
    float dereverb; // 0 to 1
    bool bleed;
    bool keep_music;
} Settings;

// The channels that share the decision.
typedef struct {
    float* const* spectra;
    size_t channel_count;
    float fill;  // as for analyser_track
    float music; // the probability of music that is known from elsewhere
} Frame;

typedef struct {
    size_t bin_count;
    double bin_hz;
    Analyser analyser;
    Statistical statistical;
    Learned* learned;
    bool learned_is_current; // it has seen every frame since its reset
    KalmanModel model;
    KalmanState state;
    Meters meters;
    MusicKeeper keeper;
    unsigned whole_frame_count; // in a row, up to one more than the look-ahead
    const Profile* profile;     // or NULL; the caller's to change
    bool profile_pending;       // the tracker has yet to start from the profile
    KalmNoiseType weighted_type;
    float* noise_weight;
    // The result: the share of each bin's amplitude to take out. With look-ahead it is for the
    // frame LOOK_AHEAD_FRAMES before the newest. `filtered` is the analysis of that frame.
    float* removal;
    float* room_share; // of the removal in each bin: what is reverberation rather than noise
    float music;       // the probability that music is playing
    Analyser filtered;
    Buffers buffers;
} Suppressor;

// Returns false when out of memory. suppressor_release follows either way.
bool suppressor_init(Suppressor* suppressor, const Stft* stft, const KalmOptions* options);
void suppressor_release(Suppressor* suppressor);

// The rest is real-time.
void suppressor_reset(Suppressor* suppressor);

void suppressor_update(Suppressor* suppressor, const Settings* settings, const Frame* frame);

#endif
