#include "audio/reader.h"

#include "audio/caf.h"
#include "audio/ffmpeg.h"
#include "audio/formats.h"
#include "core/files.h"

#include <errno.h>
#include <fcntl.h>
#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct Reader {
    const char* name;
    const char* path; // NULL unless the source is a named file
    Source source;
    SNDFILE* sndfile; // decodes, or is NULL when `wav` does
    WavLayout wav;
    Ffmpeg ffmpeg;
    SF_INFO info;
    Metadata* metadata;
    int64_t promised_frames; // by the header, or -1
    double expected_frames;  // for the progress bar, or 0
    int64_t position;
    uint64_t non_finite_count;
    bool is_damaged;
    bool has_ended;
};

static int wav_encoding(const WavLayout* wav) {
    static const int by_bytes[] = {SF_FORMAT_PCM_U8, SF_FORMAT_PCM_16, SF_FORMAT_PCM_24,
                                   SF_FORMAT_PCM_32};
    if (wav->slot_bytes > 4) {
        return SF_FORMAT_DOUBLE;
    }
    if (wav->is_float) {
        return SF_FORMAT_FLOAT;
    }
    return wav_is_ambiguous(wav) ? SF_FORMAT_PCM_24 : by_bytes[wav->slot_bytes - 1];
}

static void adopt_wav(Reader* reader) {
    const WavLayout* wav = &reader->wav;
    SF_INFO header_info;
    SNDFILE* header = source_open_sndfile(&reader->source, &header_info);
    if (header) {
        if (header_info.channels == (int)wav->channel_count) {
            metadata_read(reader->metadata, header, header_info.channels);
        }
        sf_close(header);
    }
    const uint64_t frame_bytes = (uint64_t)wav->slot_bytes * wav->channel_count;
    if (wav->data_bytes != WAV_UNTIL_END) {
        reader->promised_frames = (int64_t)(wav->data_bytes / frame_bytes);
    }
    reader->info = (SF_INFO){
        .frames = reader->promised_frames,
        .samplerate = wav->rate_hz > INT_MAX ? INT_MAX : (int)wav->rate_hz,
        .channels = (int)wav->channel_count,
        .format = (wav->is_extensible ? SF_FORMAT_WAVEX : SF_FORMAT_WAV) | wav_encoding(wav),
    };
    if (reader->source.pipe < 0) {
        const uint64_t present = reader->source.size - wav->data_offset;
        reader->info.frames =
            (sf_count_t)((present < wav->data_bytes ? present : wav->data_bytes) / frame_bytes);
    }
}

// libsndfile mends a header that promises more than the file holds, and says so only in its log.
static bool log_tells_of_damage(const Reader* reader) {
    static const char* const sizes[] = {"data : ", " SSND : ", "  Data Size   : ", "riff : "};
    char log[16384] = "";
    sf_command(reader->sndfile, SFC_GET_LOG_INFO, log, sizeof log);
    char* rest = NULL;
    for (char* line = strtok_r(log, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        for (size_t i = 0; i < COUNT_OF(sizes); ++i) {
            if (strncmp(line, sizes[i], strlen(sizes[i])) == 0 && strstr(line, "(should be") &&
                !strstr(line, ": 4294967295 ")) {
                return true;
            }
        }
        // It says the second of a whole Ogg file of one page too.
        if (strstr(line, "end-of-stream") ||
            (reader->promised_frames < 0 && strstr(line, "End-Of-Stream"))) {
            return true;
        }
    }
    return false;
}

static SNDFILE* open_sndfile(Reader* reader, SF_INFO* info) {
    // These have no header of their own, so only libsndfile's look at the name can tell.
    if (reader->path && path_has_extension(reader->path, "vox gsm sd2")) {
        *info = (SF_INFO){0};
        return sf_open(reader->path, SFM_READ, info);
    }
    return source_open_sndfile(&reader->source, info);
}

static bool try_sndfile(Reader* reader, Failure* failure) {
    SF_INFO* info = &reader->info;
    reader->sndfile = open_sndfile(reader, info);
    if (!reader->sndfile) {
        const char* cause =
            sf_error(NULL) == SF_ERR_UNRECOGNISED_FORMAT ? "unknown format" : sf_strerror(NULL);
        const size_t length = strlen(cause);
        return FAIL(failure, "libsndfile cannot read it (%.*s)",
                    (int)(length - (length > 0 && cause[length - 1] == '.')), cause);
    }
    metadata_read(reader->metadata, reader->sndfile, info->channels);
    metadata_read_raw_tags(reader->metadata, &reader->source, info->format & SF_FORMAT_TYPEMASK);
    info->frames = info->frames == SF_COUNT_MAX ? -1 : info->frames;
    reader->promised_frames = info->frames;
    return true;
}

static bool try_ffmpeg(Reader* reader, Failure* failure) {
    const int audio = ffmpeg_start(&reader->ffmpeg, reader->path, reader->source.file, failure);
    if (audio < 0) {
        return false;
    }
    source_close(&reader->source);
    if (!source_open(&reader->source, audio, failure)) {
        return false;
    }
    if (!wav_read_layout(&reader->source, &reader->wav) || !reader->wav.is_linear) {
        source_close(&reader->source);
        ffmpeg_finish(&reader->ffmpeg, failure);
        return false;
    }
    adopt_wav(reader);
    const unsigned bits = reader->ffmpeg.bits;
    reader->info.format = (reader->info.channels > 2 ? SF_FORMAT_WAVEX : SF_FORMAT_WAV) |
                          (bits == 16   ? SF_FORMAT_PCM_16
                           : bits == 24 ? SF_FORMAT_PCM_24
                                        : SF_FORMAT_PCM_32);
    reader->expected_frames = reader->ffmpeg.duration_s * reader->info.samplerate;
    return true;
}

static bool choose_decoder(Reader* reader, Failure* failure) {
    Source* source = &reader->source;
    WavLayout* wav = &reader->wav;
    const bool is_wav = wav_read_layout(source, wav);
    const bool is_linear = is_wav && wav->is_linear;
    if (!is_linear || wav_is_ambiguous(wav)) {
        source_drain(source);
    }
    if (source->error) {
        return FAIL(failure, "%s", strerror(source->error));
    }
    if (source->size == 0) {
        return FAIL(failure, "is empty (0 bytes)");
    }
    if (is_wav) {
        metadata_read_wav_chunks(reader->metadata, source, wav);
        reader->is_damaged = wav->is_unfinished;
    }
    if (is_linear) {
        if (wav_is_ambiguous(wav) && !wav_find_justification(source, wav, failure)) {
            return false;
        }
        adopt_wav(reader);
        return true;
    }
    reader->is_damaged |= caf_mend_size(source);
    failure_set(failure, "its header was never finished");
    Failure second_cause;
    if ((!wav->is_unfinished && try_sndfile(reader, failure)) ||
        try_ffmpeg(reader, &second_cause)) {
        return true;
    }
    failure_add(failure, "; %s", second_cause.text);
    return false;
}

static bool open_input(Reader* reader, const char* path, Failure* failure) {
    const bool is_standard = path_is_standard(path);
    if (is_standard && isatty(STDIN_FILENO)) {
        return FAIL(failure, "is a terminal; pipe audio into it, or name a file");
    }
    const int fd =
        is_standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0) {
        return FAIL(failure, "%s", strerror(errno));
    }
    if (!source_open(&reader->source, fd, failure)) {
        return false;
    }
    reader->path = is_standard || reader->source.pipe >= 0 ? NULL : path;
    if (!choose_decoder(reader, failure)) {
        return false;
    }
    if (reader->info.channels > MAX_CHANNELS) {
        return FAIL(failure, "has %d channels; the limit is %d", reader->info.channels,
                    MAX_CHANNELS);
    }
    return reader->info.samplerate > 0 || FAIL(failure, "its header gives a rate of 0 Hz");
}

Reader* reader_open(const char* path, Failure* failure) {
    Reader* reader = allocate(1, sizeof *reader);
    reader->name = path_is_standard(path) ? "standard input" : path;
    reader->source = (Source){.file = -1, .pipe = -1};
    reader->metadata = metadata_new();
    reader->promised_frames = -1;
    if (!open_input(reader, path, failure)) {
        failure_name(failure, reader->name);
        reader_close(reader);
        return NULL;
    }
    return reader;
}

void reader_close(Reader* reader) {
    if (!reader) {
        return;
    }
    if (reader->sndfile) {
        sf_close(reader->sndfile);
    }
    ffmpeg_stop(&reader->ffmpeg);
    source_close(&reader->source);
    metadata_free(reader->metadata);
    free(reader);
}

const SF_INFO* reader_info(const Reader* reader) {
    return &reader->info;
}

const Metadata* reader_metadata(const Reader* reader) {
    return reader->metadata;
}

const char* reader_name(const Reader* reader) {
    return reader->name;
}

double reader_progress(const Reader* reader) {
    const double total =
        reader->info.frames > 0 ? (double)reader->info.frames : reader->expected_frames;
    return total > 0 ? fmin((double)reader->position / total, 1) : -1;
}

static size_t read_sndfile(Reader* reader, double* samples, size_t frame_count) {
    const bool is_chatty = (reader->info.format & SF_FORMAT_TYPEMASK) == MP3_TYPE;
    const int saved = is_chatty ? stderr_mute() : -1;
    const sf_count_t count = sf_readf_double(reader->sndfile, samples, (sf_count_t)frame_count);
    stderr_restore(saved);
    reader->is_damaged |= sf_error(reader->sndfile) != SF_ERR_NO_ERROR;
    return count > 0 ? (size_t)count : 0;
}

size_t reader_read(Reader* reader, double* samples, size_t frame_count) {
    if (reader->has_ended) {
        return 0;
    }
    const size_t count = reader->sndfile
                             ? read_sndfile(reader, samples, frame_count)
                             : wav_read_frames(&reader->source, &reader->wav,
                                               (uint64_t)reader->position, samples, frame_count);
    for (size_t i = 0; i < count * (size_t)reader->info.channels; ++i) {
        if (!(fabs(samples[i]) <= FLT_MAX)) {
            samples[i] = 0;
            ++reader->non_finite_count;
        }
    }
    reader->position += (int64_t)count;
    reader->has_ended = count < frame_count;
    return count;
}

bool reader_rewind(Reader* reader, Failure* failure) {
    reader->position = 0;
    reader->non_finite_count = 0;
    reader->has_ended = false;
    if (!reader->sndfile) {
        return true;
    }
    // Not every codec can seek, and a lossy one may decode differently afterwards.
    sf_close(reader->sndfile);
    SF_INFO info;
    reader->sndfile = open_sndfile(reader, &info);
    return (reader->sndfile && info.channels == reader->info.channels) ||
           FAIL(failure, "%s: changed while it was being read", reader->name);
}

void reader_commit(Reader* reader) {
    reader->source.keeps = false;
}

bool reader_verdict(Reader* reader, Warnings* warnings, Failure* failure) {
    const char* name = reader->name;
    if (reader->source.error) {
        return FAIL(failure, "%s: %s", name, strerror(reader->source.error));
    }
    if (reader->has_ended && reader->ffmpeg.process) {
        Failure message;
        const FfmpegOutcome outcome = ffmpeg_finish(&reader->ffmpeg, &message);
        if (outcome == FFMPEG_FAILED) {
            return FAIL(failure, "%s: %s", name, message.text);
        }
        if (outcome == FFMPEG_COMPLAINED && !reader->is_damaged) {
            WARN(warnings, "%s: may be cut short or damaged (%s)", name, message.text);
        }
    }
    if (reader->has_ended && (reader->is_damaged || reader->position < reader->promised_frames ||
                              (reader->sndfile && log_tells_of_damage(reader)))) {
        WARN(warnings, "%s: was cut short or never finished; used the %.2f s that are there", name,
             (double)reader->position / reader->info.samplerate);
    } else if (reader->has_ended && reader->position == 0) {
        WARN(warnings, "%s: holds no audio", name);
    }
    if (reader->wav.is_right_justified) {
        WARN(warnings, "%s: its 24-bit samples lie low in 32-bit slots, and were read so", name);
    }
    if (reader->non_finite_count > 0) {
        WARN(warnings, "%s: %llu samples were NaN or infinite, and count as silence", name,
             (unsigned long long)reader->non_finite_count);
    }
    return true;
}

bool reader_recognises(const char* path) {
    Source source = {.file = -1, .pipe = -1};
    Failure ignored;
    SF_INFO info;
    const int fd = open(path, O_RDONLY | O_CLOEXEC);
    SNDFILE* file =
        fd >= 0 && source_open(&source, fd, &ignored) ? source_open_sndfile(&source, &info) : NULL;
    if (file) {
        sf_close(file);
    }
    source_close(&source);
    return file != NULL;
}
