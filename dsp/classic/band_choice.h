// Which of the 16 wavelet-packet bands Roy's subband method filters: section 3.3.1 of the thesis.
#ifndef KALM_CLASSIC_BAND_CHOICE_H
#define KALM_CLASSIC_BAND_CHOICE_H

#include <stddef.h>

enum {
    PACKET_BANDS = 16,
};

// j_s, the number of bands from the top that count as high, given each band's power from the
// lowest band up. It is from 1 to 15. Real-time.
size_t band_choice_high_count(const float power[PACKET_BANDS]);

#endif
