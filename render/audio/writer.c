#include "audio/writer.h"

#include "audio/bit_rate.h"
#include "audio/wav_output.h"
#include "base/files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// What 32-bit sizes can describe, less room for the header and the metadata.
#define MAX_SMALL_FILE_BYTES (0x1p32 - 0x1p27)

enum {
    PIECE_SAMPLES = 4 * MAX_CHANNELS,
};

struct Writer {
    Sink sink;
    SNDFILE* file;
    SF_INFO info;
    const Metadata* metadata;
    WavExtras extras;
    bool is_bare;
    Speakers order; // of the file, where that is not WAV's
    bool lacks_speakers;
    bool ends_at_4_gib;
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
    // libsndfile would give the channels of an extensible file places that they never had.
    if ((type == SF_FORMAT_WAV || type == SF_FORMAT_WAVEX) && info->channels > 2) {
        info->format =
            (mask ? SF_FORMAT_WAVEX : SF_FORMAT_WAV) | (info->format & SF_FORMAT_SUBMASK);
    }
    if (type != SF_FORMAT_OGG) {
        return true;
    }
    writer->order = speakers_of_vorbis(info->channels);
    if (!speakers_check_lossy(mask, info->channels, "Ogg", true, failure)) {
        failure_name(failure, target->name);
        return false;
    }
    return true;
}

static bool start(Writer* writer, double bit_rate_bps, const SF_INFO* model, Failure* failure) {
    const Target* target = writer->sink.target;
    SF_INFO* info = &writer->info;
    const bool is_riff =
        format_is_wav(info->format) && (info->format & SF_FORMAT_TYPEMASK) != SF_FORMAT_RF64;
    const bool streams = is_riff && !target->is_seekable;
    WavExtras* extras = &writer->extras;
    if (format_is_wav(info->format) && !writer->is_bare) {
        *extras = (WavExtras){.leading = metadata_leading_chunks(writer->metadata),
                              .trailing = {metadata_trailing_chunks(writer->metadata),
                                           metadata_new_id3_chunk(writer->metadata)},
                              .is_rf64 = !is_riff};
    }
    if (format_is_wav(info->format) && !streams) {
        extras->may_grow =
            is_riff && (model->frames < 0 || is_past_4_gib(info, (double)model->frames));
        // A pipe may bring more than its header told of.
        writer->ends_at_4_gib = is_riff && !extras->may_grow;
        wav_reserve(&writer->sink, extras);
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
    if (is_riff) {
        sf_command(writer->file, SFC_UPDATE_HEADER_NOW, NULL, 0);
        sink_truncate(&writer->sink);
        extras->data_offset = writer->sink.size;
    }
    if (streams) {
        wav_start_stream(&writer->sink, extras);
    }
    return sink_check(&writer->sink, failure) && check_size(writer, (double)model->frames, failure);
}

Writer* writer_open(Target* target, FormatRequest request, double bit_rate_bps, const Reader* model,
                    Failure* failure) {
    Writer* writer = allocate(1, sizeof *writer);
    writer->metadata = reader_metadata(model);
    writer->is_bare = request.is_bare;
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
    free(writer->extras.trailing[1].bytes);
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
    return sink_check(&writer->sink, failure) &&
           check_size(writer, (double)writer->frame_count, failure);
}

static void finish_wav(Writer* writer, Warnings* warnings) {
    const Chunks trailing =
        metadata_trailing_chunks(writer->metadata); // a pipe may have added some
    if (!writer->sink.is_streaming) {
        const uint64_t sample_count = writer->frame_count * (uint64_t)writer->info.channels;
        writer->extras.trailing[0] = trailing;
        wav_finish(&writer->sink, &writer->extras,
                   sample_count * format_sample_bytes(writer->info.format), writer->frame_count);
    } else if (!writer->is_bare && trailing.size > writer->extras.trailing[0].size) {
        WARN(warnings, "%s: metadata that came after the audio is left out; a file keeps it",
             writer->sink.target->name);
    }
}

// FLAC takes three or more channels for surround sound, unless a mask says otherwise.
static bool add_tags(Writer* writer, Warnings* warnings, Failure* failure) {
    const SF_INFO* info = &writer->info;
    const uint32_t mask = metadata_speakers(writer->metadata);
    const bool states_mask = (info->format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC &&
                             mask != speakers_of_flac(info->channels).mask;
    const TagFile file = {sink_file(&writer->sink), format_tag_type(info->format)};
    const bool is_tagged =
        tags_copy(metadata_tag_file(writer->metadata), file, states_mask ? (long)mask : -1,
                  writer->sink.target->name, warnings, failure);
    if (!is_tagged && sink_waits_in_scratch(&writer->sink)) {
        scratch_take_blame(failure);
    }
    return is_tagged;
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
        finish_wav(writer, warnings);
    } else if (!writer->sink.error && !add_tags(writer, warnings, failure)) {
        return false;
    }
    metadata_warn_of_losses(writer->metadata, writer->info.format & SF_FORMAT_TYPEMASK, name,
                            warnings);
    if (writer->lacks_speakers) {
        WARN(warnings, "%s: cannot note where its channels belong; WAV and FLAC can", name);
    }
    if (writer->clipped_samples > 0) {
        WARN(warnings, "%s: %llu samples clipped; --format wav:float keeps them", name,
             (unsigned long long)writer->clipped_samples);
    }
    return sink_check(&writer->sink, failure) && sink_flush(&writer->sink, failure);
}

uint64_t writer_clipped_samples(const Writer* writer) {
    return writer->clipped_samples;
}
