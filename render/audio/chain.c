#include "audio/chain.h"

#include <endian.h>
#include <glib.h>
#include <ogg/ogg.h>
#include <stdlib.h>
#include <string.h>

enum {
    STEP_BYTES = 1 << 16,
    OPUS_FAMILY_OFFSET = 18, // RFC 7845
    OPUS_FAMILY_VORBIS = 1,
    MAX_CHUNKS = 1000,
    ID3V1_BYTES = 128,
    MOST_STRAY_BYTES = 1024,
};

// The size of the next page, minus that of the junk before it, or 0 at the end.
static long next_page(Source* source, ogg_sync_state* sync, uint64_t* offset, ogg_page* page) {
    long size = ogg_sync_pageseek(sync, page);
    for (; size == 0 && *offset < source->size; *offset += STEP_BYTES) {
        char* room = require_memory(ogg_sync_buffer(sync, STEP_BYTES));
        ogg_sync_wrote(sync, (long)source_read(source, *offset, room, STEP_BYTES));
        size = ogg_sync_pageseek(sync, page);
    }
    return size;
}

// The first pages of parallel streams follow each other. Any later first page starts a link.
static void survey_ogg(Source* source, uint64_t start, Link* link) {
    link->has_vorbis_order = true;
    ogg_sync_state sync;
    ogg_sync_init(&sync);
    ogg_page page;
    bool has_junk = false;
    long size = 0;
    for (uint64_t offset = start, place = start, count = 0;
         (size = next_page(source, &sync, &offset, &page)); place += (uint64_t)labs(size)) {
        if (size < 0) {
            has_junk = true;
            continue;
        }
        if (ogg_page_bos(&page) && count > 0) {
            link->end = place;
            link->has_parallel_streams = count == 1;
            break;
        }
        if (count++ == 0 && page.body_len > OPUS_FAMILY_OFFSET &&
            memcmp(page.body, "OpusHead", 8) == 0) {
            link->has_vorbis_order = page.body[OPUS_FAMILY_OFFSET] == OPUS_FAMILY_VORBIS;
        }
        link->audio_bytes +=
            link->audio_bytes || ogg_page_granulepos(&page) > 0 ? page.body_len : 0;
        link->has_holes = has_junk;
        link->is_cut_short = !ogg_page_eos(&page);
    }
    ogg_sync_clear(&sync);
}

static uint64_t end_of_flac(Source* source, uint64_t start) {
    static const char stream_info[8] = {'f', 'L', 'a', 'C', 0, 0, 0, 0x22};
    char bytes[STEP_BYTES];
    for (uint64_t offset = start + 1;; offset += sizeof bytes - sizeof stream_info) {
        const size_t count = source_read(source, offset, bytes, sizeof bytes);
        const char* found = memmem(bytes, count, stream_info, sizeof stream_info);
        if (found || count < sizeof bytes) {
            return found ? offset + (uint64_t)(found - bytes) : source->size;
        }
    }
}

static uint64_t load_big_endian(Source* source, uint64_t offset, size_t size) {
    uint64_t number = 0;
    source_read(source, offset, (char*)(&number + 1) - size, size);
    return be64toh(number);
}

// libsndfile refuses a CAF whose audio chunk has no size or too much, and believes the size in an
// AIFF whose recorder crashed. Sizes take 8 bytes in the first, and 4 and a pad in the second.
static void mend_size(Source* source, uint64_t chunk, size_t width, uint64_t form_end, Link* link) {
    for (size_t i = 0; i < MAX_CHUNKS && chunk < source->size; ++i) {
        const uint64_t size = load_big_endian(source, chunk + 4, width);
        const uint64_t end = chunk + 4 + width + MIN(size, source->size) + (width == 4 && size & 1);
        const bool is_unfinished = end >= form_end && end + MOST_STRAY_BYTES < source->size &&
                                   !source_holds(source, end, "ID3 id3");
        if (source_holds(source, chunk, "data SSND") &&
            (width == 8 ? end > source->size : is_unfinished)) {
            link->window.mended_size_offset = (int64_t)chunk + 4 - link->window.start;
            link->window.mended_size_bytes = (int64_t)width;
            link->is_cut_short = size != UINT64_MAX;
            return;
        }
        chunk = end;
    }
}

// A size of all ones was never meant as a promise.
Link chain_link(Source* source, uint64_t start) {
    const uint32_t second = (uint32_t)load_big_endian(source, start + 4, 4);
    const uint32_t third = (uint32_t)load_big_endian(source, start + 8, 4);
    const bool is_aiff = source_holds(source, start, "FORM");
    const uint64_t form_end = start + 8 + (is_aiff ? second : __builtin_bswap32(second));
    Link link = {{source->file, .start = (int64_t)start}, .end = source->size};
    uint64_t tag_bytes = 0;
    if (source_holds(source, start, "OggS")) {
        survey_ogg(source, start, &link);
    } else if (source_holds(source, start, "fLaC ID3")) {
        link.end = source_holds(source, start, "fLaC") ? end_of_flac(source, start) : link.end;
        tag_bytes = source_holds(source, link.end - ID3V1_BYTES, "TAG") ? ID3V1_BYTES : 0;
    } else if (source_holds(source, start, "FORM RIFF") &&
               source_holds(source, form_end, "FORM RIFF")) {
        link.end = form_end;
    } else if (is_aiff) {
        link.is_cut_short = second != UINT32_MAX && form_end > source->size + 1; // but for a pad
        mend_size(source, start + 12, 4, form_end, &link);
    } else if (source_holds(source, start, "caff")) {
        mend_size(source, start + 8, 8, 0, &link);
    } else if (source_holds(source, start, ".snd")) {
        link.is_cut_short = third != UINT32_MAX && (uint64_t)second + third > source->size;
    } else if (source_holds(source, start, "riff")) { // W64
        const uint64_t size = __builtin_bswap64(load_big_endian(source, start + 16, 8));
        link.is_cut_short = size < INT64_MAX && size > source->size;
    }
    link.window.size = (int64_t)(link.end - start - tag_bytes);
    return link;
}
