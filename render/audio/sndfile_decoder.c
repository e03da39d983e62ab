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
    Link link;
    SF_INFO info;
    int64_t position; // in that link
    int64_t earlier_frames;
} SndfileDecoder;

static void release(Decoder* base) {
    g_clear_pointer(&((SndfileDecoder*)base)->file, sf_close);
}

static bool open_link(SndfileDecoder* decoder, uint64_t start) {
    release(&decoder->base);
    decoder->link = chain_link(decoder->source, start);
    decoder->position = 0;
    decoder->info = (SF_INFO){0};
    if (decoder->link.has_parallel_streams) {
        return false; // libsndfile leaks when it fails on these
    }
    decoder->base.is_cut_short |= decoder->link.is_cut_short;
    decoder->file = decoder->path
                        ? sf_open(decoder->path, SFM_READ, &decoder->info)
                        : window_open_sndfile(&decoder->link.window, SFM_READ, &decoder->info);
    if (decoder->file && decoder->base.codec &&
        !decoder_check_join(&decoder->base, decoder->info.samplerate, decoder->info.channels,
                            decoder->earlier_frames)) {
        release(&decoder->base);
    }
    return decoder->file != NULL;
}

static bool next_link(SndfileDecoder* decoder) {
    const uint64_t start = decoder->link.end;
    if (start >= decoder->source->size) {
        release(&decoder->base);
    } else if (!open_link(decoder, start) && !*decoder->base.failure.text) {
        decoder->base.is_cut_short = true;
        if (decoder->source->size - start > MAX_STUB_BYTES) {
            failure_set(&decoder->base.failure,
                        "the recording that is joined to it at byte %llu cannot be read (%s)",
                        (unsigned long long)start, sf_strerror(NULL));
        }
    }
    return decoder->file != NULL;
}

static bool has_bytes_left(const SndfileDecoder* decoder) {
    return !decoder->path && decoder->link.window.position < decoder->link.window.size;
}

// At damage, libsndfile gives up however much follows, or closes up the hole.
static void judge_end_of_link(SndfileDecoder* decoder) {
    Decoder* base = &decoder->base;
    const bool is_short = decoder->info.frames == SF_COUNT_MAX
                              ? sf_error(decoder->file) != SF_ERR_NO_ERROR
                              : decoder->position < decoder->info.frames;
    base->is_cut_short |= is_short;
    decoder->source->error = MAX(decoder->source->error, decoder->link.window.error);
    if (is_short && (decoder->link.has_holes || has_bytes_left(decoder))) {
        failure_set(&base->failure,
                    "is damaged, and only %.2f s can be read; mend it with: ffmpeg -i FILE -af "
                    "aresample=async=1:min_hard_comp=0.01 mended.wav",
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
        decoder->link.has_holes |= sf_error(decoder->file) && has_bytes_left(decoder);
        decoder->position += MAX(count, 0);
        done += (size_t)MAX(count, 0);
        if (done < frame_count) {
            judge_end_of_link(decoder);
            next_link(decoder);
        }
    }
    return done;
}

// Not every codec can seek, and a lossy one may decode differently afterwards.
static void rewind_frames(Decoder* base) {
    if (!open_link((SndfileDecoder*)base, 0)) {
        failure_set(&base->failure, "changed while it was being read");
    }
}

// Adds up the links, which also shows at once whether they are alike.
static void survey_chain(SndfileDecoder* decoder) {
    Decoder* base = &decoder->base;
    double audio_bytes = 0;
    bool has_length = true;
    do {
        if (format_encoding(decoder->info.format)->sample_bytes >
            format_encoding(base->info.format)->sample_bytes) {
            base->info.format = decoder->info.format;
        }
        has_length &= decoder->info.frames != SF_COUNT_MAX;
        if (decoder->info.frames != SF_COUNT_MAX) {
            decoder->earlier_frames += decoder->info.frames;
            audio_bytes += (double)decoder->link.audio_bytes;
        }
    } while (next_link(decoder));
    const int64_t frames = decoder->earlier_frames;
    base->info.frames = has_length ? frames : -1;
    base->bit_rate_bps = frames > 0 ? 8 * audio_bytes * base->info.samplerate / (double)frames : 0;
    rewind_frames(base);
}

// Fails for what libsndfile would read wrongly.
static bool open_first_link(SndfileDecoder* decoder, Failure* failure) {
    Decoder* base = &decoder->base;
    const bool is_open = open_link(decoder, 0);
    if (decoder->link.has_parallel_streams) {
        return FAIL(failure, "libsndfile reads only one of its streams");
    }
    if (!is_open) {
        const char* cause = sf_strerror(NULL);
        return FAIL(failure, "libsndfile cannot read it (%.*s)", (int)strcspn(cause, "."), cause);
    }
    base->info = decoder->info;
    const int encoding = base->info.format & SF_FORMAT_SUBMASK;
    const bool is_alac = encoding >= SF_FORMAT_ALAC_16 && encoding <= SF_FORMAT_ALAC_32;
    base->codec = is_alac ? "alac" : format_type(base->info.format)->codec_name;
    return !is_alac || base->info.channels <= 2 ||
           FAIL(failure, "libsndfile mixes up the channels of surround ALAC");
}

Decoder* sndfile_decoder_open(Source* source, const char* path, Metadata* metadata,
                              Failure* failure) {
    SndfileDecoder* decoder = allocate(1, sizeof *decoder);
    Decoder* base = &decoder->base;
    *base = (Decoder){read_frames, rewind_frames, .release = release};
    decoder->source = source;
    // These have no header of their own, so only libsndfile's look at the name can tell.
    decoder->path = path && path_has_extension(path, "vox gsm sd2") ? path : NULL;
    const bool is_readable = open_first_link(decoder, failure);
    if (is_readable) {
        metadata_read(metadata, decoder->file, base->info.channels);
        const char* tag_type = format_type(base->info.format)->tag_type;
        metadata->tag_file =
            (TagFile){source->file, .type = metadata->is_from_wav ? "wav" : tag_type};
    }
    if (is_readable && !format_is_mpeg(base->info.format)) {
        base->speakers = decoder->link.has_vorbis_order
                             ? speakers_of_vorbis(base->info.channels)
                             : metadata_stated_speakers(metadata, &base->info);
        survey_chain(decoder);
        return base;
    }
    release(base);
    free(decoder);
    WavLayout wav;
    const uint64_t size_bytes = wav_read_layout(source, &wav) ? wav.data_bytes : source->size;
    return is_readable ? mpeg_decoder_open(source, wav.data_offset, size_bytes) : NULL;
}
