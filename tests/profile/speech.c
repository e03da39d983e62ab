// A profile that is learned while someone talks holds the noise alone.
#include "scene.h"

static const double length_s = 6.0;
static const double noise_db = -55.0;

static double learned_db(Track sound, KalmEstimator estimator) {
    Kalm* kalm = scene_denoiser(1, KALM_ESTIMATOR, (float)estimator);
    kalm_set(kalm, KALM_LEARN, 1.0F);
    Track output;
    scene_play(kalm, 1, &sound, &output);
    kalm_set(kalm, KALM_LEARN, 0.0F);
    kalm_set(kalm, KALM_HOLD_PROFILE, 1.0F);
    const Track faint = track_hiss(0.2, -90.0, 2);
    scene_play(kalm, 1, &faint, &output);
    const double level_db = kalm_meter(kalm, KALM_METER_NOISE_DBFS);
    kalm_free(kalm);
    return level_db;
}

int main(void) {
    const Track noise = track_hiss(length_s, noise_db, 1);
    const Track voice = track_silent(length_s);
    Random random = {1};
    track_speak(track_part(voice, 0.0, 2.5), 120.0, 0.2, &random);
    track_speak(track_part(voice, 3.1, length_s), 120.0, 0.2, &random);
    CHECK_NEAR(learned_db(noise, KALM_ESTIMATOR_STATISTICAL), noise_db, 0.3);
    for (KalmEstimator estimator = 0; estimator <= KALM_ESTIMATOR_LOOK_AHEAD; ++estimator) {
        CHECK_NEAR(learned_db(track_mix(noise, voice, 0.0), estimator), noise_db, 1.0);
    }
    CHECK_NEAR(learned_db(track_mix(noise, voice, -20.0), KALM_ESTIMATOR_STATISTICAL), noise_db,
               2.0);

    // Nor does a dropout pass for the noise.
    const Track faded = track_hiss(length_s, -90.0, 3);
    track_add(track_part(faded, 0.3, length_s), noise, 0.0);
    CHECK_NEAR(learned_db(faded, KALM_ESTIMATOR_STATISTICAL), noise_db, 0.7);
    return 0;
}
