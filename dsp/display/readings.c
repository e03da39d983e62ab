#include "readings.h"

#include "spectrum.h"

_Static_assert(KALM_MAX_CHANNELS* TONE_SET_SIZE <= KALM_MAX_TONES, "the list is too short");

static const float same_tone_hz = 1.0F;

size_t readings_tones(const Stream* stream, KalmTone* tones, size_t capacity) {
    size_t count = 0;
    for (size_t channel = 0; channel < stream->channel_count; ++channel) {
        KalmTone own[TONE_SET_SIZE];
        const size_t own_count = tones_list(&stream->tones[channel], own, TONE_SET_SIZE);
        const size_t earlier_count = count;
        for (const KalmTone* tone = own; tone < own + own_count; ++tone) {
            size_t twin = 0;
            while (twin < earlier_count &&
                   fabsf(tones[twin].frequency_hz - tone->frequency_hz) > same_tone_hz) {
                ++twin;
            }
            if (twin == earlier_count && count < capacity) {
                tones[count++] = *tone;
            } else if (twin < earlier_count && tone->level_dbfs > tones[twin].level_dbfs) {
                tones[twin] = *tone;
            }
        }
    }
    return count;
}

// The mean over the channels.
static float tones_power(const Stream* stream) {
    float power = 0.0F;
    for (size_t channel = 0; channel < stream->channel_count; ++channel) {
        KalmTone tones[TONE_SET_SIZE];
        const size_t count = tones_list(&stream->tones[channel], tones, TONE_SET_SIZE);
        for (size_t i = 0; i < count; ++i) {
            power += vec_exp(0.2302585F * fmaxf(tones[i].level_dbfs, -300.0F));
        }
    }
    return power / (float)stream->channel_count;
}

static Meters all_meters(const Stream* stream) {
    const Suppressor* suppressors = stream->decisions.suppressors;
    Meters meters = suppressors[0].meters;
    if (decisions_count(&stream->decisions) == 2) {
        meters_merge(&meters, &suppressors[1].meters);
    }
    size_t known_count = 0;
    const bool is_held =
        stream->settings.hold_profile && profile_density(stream->profile, &known_count) != NULL;
    // A held profile has the tones in it already.
    meters.noise_power += is_held ? 0.0F : tones_power(stream) / (float)stream->stft.bin_hz;
    return meters;
}

float readings_meter(const Stream* stream, float depth, KalmMeter meter) {
    if (meter == KALM_METER_HAS_PROFILE) {
        size_t known_count = 0;
        return profile_density(stream->profile, &known_count) != NULL ? 1.0F : 0.0F;
    }
    if (meter == KALM_METER_REDUCTION_DB) {
        return reduction_db(&stream->output.played, depth);
    }
    if (meter == KALM_METER_MUSIC_PERCENT) {
        return 100.0F * decisions_music(&stream->decisions);
    }
    const Meters meters = all_meters(stream);
    switch (meter) {
    case KALM_METER_SPEECH_PERCENT:
        return meters_speech_percent(&meters);
    case KALM_METER_NOISE_DBFS:
        return meters_noise_dbfs(&meters, stream->stft.bin_hz);
    default:
        return 0.0F;
    }
}

static void read_suppressor(const Stream* stream, size_t index, const float* power, float depth,
                            KalmSpectrum* spectrum) {
    const Suppressor* suppressor = &stream->decisions.suppressors[index];
    const float* noise = suppressor->analyser.tracker.noise;
    size_t known_count = 0;
    const float* profile = profile_density(stream->profile, &known_count);
    const bool takes_room =
        stream->settings.dereverb > 0.0F && stream->output.spill_gain.target != 0.0F;
    const SpectrumBins bins = {
        .power = power != NULL ? power : suppressor->filtered.power,
        .removal = suppressor->removal,
        .room_share = suppressor->room_share,
        .noise = noise,
        .profile = profile != NULL ? profile : noise,
        .count = (int)suppressor->analyser.bin_count,
        .profile_count = profile != NULL ? (int)known_count : 0,
        .bin_hz = (float)stream->stft.bin_hz,
        .depth = depth,
        .room_depth = takes_room ? 1.0F : depth,
        .is_sounding = (stream->sounding_hops & STFT_WHOLE_FRAME) != 0,
    };
    KERNEL_CALL(stream->stft.level, spectrum_of_bins, &bins, spectrum);
}

static void keep_louder(float* levels_db, const float* others_db) {
    for (size_t band = 0; band < KALM_SPECTRUM_BAND_COUNT; ++band) {
        levels_db[band] = others_db[band] > levels_db[band] ? others_db[band] : levels_db[band];
    }
}

void readings_spectrum(const Stream* stream, float depth, KalmSpectrum* spectrum) {
    KalmSpectrum other;
    read_suppressor(stream, 0, NULL, depth, spectrum);
    if (decisions_count(&stream->decisions) == 2) {
        read_suppressor(stream, 1, NULL, depth, &other);
        keep_louder(spectrum->input_db, other.input_db);
        keep_louder(spectrum->output_db, other.output_db);
        keep_louder(spectrum->noise_db, other.noise_db);
    }
    // The suppressors see neither the tones nor what the predictor takes.
    const bool has_tones = tones_power(stream) > 0.0F;
    const bool has_spill = predictor_removed(&stream->predictor, 0) != NULL;
    if (!has_tones && !has_spill) {
        return;
    }
    read_suppressor(stream, 0, stream_input_power(stream), 0.0F, &other);
    memcpy(spectrum->input_db, other.input_db, sizeof other.input_db);
    if (!has_spill || stream->output.spill_gain.target == 0.0F) {
        const float left_db = 20.0F * log10f(1.0F - depth);
        for (size_t band = 0; band < KALM_SPECTRUM_BAND_COUNT; ++band) {
            other.input_db[band] += left_db;
        }
        keep_louder(spectrum->output_db, other.input_db);
    }
}
