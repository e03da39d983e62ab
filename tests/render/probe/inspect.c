// Commands that look at what the renderer wrote.
#include "check.h"
#include "commands.h"
#include "sound.h"

#include <math.h>

void print_info(char** words) {
    const Sound sound = sound_read(words[0]);
    printf("%d %d %lld 0x%06x\n", sound.info.samplerate, sound.info.channels,
           (long long)sound.info.frames, sound.info.format);
    free(sound.samples);
}

void print_metadata(char** words) {
    SF_INFO info = {0};
    SNDFILE* file = sf_open(words[0], SFM_READ, &info);
    CHECK(file);
    const char* title = sf_get_string(file, SF_STR_TITLE);
    const char* artist = sf_get_string(file, SF_STR_ARTIST);
    printf("%s by %s", title ? title : "-", artist ? artist : "-");
    SF_BROADCAST_INFO broadcast;
    if (sf_command(file, SFC_GET_BROADCAST_INFO, &broadcast, sizeof broadcast)) {
        printf(", time %u:%u", broadcast.time_reference_high, broadcast.time_reference_low);
    }
    SF_CUES markers = {0};
    sf_command(file, SFC_GET_CUE, &markers, sizeof markers);
    for (size_t i = 0; i < markers.cue_count; ++i) {
        printf(", %u=%s", markers.cue_points[i].sample_offset, markers.cue_points[i].name);
    }
    putchar('\n');
    sf_close(file);
}

void print_level(char** words) {
    const Sound sound = sound_read(words[0]);
    const double samples_per_s = (double)sound.info.samplerate * sound.info.channels;
    const size_t start = (size_t)(strtod(words[1], NULL) * samples_per_s);
    const double end_s = strtod(words[2], NULL);
    const size_t end = end_s > 0 ? (size_t)(end_s * samples_per_s) : sound_sample_count(sound);
    CHECK(start < end && end <= sound_sample_count(sound));
    double energy = 1e-30;
    for (size_t i = start; i < end; ++i) {
        energy += sound.samples[i] * sound.samples[i];
    }
    printf("%.2f\n", 10 * log10(energy / (double)(end - start)));
    free(sound.samples);
}

void print_onsets(char** words) {
    const Sound sound = sound_read(words[0]);
    const double samples_per_ms = sound.info.samplerate * sound.info.channels / 1000.0;
    double last_ms = -INFINITY;
    for (size_t i = 0; i < sound_sample_count(sound); ++i) {
        if (fabs(sound.samples[i]) > 0.2) {
            const double now_ms = (double)i / samples_per_ms;
            if (now_ms > last_ms + 50) {
                printf("%s%.1f", isinf(last_ms) ? "" : " ", now_ms);
            }
            last_ms = now_ms;
        }
    }
    putchar('\n');
    free(sound.samples);
}

void print_loudest_channels(char** words) {
    const Sound sound = sound_read(words[0]);
    const size_t channels = (size_t)sound.info.channels;
    const size_t turn = (size_t)(ROLL_CALL_S * sound.info.samplerate) * channels;
    for (size_t start = 0; start + turn <= sound_sample_count(sound); start += turn) {
        size_t peak = start;
        for (size_t i = start; i < start + turn; ++i) {
            peak = fabs(sound.samples[i]) > fabs(sound.samples[peak]) ? i : peak;
        }
        printf("%zu", peak % channels);
    }
    putchar('\n');
    free(sound.samples);
}

void print_samples(char** words) {
    const Sound sound = sound_read(words[0]);
    for (size_t i = 0; i < sound_sample_count(sound); ++i) {
        printf("%s%.9g", i > 0 ? " " : "", sound.samples[i] * strtod(words[1], NULL));
    }
    putchar('\n');
    free(sound.samples);
}

void check_same(char** words) {
    const Sound first = sound_read(words[0]);
    const Sound second = sound_read(words[1]);
    CHECK_NEAR(second.info.samplerate, first.info.samplerate, 0);
    CHECK_NEAR(second.info.channels, first.info.channels, 0);
    CHECK_NEAR((double)second.info.frames, (double)first.info.frames, 0);
    for (size_t i = 0; i < sound_sample_count(first); ++i) {
        CHECK_NEAR(second.samples[i], first.samples[i], 0);
    }
    free(first.samples);
    free(second.samples);
}
