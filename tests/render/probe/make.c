// Commands that write the tests' inputs and expected outputs.
#include "check.h"
#include "clip.h"
#include "commands.h"
#include "sound.h"

#include <kalm.h>
#include <math.h>

static const int float_wav = SF_FORMAT_WAV | SF_FORMAT_FLOAT;

static int whole(const char* word) {
    return (int)strtol(word, NULL, 0);
}

void make_busy(char** words) {
    sound_write(sound_busy(whole(words[1]), whole(words[2]), (size_t)whole(words[3])), words[0],
                whole(words[4]));
}

static void write_clip(Clip clip, const char* path) {
    Sound sound = sound_new((int)clip.rate_hz, 1, clip.frame_count);
    for (size_t i = 0; i < clip.frame_count; ++i) {
        sound.samples[i] = clip.channels[0][i];
    }
    sound_write(sound, path, float_wav);
}

void make_speech(char** words) {
    const double rate_hz = 16000;
    const double length_s = 4;
    const Clip clean = clip_speech(rate_hz, strtod(words[0], NULL), length_s);
    write_clip(clean, words[1]);
    write_clip(clip_mix(clean, clip_white_noise(rate_hz, length_s, -36, 1)), words[2]);
    write_clip(clip_white_noise(48000, 1, -36 + 4.77, 2), words[3]); // the same density
    clip_free_all();
}

void make_table(char** words) {
    const size_t channels = (size_t)whole(words[1]);
    const Clip voice = clip_speech(16000, 0.2, 3);
    Sound sound = sound_new(16000, (int)channels, channels * voice.frame_count + 1000);
    for (size_t i = 0; i < channels * channels; ++i) {
        const size_t speaker = i / channels;
        const size_t microphone = i % channels;
        const bool is_own = speaker == microphone;
        const size_t start = speaker * voice.frame_count + (is_own ? 0 : 50 + 7 * microphone);
        for (size_t frame = 0; frame < voice.frame_count; ++frame) {
            sound.samples[(start + frame) * channels + microphone] +=
                (is_own ? 1 : 0.18) * voice.channels[0][frame];
        }
    }
    sound_write(sound, words[0], float_wav);
    clip_free_all();
}

void make_whine(char** words) {
    const Clip whine = clip_white_noise(16000, 4, -70, 1);
    for (size_t i = 0; i < whine.frame_count; ++i) {
        whine.channels[0][i] += (float)(0.02 * sin(2 * M_PI * 5432 * (double)i / whine.rate_hz));
    }
    write_clip(whine, words[0]);
    clip_free_all();
}

// The beeps are low enough for a subwoofer's channel. A short pause follows them.
void make_roll_call(char** words) {
    const int rate_hz = 16000;
    const size_t channels = (size_t)whole(words[1]);
    const size_t turn_frames = (size_t)(ROLL_CALL_S * rate_hz);
    Sound sound = sound_new(rate_hz, (int)channels, channels * turn_frames + turn_frames / 4);
    for (size_t i = 0; i < channels * turn_frames; ++i) {
        const double envelope = sin(M_PI * (double)(i % turn_frames) / (double)turn_frames);
        sound.samples[i * channels + i / turn_frames] =
            0.3 * envelope * sin(2 * M_PI * 80 * (double)i / rate_hz);
    }
    sound_write(sound, words[0], SF_FORMAT_WAV | SF_FORMAT_PCM_16);
}

// Those that need no side file, and that libsndfile can read back.
static bool is_worth_making(int format) {
    const int type = format & SF_FORMAT_TYPEMASK;
    const int encoding = format & SF_FORMAT_SUBMASK;
    const bool is_common = type == SF_FORMAT_WAV || type == SF_FORMAT_WAVEX ||
                           type == SF_FORMAT_RF64 || type == SF_FORMAT_AIFF ||
                           type == SF_FORMAT_CAF || type == SF_FORMAT_FLAC || type == SF_FORMAT_OGG;
    if (encoding == 0x82) { // MP3, which has no name before libsndfile 1.1
        return type == 0x230000;
    }
    return type != SF_FORMAT_RAW && type != SF_FORMAT_SD2 && encoding != SF_FORMAT_DWVW_12 &&
           (is_common || encoding == SF_FORMAT_PCM_16);
}

void make_every_format(char** words) {
    SF_FORMAT_INFO type;
    SF_FORMAT_INFO encoding;
    for (int i = 0; type.format = i, !sf_command(NULL, SFC_GET_FORMAT_MAJOR, &type, sizeof type);
         ++i) {
        for (int k = 0; encoding.format = k,
                 !sf_command(NULL, SFC_GET_FORMAT_SUBTYPE, &encoding, sizeof encoding);
             ++k) {
            const SF_INFO info = {
                .samplerate = 8000, .channels = 1, .format = type.format | encoding.format};
            if (sf_format_check(&info) && is_worth_making(info.format)) {
                char path[512];
                snprintf(path, sizeof path, "%s/%06x.%s", words[0], info.format, type.extension);
                sound_write(sound_busy(8000, 1, 3001), path, info.format);
            }
        }
    }
}

void make_tagged(char** words) {
    SF_INFO info = {.samplerate = 48000, .channels = 1, .format = whole(words[1])};
    SNDFILE* file = sf_open(words[0], SFM_WRITE, &info);
    CHECK(file);
    sf_set_string(file, SF_STR_TITLE, "Entrevue à Liège");
    sf_set_string(file, SF_STR_ARTIST, "Field unit");
    SF_BROADCAST_INFO broadcast = {.time_reference_low = 123456789, .time_reference_high = 1};
    sf_command(file, SFC_SET_BROADCAST_INFO, &broadcast, sizeof broadcast);
    SF_CUES markers = {2,
                       {{.indx = 1, .sample_offset = 100, .name = "question"},
                        {.indx = 2, .sample_offset = 4000, .name = "answer"}}};
    sf_command(file, SFC_SET_CUE, &markers, sizeof markers);
    sound_write_to(sound_busy(48000, 1, 4801), file);
}

void make_channel(char** words) {
    const Sound all = sound_read(words[0]);
    Sound one = sound_new(all.info.samplerate, 1, (size_t)all.info.frames);
    for (sf_count_t i = 0; i < all.info.frames; ++i) {
        one.samples[i] = all.samples[i * all.info.channels + whole(words[1])];
    }
    sound_write(one, words[2], float_wav);
    free(all.samples);
}

void make_mix(char** words) {
    Sound mix = sound_read(words[1]);
    const Sound other = sound_read(words[3]);
    CHECK(sound_sample_count(mix) == sound_sample_count(other));
    const double gains[] = {strtod(words[0], NULL), strtod(words[2], NULL)};
    for (size_t i = 0; i < sound_sample_count(mix); ++i) {
        mix.samples[i] = gains[0] * mix.samples[i] + gains[1] * other.samples[i];
    }
    sound_write(mix, words[4], SF_FORMAT_WAV | SF_FORMAT_DOUBLE);
    free(other.samples);
}

// What a DAW with latency compensation exports, from the library rather than the plugin.
void make_live(char** words) {
    Sound sound = sound_read(words[0]);
    const sf_count_t channels = sound.info.channels;
    Kalm* kalm = NULL;
    CHECK(kalm_new(sound.info.samplerate, (unsigned)channels, &kalm) == KALM_OK);
    kalm_set(kalm, KALM_LOW_LATENCY, (float)whole(words[1]));
    const sf_count_t latency = kalm_latency_frames(kalm);
    for (sf_count_t i = 0; i < sound.info.frames + latency; ++i) {
        float frame[KALM_MAX_CHANNELS] = {0};
        for (sf_count_t channel = 0; channel < channels && i < sound.info.frames; ++channel) {
            frame[channel] = (float)sound.samples[i * channels + channel];
        }
        kalm_process(kalm, (const float*[]){frame, frame + 1}, (float*[]){frame, frame + 1}, 1);
        for (sf_count_t channel = 0; channel < channels && i >= latency; ++channel) {
            sound.samples[(i - latency) * channels + channel] = frame[channel];
        }
    }
    kalm_free(kalm);
    sound_write(sound, words[2], float_wav);
}
