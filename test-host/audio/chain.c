#include "audio/chain.h"

#include "core/files.h"

#include <string.h>

// RFC 3533, and RFC 7845 for Opus.
enum {
    PAGE_FLAGS_OFFSET = 5,
    PAGE_GRANULE_OFFSET = 6,
    PAGE_HEADER_BYTES = 27, // ending in the count of segments
    PAGE_IS_FIRST = 2,
    OPUS_FAMILY_OFFSET = 18,
    OPUS_FAMILY_VORBIS = 1,
};

// Where a pattern next starts, or the source's size.
static uint64_t find(Source* source, uint64_t offset, const char* pattern, size_t length) {
    char bytes[1 << 16];
    for (;; offset += sizeof bytes - length) {
        const size_t count = source_read(source, offset, bytes, sizeof bytes);
        const char* found = memmem(bytes, count, pattern, length);
        if (found || count < sizeof bytes) {
            return found ? offset + (uint64_t)(found - bytes) : source->size;
        }
    }
}

// A search, unlike a walk from page to page, also finds a link that follows one cut short.
uint64_t chain_link_end(Source* source, int type, uint64_t start) {
    static const char first_page[] = "OggS\0\2\0\0\0\0\0\0\0\0";
    static const char stream_info[] = "fLaC\0\0\0\x22";
    if (type != SF_FORMAT_OGG && type != SF_FORMAT_FLAC) {
        return source->size;
    }
    const char* pattern = type == SF_FORMAT_OGG ? first_page : stream_info;
    const size_t length = (type == SF_FORMAT_OGG ? sizeof first_page : sizeof stream_info) - 1;
    // An ID3 tag may come before the link's own start.
    char magic[3] = "";
    source_read(source, start, magic, sizeof magic);
    const uint64_t own =
        memcmp(magic, "ID3", 3) == 0 ? find(source, start, pattern, length) : start;
    return find(source, own + 1, pattern, length);
}

OggLink chain_survey_ogg(Source* source, uint64_t start, uint64_t end) {
    OggLink link = {.has_vorbis_order = true};
    bool is_audio = false;
    size_t page_count = 0;
    for (uint64_t offset = start; offset < end; ++page_count) {
        uint8_t page[PAGE_HEADER_BYTES + UINT8_MAX + OPUS_FAMILY_OFFSET + 1] = {0};
        source_read(source, offset, page, sizeof page);
        if (memcmp(page, "OggS", 4) != 0) {
            offset = find(source, offset + 1, "OggS", 4);
            continue;
        }
        const uint8_t* body = page + PAGE_HEADER_BYTES + page[PAGE_HEADER_BYTES - 1];
        size_t body_bytes = 0;
        for (const uint8_t* segment = page + PAGE_HEADER_BYTES; segment < body; ++segment) {
            body_bytes += *segment;
        }
        if ((page[PAGE_FLAGS_OFFSET] & PAGE_IS_FIRST) && memcmp(body, "OpusHead", 8) == 0) {
            link.has_vorbis_order = body[OPUS_FAMILY_OFFSET] == OPUS_FAMILY_VORBIS;
        }
        is_audio |= (int64_t)load_little_endian(page + PAGE_GRANULE_OFFSET, 8) > 0;
        link.audio_bytes += is_audio ? body_bytes : 0;
        offset += (uint64_t)(body - page) + body_bytes;
    }
    // The first pages of streams that run side by side follow each other.
    link.has_several_streams = page_count == 1 && end < source->size;
    return link;
}
