#include "job/speech_finder.h"

#include "job/priming.h"

enum {
    READINGS_PER_S = 100,
    SPEECH_PERCENT = 80,
    SYLLABLE_READINGS = 12, // a knock or a click is over sooner
    LEAST_SPEECH_READINGS = 20,
    MOST_READINGS_FOR_ONE_OF_SPEECH = 200, // so that an hour's false alarms do not add up
};

bool speech_finder_init(SpeechFinder* finder, const Recipe* recipe, Reader* input,
                        Failure* failure) {
    const Options defaults = {.block_frames = DEFAULT_BLOCK_FRAMES};
    const Recipe plain = {.options = &defaults, .host = recipe->host, .plugin_uri = KALM_URI_MONO};
    *finder =
        (SpeechFinder){.reading_frames = (size_t)reader_info(input)->samplerate / READINGS_PER_S};
    if (!recipe_build_plain(&plain, reader_info(input), &finder->rack, failure)) {
        failure_name(failure, reader_name(input));
        return false;
    }
    return prime(&finder->rack, input, failure);
}

void speech_finder_release(SpeechFinder* finder) {
    rack_release(&finder->rack);
}

static void take_reading(SpeechFinder* finder) {
    const bool is_speech = rack_reading(&finder->rack, "speech_presence") > SPEECH_PERCENT;
    finder->run_readings = is_speech ? finder->run_readings + 1 : 0;
    if (finder->run_readings >= SYLLABLE_READINGS) {
        finder->speech_readings +=
            finder->run_readings == SYLLABLE_READINGS ? SYLLABLE_READINGS : 1;
    }
}

void speech_finder_add(SpeechFinder* finder, const double* samples, size_t frame_count) {
    const size_t period = finder->reading_frames;
    for (size_t done = 0; done < frame_count;) {
        const size_t count = smaller(frame_count - done, period - finder->heard_frames % period);
        rack_run(&finder->rack, samples + done * finder->rack.channel_count, NULL, count);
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
               finder->heard_frames / finder->reading_frames;
}
