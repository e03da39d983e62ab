#include "audio/chain.h"

#include "base/files.h"

#include <endian.h>
#include <string.h>

// RFC 3533, and RFC 7845 for Opus.
enum {
    PAGE_FLAGS_OFFSET = 5,
    PAGE_GRANULE_OFFSET = 6,
    PAGE_HEADER_BYTES = 27, // ending in the count of segments
    PAGE_IS_FIRST = 2,
    PAGE_IS_LAST = 4,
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

static uint64_t end_of_aiff(Source* source, uint64_t start) {
    uint32_t header[2] = {0};
    source_read(source, start, header, sizeof header);
    const uint64_t end = start + sizeof header + be32toh(header[1]);
    return source_read(source, end, header, sizeof header) == sizeof header &&
                   memcmp(header, "FORM", 4) == 0
               ? end
               : source->size;
}

// A search, unlike a walk from page to page, also finds a link that follows one cut short.
uint64_t chain_link_end(Source* source, uint64_t start) {
    static const char first_page[] = "OggS\0\2\0\0\0\0\0\0\0\0";
    static const char stream_info[] = "fLaC\0\0\0\x22";
    char magic[4] = "";
    source_read(source, start, magic, sizeof magic);
    if (memcmp(magic, "OggS", 4) == 0) {
        return find(source, start + 1, first_page, sizeof first_page - 1);
    }
    if (memcmp(magic, "fLaC", 4) == 0) {
        return find(source, start + 1, stream_info, sizeof stream_info - 1);
    }
    return memcmp(magic, "FORM", 4) == 0 ? end_of_aiff(source, start) : source->size;
}

// A size of all ones was never meant as a promise.
bool chain_promises_more(Source* source, uint64_t start) {
    uint32_t header[6] = {0};
    source_read(source, start, header, sizeof header);
    const uint64_t second = be32toh(header[1]);
    const uint64_t third = be32toh(header[2]);
    const uint64_t promised =
        memcmp(header, "FORM", 4) == 0 && second != UINT32_MAX  ? second + 7 // a pad may be missing
        : memcmp(header, ".snd", 4) == 0 && third != UINT32_MAX ? second + third
        : memcmp(header, "riff", 4) == 0 ? load_little_endian((const uint8_t*)(header + 4), 8)
                                         : 0;
    return promised < INT64_MAX && promised > source->size - start;
}

// Their first pages follow each other.
bool chain_has_parallel_streams(Source* source) {
    uint8_t page[PAGE_HEADER_BYTES] = {0};
    source_read(source, 0, page, sizeof page);
    return memcmp(page, "OggS", 4) == 0 &&
           source_read(source, find(source, 1, "OggS", 4), page, sizeof page) == sizeof page &&
           (page[PAGE_FLAGS_OFFSET] & PAGE_IS_FIRST);
}

OggLink chain_survey_ogg(Source* source, uint64_t start, uint64_t end) {
    OggLink link = {.has_vorbis_order = true};
    bool is_audio = false;
    for (uint64_t offset = start; offset < end;) {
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
        link.has_end = (page[PAGE_FLAGS_OFFSET] & PAGE_IS_LAST) && offset <= end;
    }
    return link;
}
