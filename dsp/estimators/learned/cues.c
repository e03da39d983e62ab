#include "cues.h"

void cues_reset(Cues* cues, size_t spectrum_bin_count) {
    const size_t whole_count = spectrum_bin_count / 8 * 8;
    *cues =
        (Cues){.bin_count = whole_count < MODELLED_BIN_COUNT ? whole_count : MODELLED_BIN_COUNT};
}
