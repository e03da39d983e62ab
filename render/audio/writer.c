#include "audio/writer.h"

#include "audio/bit_rate.h"
#include "audio/wav_output.h"
#include "base/files.h"

#include <math.h>
#include <stdlib.h>

// What 32-bit sizes can describe, less room for the header and the metadata.
#define MAX_SMALL_FILE_BYTES (0x1p32 - 0x1p27)

struct Writer {
    Target* target;
    Window window;
    SNDFILE* file;
    SF_INFO info;
    const Metadata* metadata;
    WavOutput wav;
    Speakers order; // of the file, where that is not WAV's
    bool lacks_speakers;
    bool ends_at_4_gib;
    uint64_t frame_count;
    uint64_t clipped_samples;
};

static bool is_past_4_gib(const SF_INFO* info, double frame_count) {
    return frame_count * info->channels * format_encoding(info->format)->sample_bytes >
           MAX_SMALL_FILE_BYTES;
}

static bool check_size(const Writer* writer, double frame_count, Failure* failure) {
    return !writer->ends_at_4_gib || !is_past_4_gib(&writer->info, frame_count) ||
           FAIL(failure, "%s: this type ends at 4 GiB; use --format rf64, caf or flac",
                writer->target->name);
}

static bool check_window(const Writer* writer, Failure* failure) {
    return !writer->window.error || target_fail(writer->target, writer->window.error, failure);
}

static bool choose_format(Writer* writer, FormatRequest request, const SF_INFO* model,
                          Failure* failure) {
    const Target* target = writer->target;
    SF_INFO* info = &writer->info;
    *info = (SF_INFO){.samplerate = model->samplerate, .channels = model->channels};
    bool fits =
        format_choose(request, target->name, target->is_stream, model, &info->format, failure);
    if (fits && (info->format & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG) {
        writer->order = speakers_of_vorbis(info->channels);
        fits = speakers_check_lossy(writer->metadata->speaker_mask, info->channels, "Ogg", true,
                                    failure);
    }
    if (!fits) {
        failure_name(failure, target->name);
    }
    return fits;
}

static bool start(Writer* writer, double bit_rate_bps, int64_t expected_frames, Failure* failure) {
    Target* target = writer->target;
    SF_INFO info = writer->info;
    const int type = info.format & SF_FORMAT_TYPEMASK;
    const bool streams = type == SF_FORMAT_WAV && !target->is_seekable;
    if (type != SF_FORMAT_WAV && !target_stage(target, failure)) {
        return false;
    }
    writer->window = (Window){target->fd, .is_stream = streams};
    writer->wav.may_grow = !streams && (type == SF_FORMAT_RF64 || expected_frames < 0 ||
                                        is_past_4_gib(&info, (double)expected_frames));
    // A pipe may bring more than its header told of.
    writer->ends_at_4_gib = type == SF_FORMAT_AIFF || type == SF_FORMAT_AU ||
                            (type == SF_FORMAT_WAV && !streams && !writer->wav.may_grow);
    if (format_is_wav(type)) {
        wav_start(&writer->wav, &writer->window);
        info.format = SF_FORMAT_RAW | SF_ENDIAN_LITTLE | (info.format & SF_FORMAT_SUBMASK);
    }
    writer->file = window_open_sndfile(&writer->window, SFM_WRITE, &info);
    if (!writer->file) {
        return FAIL(failure, "%s: %s", target->name, sf_strerror(NULL));
    }
    // A PEAK chunk holds the time of day, so that no two renderings would be the same.
    sf_command(writer->file, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
    if (bit_rate_bps > 0) {
        bit_rate_set(writer->file, &info, bit_rate_bps);
    }
    writer->lacks_speakers =
        !format_is_wav(type) && !metadata_write(writer->metadata, writer->file, &info);
    return check_window(writer, failure) && check_size(writer, (double)expected_frames, failure);
}

Writer* writer_open(Target* target, FormatRequest request, double bit_rate_bps, const Reader* model,
                    Failure* failure) {
    Writer* writer = allocate(1, sizeof *writer);
    writer->target = target;
    writer->metadata = &model->metadata;
    writer->wav = (WavOutput){&writer->info, writer->metadata, .is_bare = request.is_bare};
    if (!choose_format(writer, request, &model->info, failure) ||
        !start(writer, bit_rate_bps, model->info.frames, failure)) {
        writer_close(writer);
        return NULL;
    }
    return writer;
}

void writer_close(Writer* writer) {
    if (writer) {
        g_clear_pointer(&writer->file, sf_close);
        g_clear_pointer(&writer->wav.leading, g_byte_array_unref);
        free(writer);
    }
}

// libsndfile scales by 32767 when it writes and by 32768 when it reads, so we round here.
static sf_count_t write_integers(Writer* writer, const double* samples, size_t count,
                                 unsigned bits) {
    const double full_scale = ldexp(1, (int)bits - 1);
    const double to_32_bits = ldexp(1, 32 - (int)bits);
    // The companders negate a sample, which the most negative one does not survive.
    const int encoding = writer->info.format & SF_FORMAT_SUBMASK;
    const double lowest = -full_scale + (encoding == SF_FORMAT_ALAW || encoding == SF_FORMAT_ULAW);
    g_autofree int* integers = allocate(count, sizeof *integers);
    for (size_t i = 0; i < count; ++i) {
        const double rounded = rint(samples[i] * full_scale);
        const double limited = rounded >= full_scale ? full_scale - 1
                               : rounded > lowest    ? rounded
                                                     : lowest;
        writer->clipped_samples += limited != rounded;
        integers[i] = (int)(limited * to_32_bits);
    }
    return sf_write_int(writer->file, integers, (sf_count_t)count);
}

static sf_count_t write_floats(Writer* writer, const double* samples, size_t count) {
    g_autofree double* ordered =
        writer->order.mask ? g_memdup2(samples, count * sizeof *samples) : NULL;
    speakers_reorder(&writer->order, FROM_WAV_ORDER, ordered,
                     count / (size_t)writer->info.channels);
    return sf_write_double(writer->file, ordered ? ordered : samples, (sf_count_t)count);
}

bool writer_write(Writer* writer, const double* samples, size_t frame_count, Failure* failure) {
    const size_t count = frame_count * (size_t)writer->info.channels;
    const unsigned bits = format_encoding(writer->info.format)->integer_bits;
    const sf_count_t written =
        bits ? write_integers(writer, samples, count, bits) : write_floats(writer, samples, count);
    if (written != (sf_count_t)count) {
        return FAIL(failure, "%s: %s", writer->target->name, sf_strerror(writer->file));
    }
    writer->frame_count += frame_count;
    return check_window(writer, failure) &&
           check_size(writer, (double)writer->frame_count, failure);
}

// FLAC takes three or more channels for surround sound, unless a mask says otherwise.
static bool add_tags(Writer* writer, Warnings* warnings, Failure* failure) {
    const SF_INFO* info = &writer->info;
    const uint32_t mask = writer->metadata->speaker_mask;
    const bool states_mask = (info->format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC &&
                             mask != speakers_of_flac(info->channels).mask;
    const TagFile file = {writer->target->fd, .type = format_type(info->format)->tag_type};
    const bool is_tagged =
        tags_copy(writer->metadata->tag_file, file, states_mask ? (long)mask : -1,
                  writer->target->name, warnings, failure);
    if (!is_tagged && writer->target->is_staged) {
        scratch_take_blame(failure);
    }
    return is_tagged;
}

bool writer_finish(Writer* writer, Warnings* warnings, Failure* failure) {
    const char* name = writer->target->name;
    if (writer->frame_count == 0) {
        // Encoders write their header with the first sample.
        sf_command(writer->file, SFC_UPDATE_HEADER_NOW, NULL, 0);
    }
    const int error = sf_close(writer->file);
    writer->file = NULL;
    if (error != SF_ERR_NO_ERROR) {
        return FAIL(failure, "%s: %s", name, sf_error_number(error));
    }
    const bool is_wav = format_is_wav(writer->info.format);
    if (is_wav && !wav_finish(&writer->wav, &writer->window, writer->frame_count)) {
        WARN(warnings, "%s: metadata that came after the audio is left out; a file keeps it", name);
    }
    metadata_warn_of_losses(writer->metadata, writer->info.format, name, warnings);
    if (writer->lacks_speakers) {
        WARN(warnings, "%s: cannot note where its channels belong; WAV and FLAC can", name);
    }
    if (writer->clipped_samples > 0) {
        WARN(warnings, "%s: %llu samples clipped; --format wav:float keeps them", name,
             (unsigned long long)writer->clipped_samples);
    }
    return check_window(writer, failure) && (is_wav || add_tags(writer, warnings, failure));
}

uint64_t writer_clipped_samples(const Writer* writer) {
    return writer->clipped_samples;
}
