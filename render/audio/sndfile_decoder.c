#include "audio/caf.h"
#include "audio/chain.h"
#include "audio/decoder.h"
#include "audio/formats.h"
#include "base/files.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_STUB_BYTES = 16384, // of a last link that was cut off within its headers
};

typedef struct {
    Decoder base;
    Source* source;
    const char* path; // NULL unless libsndfile has to see the name
    SNDFILE* file;    // the open link of the chain, or NULL after the last
    SF_INFO link;
    uint64_t link_start;
    uint64_t link_end;
    int64_t position; // in that link
} SndfileDecoder;

static int type_of(const SF_INFO* info) {
    return info->format & SF_FORMAT_TYPEMASK;
}

static void release(Decoder* base) {
    SndfileDecoder* decoder = (SndfileDecoder*)base;
    if (decoder->file) {
        sf_close(decoder->file);
    }
    decoder->file = NULL;
}

static bool open_link(SndfileDecoder* decoder, uint64_t start) {
    release(&decoder->base);
    decoder->position = 0;
    decoder->link_start = start;
    decoder->link_end = chain_link_end(decoder->source, start);
    decoder->link = (SF_INFO){0};
    decoder->file = decoder->path ? sf_open(decoder->path, SFM_READ, &decoder->link)
                                  : source_open_sndfile(decoder->source, start, decoder->link_end,
                                                        &decoder->link);
    return decoder->file != NULL;
}

static bool next_link(SndfileDecoder* decoder) {
    const uint64_t start = decoder->link_end;
    if (start >= decoder->source->size) {
        release(&decoder->base);
    } else if (!open_link(decoder, start)) {
        decoder->base.is_cut_short = true;
        if (decoder->source->size - start > MAX_STUB_BYTES) {
            failure_set(&decoder->base.failure,
                        "the recording that is joined to it at byte %llu cannot be read (%s)",
                        (unsigned long long)start, sf_strerror(NULL));
        }
    }
    return decoder->file != NULL;
}

// libsndfile gives up at the first damage in a FLAC file, however much follows it, and closes up
// the holes in an Ogg file.
static void judge_end_of_link(SndfileDecoder* decoder) {
    Decoder* base = &decoder->base;
    const Source* source = decoder->source;
    const bool is_short = decoder->link.frames == SF_COUNT_MAX
                              ? sf_error(decoder->file) != SF_ERR_NO_ERROR
                              : decoder->position < decoder->link.frames;
    const bool has_holes = is_short && type_of(&decoder->link) == SF_FORMAT_OGG &&
                           !base->is_cut_short && decoder->position > decoder->link.frames / 2;
    base->is_cut_short |= is_short;
    if (has_holes || (is_short && !decoder->path && source->position < source->window_bytes)) {
        failure_set(&base->failure,
                    "is damaged, and only %.2f s can be read; mend it with: ffmpeg -i FILE -af "
                    "aresample=async=1:"
                    "min_hard_comp=0.01 mended.wav",
                    (double)decoder->position / base->info.samplerate);
    }
}

static size_t read_frames(Decoder* base, double* samples, size_t frame_count) {
    SndfileDecoder* decoder = (SndfileDecoder*)base;
    size_t done = 0;
    while (done < frame_count && decoder->file) {
        const sf_count_t count =
            sf_readf_double(decoder->file, samples + done * (size_t)base->info.channels,
                            (sf_count_t)(frame_count - done));
        base->is_cut_short |= sf_error(decoder->file) != SF_ERR_NO_ERROR;
        decoder->position += count > 0 ? count : 0;
        done += count > 0 ? (size_t)count : 0;
        if (done < frame_count) {
            judge_end_of_link(decoder);
            if (next_link(decoder) && decoder->link.channels != base->info.channels) {
                failure_set(&base->failure, "changed while it was being read");
                release(base);
            }
        }
    }
    return done;
}

// Not every codec can seek, and a lossy one may decode differently afterwards.
static void rewind_frames(Decoder* base) {
    SndfileDecoder* decoder = (SndfileDecoder*)base;
    if (!open_link(decoder, 0) || decoder->link.channels != base->info.channels) {
        failure_set(&base->failure, "changed while it was being read");
        release(base);
    }
}

// Adds up the links, and makes sure that they are alike.
static void survey_chain(SndfileDecoder* decoder) {
    Decoder* base = &decoder->base;
    int64_t frames = 0;
    double audio_bytes = 0;
    bool has_length = true;
    do {
        const SF_INFO* link = &decoder->link;
        if (!decoder_check_join(base, link->samplerate, link->channels, frames)) {
            return;
        }
        has_length &= link->frames != SF_COUNT_MAX;
        if (link->frames != SF_COUNT_MAX) {
            frames += link->frames;
        }
        if (type_of(link) == SF_FORMAT_OGG) {
            const OggLink ogg =
                chain_survey_ogg(decoder->source, decoder->link_start, decoder->link_end);
            audio_bytes += link->frames != SF_COUNT_MAX ? (double)ogg.audio_bytes : 0;
            base->is_cut_short |= !ogg.has_end;
        }
        base->is_cut_short |= chain_promises_more(decoder->source, decoder->link_start);
    } while (next_link(decoder));
    base->info.frames = has_length ? frames : -1;
    base->bit_rate_bps = frames > 0 ? 8 * audio_bytes * base->info.samplerate / (double)frames : 0;
    rewind_frames(base);
}

static const char* codec_of(const SF_INFO* info) {
    const int encoding = info->format & SF_FORMAT_SUBMASK;
    if (type_of(info) == SF_FORMAT_OGG) {
        return encoding == SF_FORMAT_OPUS ? "opus" : "vorbis";
    }
    if (encoding >= SF_FORMAT_ALAC_16 && encoding <= SF_FORMAT_ALAC_32) {
        return "alac";
    }
    return type_of(info) == SF_FORMAT_FLAC ? "flac" : "pcm";
}

// Fails for what libsndfile would read wrongly.
static bool open_first_link(SndfileDecoder* decoder, Failure* failure) {
    Decoder* base = &decoder->base;
    if (chain_has_parallel_streams(decoder->source)) {
        return FAIL(failure, "libsndfile reads only one of its streams");
    }
    if (!open_link(decoder, 0)) {
        const char* cause =
            sf_error(NULL) == SF_ERR_UNRECOGNISED_FORMAT ? "unknown format" : sf_strerror(NULL);
        const size_t length = strlen(cause);
        return FAIL(failure, "libsndfile cannot read it (%.*s)",
                    (int)(length - (length > 0 && cause[length - 1] == '.')), cause);
    }
    base->info = decoder->link;
    base->codec = codec_of(&base->info);
    if (type_of(&base->info) == SF_FORMAT_OGG &&
        chain_survey_ogg(decoder->source, 0, decoder->link_end).has_vorbis_order) {
        base->speakers = speakers_of_vorbis(base->info.channels);
    }
    return strcmp(base->codec, "alac") != 0 || base->info.channels <= 2 ||
           FAIL(failure, "libsndfile mixes up the channels of surround ALAC");
}

static Decoder* hand_to_mpg123(Source* source) {
    WavLayout wav;
    if (!wav_read_layout(source, &wav)) {
        return mpeg_decoder_open(source, 0, source->size);
    }
    const uint64_t present = source->size - wav.data_offset;
    return mpeg_decoder_open(source, wav.data_offset,
                             wav.data_offset +
                                 (present < wav.data_bytes ? present : wav.data_bytes));
}

Decoder* sndfile_decoder_open(Source* source, const char* path, Metadata* metadata,
                              Failure* failure) {
    static const DecoderCalls calls = {read_frames, rewind_frames, release};
    SndfileDecoder* decoder = allocate(1, sizeof *decoder);
    Decoder* base = &decoder->base;
    base->calls = &calls;
    base->is_cut_short = caf_mend_size(source);
    decoder->source = source;
    // These have no header of their own, so only libsndfile's look at the name can tell.
    decoder->path = path && path_has_extension(path, "vox gsm sd2") ? path : NULL;
    const bool is_readable = open_first_link(decoder, failure);
    if (is_readable) {
        metadata_read(metadata, decoder->file, base->info.channels);
        metadata_set_tag_file(metadata,
                              (TagFile){source->file, format_tag_type(base->info.format)});
    }
    if (is_readable && !format_is_mpeg(base->info.format)) {
        if (type_of(&base->info) != SF_FORMAT_OGG) {
            base->speakers = metadata_stated_speakers(metadata, &base->info);
        }
        survey_chain(decoder);
        return base;
    }
    release(base);
    free(decoder);
    return is_readable ? hand_to_mpg123(source) : NULL;
}
