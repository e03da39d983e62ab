#include "audio/raw_tags.h"

#include "audio/formats.h"
#include "base/files.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_TAG_BYTES = 8 << 20,
    ID3_HEADER_BYTES = 10,
    ID3_HAS_FOOTER = 0x10,
    FLAC_TAGS_OFFSET = 42, // after the magic number and the stream information
    FLAC_BLOCK_HEADER_BYTES = 4,
    FLAC_PADDING = 1,
    FLAC_COMMENTS = 4,
    FLAC_PICTURE = 6, // the cue sheet lies between the two
    FLAC_IS_LAST = 0x80,
};

static bool append(RawTags* tags, Source* source, uint64_t offset, size_t size) {
    if (tags->size + size > MAX_TAG_BYTES) {
        return false;
    }
    tags->bytes = reallocate(tags->bytes, tags->size + size, 1);
    tags->size += size;
    return source_read(source, offset, tags->bytes + tags->size - size, size) == size;
}

static bool read_id3(RawTags* tags, Source* source) {
    uint8_t header[ID3_HEADER_BYTES];
    if (source_read(source, 0, header, sizeof header) != sizeof header ||
        memcmp(header, "ID3", 3) != 0) {
        return false;
    }
    size_t size = 0;
    for (size_t i = 6; i < sizeof header; ++i) {
        size = size << 7 | (header[i] & 0x7F);
    }
    return append(tags, source, 0, size + (header[5] & ID3_HAS_FOOTER ? 2 : 1) * sizeof header);
}

static bool read_flac_blocks(RawTags* tags, Source* source) {
    uint8_t header[FLAC_BLOCK_HEADER_BYTES];
    if (source_read(source, 0, header, 4) != 4 || memcmp(header, "fLaC", 4) != 0) {
        return false;
    }
    for (uint64_t offset = 4;
         source_read(source, offset, header, sizeof header) == sizeof header;) {
        const uint8_t kind = header[0] & ~FLAC_IS_LAST;
        const size_t size = sizeof header + (size_t)(header[1] << 16 | header[2] << 8 | header[3]);
        if (kind >= FLAC_COMMENTS && kind <= FLAC_PICTURE) {
            if (!append(tags, source, offset, size)) {
                return false;
            }
            tags->bytes[tags->size - size] = kind;
        }
        if (header[0] & FLAC_IS_LAST) {
            return tags->size > 0;
        }
        offset += size;
    }
    return false;
}

static void store_block_header(uint8_t* header, uint8_t kind, size_t body_bytes) {
    header[0] = kind;
    for (size_t i = 1; i < FLAC_BLOCK_HEADER_BYTES; ++i) {
        header[i] = (uint8_t)(body_bytes >> 8 * (FLAC_BLOCK_HEADER_BYTES - 1 - i));
    }
}

RawTags raw_tags_read(Source* source, int type) {
    RawTags tags = {.type = type};
    if ((type == SF_FORMAT_FLAC && read_flac_blocks(&tags, source)) ||
        (type == MP3_TYPE && read_id3(&tags, source))) {
        return tags;
    }
    free(tags.bytes);
    return (RawTags){0};
}

RawTags raw_tags_of_comments(char* const* comments, size_t count) {
    enum {
        NUMBER_BYTES = 4
    };
    // An empty vendor's name, the count, and each comment after its length.
    size_t body_bytes = NUMBER_BYTES * (2 + count);
    for (size_t i = 0; i < count; ++i) {
        body_bytes += strlen(comments[i]);
    }
    const size_t size = FLAC_BLOCK_HEADER_BYTES + body_bytes;
    uint8_t* bytes = allocate(size, 1);
    store_block_header(bytes, FLAC_COMMENTS, body_bytes);
    uint8_t* next = bytes + FLAC_BLOCK_HEADER_BYTES + NUMBER_BYTES;
    store_little_endian(next, NUMBER_BYTES, count);
    next += NUMBER_BYTES;
    for (size_t i = 0; i < count; ++i) {
        store_little_endian(next, NUMBER_BYTES, strlen(comments[i]));
        next = mempcpy(next + NUMBER_BYTES, comments[i], strlen(comments[i]));
    }
    return (RawTags){SF_FORMAT_FLAC, bytes, size};
}

void raw_tags_reserve(const RawTags* tags, Sink* sink) {
    sink_reserve(sink, tags->type == SF_FORMAT_FLAC ? FLAC_TAGS_OFFSET : 0, tags->size);
}

void raw_tags_write(const RawTags* tags, Sink* sink, int64_t header_bytes) {
    sink_patch(sink, sink->room_offset, tags->bytes, tags->size);
    if (tags->type == SF_FORMAT_FLAC) {
        // The encoder's own, empty comment block would be one too many. It becomes padding.
        const size_t size = (size_t)header_bytes - FLAC_TAGS_OFFSET;
        uint8_t* padding = allocate(size, 1);
        store_block_header(padding, FLAC_IS_LAST | FLAC_PADDING, size - FLAC_BLOCK_HEADER_BYTES);
        sink_patch(sink, FLAC_TAGS_OFFSET + (int64_t)tags->size, padding, size);
        free(padding);
    }
}
