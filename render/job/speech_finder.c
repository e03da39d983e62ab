#include "job/speech_finder.h"

#include "job/player.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SPEECH_PERCENT = 50,
    DOUBTFUL_PERCENT = 7,
    SYLLABLE_RISE = 10, // in energy, over the quietest moment of the last second
    HELD_READINGS = 6,  // in loud noise, the signs of a syllable do not come at the same moment
    LEAST_SPEECH_READINGS = 3,
    MOST_READINGS_FOR_ONE_OF_SPEECH = 200, // so that an hour's false alarms do not add up
};

static const double least_input_rise = 1.25;

bool speech_finder_init(SpeechFinder* finder, const Recipe* recipe, Reader* input,
                        Failure* failure) {
    const Options defaults = {.block_frames = DEFAULT_BLOCK_FRAMES};
    const Recipe plain = {.options = &defaults, .host = recipe->host, .plugin_uri = KALM_URI_MONO};
    *finder =
        (SpeechFinder){.reading_frames = (size_t)input->info.samplerate / SPEECH_READINGS_PER_S};
    if (!recipe_build(&plain, &input->info, &plain.noise, &finder->rack, failure)) {
        failure_name(failure, input->name);
        return false;
    }
    finder->cleaned =
        allocate((finder->reading_frames + 1) * finder->rack.channel_count, sizeof(double));
    TrackOutcome ignored = {0};
    Player* primer = player_new(&plain, &finder->rack, input, false, &ignored, failure);
    player_free(primer);
    return primer != NULL;
}

void speech_finder_release(SpeechFinder* finder) {
    rack_release(&finder->rack);
    free(finder->cleaned);
}

// Of the steps between samples, which leaves out rumble.
static double take_energy(SpeechFinder* finder) {
    const size_t channels = finder->rack.channel_count;
    const size_t count = finder->reading_frames * channels;
    double energy = 0;
    for (size_t i = 0; i < count; ++i) {
        const double step = finder->cleaned[i + channels] - finder->cleaned[i];
        energy += step * step;
    }
    memcpy(finder->cleaned, finder->cleaned + count, channels * sizeof(double));
    return energy;
}

// Keeps `energy` among the last second's, and returns it over the least of them.
static double rise(const SpeechFinder* finder, double energy, double* energies) {
    energies[finder->heard_frames / finder->reading_frames % SPEECH_READINGS_PER_S] = energy;
    double quietest = INFINITY;
    for (size_t i = 0; i < SPEECH_READINGS_PER_S; ++i) {
        quietest = energies[i] > 0 ? fmin(quietest, energies[i]) : quietest;
    }
    return energy / quietest;
}

// The denoiser can take a tone or a drone for a voice, and even open for it, but its level stays
// the same. A knock rises like a syllable, but is over within one reading.
static void take_reading(SpeechFinder* finder) {
    const double input_rise = rise(finder, finder->input_energy, finder->input_energies);
    const double cleaned_rise = rise(finder, take_energy(finder), finder->cleaned_energies);
    finder->input_energy = 0;
    const double percent = rack_reading(&finder->rack, "speech_presence");
    const bool is_heard = percent > SPEECH_PERCENT;
    finder->heard_hold = is_heard ? HELD_READINGS : finder->heard_hold - (finder->heard_hold > 0);
    finder->rise_hold =
        input_rise > least_input_rise ? HELD_READINGS : finder->rise_hold - (finder->rise_hold > 0);
    // Among other voices as loud, the meter may stay in doubt for a whole sentence. That adds up.
    const double sureness =
        finder->heard_hold > 0 ? 1
                               : (percent - DOUBTFUL_PERCENT) / (SPEECH_PERCENT - DOUBTFUL_PERCENT);
    const bool is_speech = sureness > 0 && finder->rise_hold > 0 && cleaned_rise > SYLLABLE_RISE;
    finder->speech_readings += is_speech && finder->was_speech ? sureness : 0;
    finder->was_speech = is_speech;
}

void speech_finder_add(SpeechFinder* finder, const double* samples, size_t frame_count) {
    const size_t period = finder->reading_frames;
    const size_t channels = finder->rack.channel_count;
    for (size_t done = 0; done < frame_count;) {
        const size_t count = smaller(frame_count - done, period - finder->heard_frames % period);
        rack_run(&finder->rack, samples + done * channels,
                 finder->cleaned + (1 + finder->heard_frames % period) * channels, count);
        for (size_t i = done * channels; i < (done + count) * channels; ++i) {
            finder->input_energy += samples[i] * samples[i];
        }
        done += count;
        finder->heard_frames += count;
        if (finder->heard_frames % period == 0) {
            take_reading(finder);
        }
    }
}

bool speech_finder_has_found(const SpeechFinder* finder) {
    return finder->speech_readings >= LEAST_SPEECH_READINGS &&
           finder->speech_readings * MOST_READINGS_FOR_ONE_OF_SPEECH >=
               (double)finder->heard_frames / (double)finder->reading_frames;
}
