#include "audio/caf.h"

#include <endian.h>
#include <string.h>

enum {
    FILE_HEADER_BYTES = 8,
    CHUNK_HEADER_BYTES = 12,
    MAX_HEADER_CHUNKS = 1000,
};

bool caf_mend_size(Source* source) {
    uint8_t header[CHUNK_HEADER_BYTES];
    if (source_read(source, 0, header, 4) != 4 || memcmp(header, "caff", 4) != 0) {
        return false;
    }
    uint64_t offset = FILE_HEADER_BYTES;
    for (size_t i = 0; i < MAX_HEADER_CHUNKS &&
                       source_read(source, offset, header, sizeof header) == sizeof header;
         ++i) {
        uint64_t size = 0;
        memcpy(&size, header + 4, sizeof size);
        size = be64toh(size);
        offset += sizeof header;
        if (size > source->size - offset) {
            if (memcmp(header, "data", 4) == 0) {
                const uint64_t present = htobe64(source->size - offset);
                memcpy(source->patch, &present, sizeof present);
                source->patch_offset = offset - sizeof present;
            }
            return size != UINT64_MAX;
        }
        offset += size;
    }
    return false;
}
