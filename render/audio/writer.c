#include "audio/writer.h"

#include "audio/bit_rate.h"
#include "audio/wav_output.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// What 32-bit sizes can describe, less room for the header and the metadata.
#define MAX_SMALL_FILE_BYTES (0x1p32 - 0x1p23)

enum {
    PIECE_SAMPLES = 4 * MAX_CHANNELS,
};

struct Writer {
    Sink sink;
    SNDFILE* file;
    SF_INFO info;
    const Metadata* metadata;
    const RawTags* raw_tags; // NULL unless they fit this type
    Speakers order;          // of the file, where that is not WAV's
    bool lacks_speakers;
    bool ends_at_4_gib;
    int64_t data_offset;
    uint64_t frame_count;
    uint64_t clipped_samples;
};

static bool is_past_4_gib(const SF_INFO* info, double frame_count) {
    return frame_count * info->channels * format_sample_bytes(info->format) > MAX_SMALL_FILE_BYTES;
}

static bool check_size(const Writer* writer, double frame_count, Failure* failure) {
    return !writer->ends_at_4_gib || !is_past_4_gib(&writer->info, frame_count) ||
           FAIL(failure, "%s: this type ends at 4 GiB; use --format rf64, caf or flac",
                writer->sink.target->name);
}

static bool check_sink(const Writer* writer, Failure* failure) {
    return !writer->sink.error ||
           FAIL(failure, "%s: %s", writer->sink.target->name, strerror(writer->sink.error));
}

static bool choose_format(Writer* writer, FormatRequest request, const SF_INFO* model,
                          Failure* failure) {
    const Target* target = writer->sink.target;
    SF_INFO* info = &writer->info;
    *info = (SF_INFO){.samplerate = model->samplerate, .channels = model->channels};
    if (!format_choose(request, target->name, target->is_stream, model, &info->format, failure)) {
        failure_name(failure, target->name);
        return false;
    }
    const int type = info->format & SF_FORMAT_TYPEMASK;
    const uint32_t mask = metadata_speakers(writer->metadata);
    writer->ends_at_4_gib = type == SF_FORMAT_AIFF || type == SF_FORMAT_AU;
    if (type == SF_FORMAT_WAV && mask) {
        info->format = SF_FORMAT_WAVEX | (info->format & SF_FORMAT_SUBMASK);
    }
    if (type != SF_FORMAT_OGG) {
        return true;
    }
    writer->order = speakers_of_vorbis(info->channels);
    return speakers_fit_vorbis(mask, info->channels) ||
           FAIL(failure,
                "%s: Ogg has no such layout of %d speakers, so channels would change "
                "places; write WAV or FLAC instead",
                target->name, info->channels);
}

static bool start(Writer* writer, double bit_rate_bps, const SF_INFO* model, Failure* failure) {
    const Target* target = writer->sink.target;
    SF_INFO* info = &writer->info;
    const bool is_riff =
        format_is_wav(info->format) && (info->format & SF_FORMAT_TYPEMASK) != SF_FORMAT_RF64;
    const bool streams = is_riff && !target->is_seekable;
    if (is_riff && !streams && (model->frames < 0 || is_past_4_gib(info, (double)model->frames))) {
        wav_allow_growth(&writer->sink);
    } else if (is_riff && !streams) {
        writer->ends_at_4_gib = true; // a pipe may bring more than its header told of
    }
    writer->raw_tags = metadata_raw_tags(writer->metadata, info->format & SF_FORMAT_TYPEMASK);
    if (writer->raw_tags) {
        raw_tags_reserve(writer->raw_tags, &writer->sink);
    }
    writer->file = sink_open_sndfile(&writer->sink, info);
    if (!writer->file) {
        return FAIL(failure, "%s: %s", target->name, sf_strerror(NULL));
    }
    // A PEAK chunk holds the time of day, so that no two renderings would be the same.
    if ((info->format & SF_FORMAT_TYPEMASK) != SF_FORMAT_RF64) {
        sf_command(writer->file, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
    }
    if (bit_rate_bps > 0) {
        bit_rate_set(writer->file, info, bit_rate_bps);
    }
    writer->lacks_speakers = !metadata_write_speakers(writer->metadata, writer->file, info);
    metadata_write(writer->metadata, writer->file, info);
    if (is_riff || (info->format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC) {
        sf_command(writer->file, SFC_UPDATE_HEADER_NOW, NULL, 0);
        sink_truncate(&writer->sink);
        writer->data_offset = writer->sink.size;
    }
    if (streams) {
        size_t size = 0;
        const uint8_t* chunks = metadata_wav_chunks(writer->metadata, &size);
        wav_start_stream(&writer->sink, chunks, size);
    }
    return check_sink(writer, failure) && check_size(writer, (double)model->frames, failure);
}

Writer* writer_open(Target* target, FormatRequest request, double bit_rate_bps, const Reader* model,
                    Failure* failure) {
    Writer* writer = allocate(1, sizeof *writer);
    writer->metadata = reader_metadata(model);
    if (!sink_open(&writer->sink, target, failure) ||
        !choose_format(writer, request, reader_info(model), failure) ||
        !start(writer, bit_rate_bps, reader_info(model), failure)) {
        writer_close(writer);
        return NULL;
    }
    return writer;
}

void writer_close(Writer* writer) {
    if (!writer) {
        return;
    }
    if (writer->file) {
        writer->sink.is_sealed = true;
        sf_close(writer->file);
    }
    sink_close(&writer->sink);
    free(writer);
}

// libsndfile scales by 32767 when it writes and by 32768 when it reads, so we round here.
static sf_count_t write_integers(Writer* writer, const double* samples, size_t count,
                                 unsigned bits) {
    const double full_scale = ldexp(1, (int)bits - 1);
    const double to_32_bits = ldexp(1, 32 - (int)bits);
    // The companders negate a sample, which the most negative one does not survive.
    const int encoding = writer->info.format & SF_FORMAT_SUBMASK;
    const double lowest = -full_scale + (encoding == SF_FORMAT_ALAW || encoding == SF_FORMAT_ULAW);
    int integers[PIECE_SAMPLES];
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
    double ordered[PIECE_SAMPLES];
    memcpy(ordered, samples, count * sizeof *samples);
    speakers_from_wav_order(&writer->order, ordered, count / (size_t)writer->info.channels);
    return sf_write_double(writer->file, ordered, (sf_count_t)count);
}

bool writer_write(Writer* writer, const double* samples, size_t frame_count, Failure* failure) {
    const size_t channels = (size_t)writer->info.channels;
    const unsigned bits = format_integer_bits(writer->info.format);
    const size_t piece = PIECE_SAMPLES / channels * channels;
    for (size_t left = frame_count * channels; left > 0;) {
        const size_t count = left < piece ? left : piece;
        const sf_count_t written = bits ? write_integers(writer, samples, count, bits)
                                        : write_floats(writer, samples, count);
        if (written != (sf_count_t)count) {
            return FAIL(failure, "%s: %s", writer->sink.target->name, sf_strerror(writer->file));
        }
        samples += count;
        left -= count;
    }
    writer->frame_count += frame_count;
    return check_sink(writer, failure) && check_size(writer, (double)writer->frame_count, failure);
}

bool writer_finish(Writer* writer, Warnings* warnings, Failure* failure) {
    const char* name = writer->sink.target->name;
    if (writer->frame_count == 0) {
        // Encoders write their header with the first sample.
        sf_command(writer->file, SFC_UPDATE_HEADER_NOW, NULL, 0);
    }
    // In a stream without a length, a closing pad byte would count as audio.
    writer->sink.is_sealed = writer->sink.is_streaming;
    const int error = sf_close(writer->file);
    writer->file = NULL;
    if (error != SF_ERR_NO_ERROR) {
        return FAIL(failure, "%s: %s", name, sf_error_number(error));
    }
    if (format_is_wav(writer->info.format)) {
        size_t size = 0;
        const uint8_t* chunks = metadata_wav_chunks(writer->metadata, &size);
        const uint64_t sample_count = writer->frame_count * (uint64_t)writer->info.channels;
        const WavData data = {
            writer->data_offset, sample_count * format_sample_bytes(writer->info.format),
            writer->frame_count, (writer->info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_RF64};
        wav_finish(&writer->sink, data, chunks, size);
    }
    if (writer->raw_tags) {
        raw_tags_write(writer->raw_tags, &writer->sink, writer->data_offset);
    }
    sink_flush(&writer->sink);
    metadata_warn_of_losses(writer->metadata, writer->info.format & SF_FORMAT_TYPEMASK, name,
                            warnings);
    if (writer->lacks_speakers) {
        WARN(warnings, "%s: cannot note where its channels belong; WAV and FLAC can", name);
    }
    if (writer->clipped_samples > 0) {
        WARN(warnings, "%s: %llu samples clipped; --format wav:float keeps them", name,
             (unsigned long long)writer->clipped_samples);
    }
    return check_sink(writer, failure);
}

uint64_t writer_clipped_samples(const Writer* writer) {
    return writer->clipped_samples;
}
