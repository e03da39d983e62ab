#include "audio/bit_rate.h"

#include "audio/formats.h"

#include <math.h>

// SFC_SET_BITRATE_MODE and its values, which libsndfile lacks before 1.1.
enum {
    SET_BIT_RATE_MODE = 0x1305,
    CONSTANT_MODE = 0,
    AVERAGE_MODE = 1,
};

// A smaller frame may have no room for the header that tells a player of the encoder's delay.
static const double least_steady_mp3_frame_bytes = 208;

// Where a value lies between two others, from 0 to 1.
static double share_between(double value, double lowest, double highest) {
    return fmin(fmax((value - lowest) / (highest - lowest), 0), 1);
}

// Quality 0 takes about a bit for each sample of mono, and quality 1 five times as much.
double bit_rate_vorbis_quality(const SF_INFO* info, double bit_rate_bps) {
    const double lowest_bps = fmin(info->samplerate, 48000) * sqrt(info->channels);
    return share_between(log(bit_rate_bps), log(lowest_bps), log(5 * lowest_bps));
}

// libsndfile spreads its compression level, from 1 down to 0, over the rates that a codec has.
static double quality_for(const SF_INFO* info, double bit_rate_bps) {
    if ((info->format & SF_FORMAT_SUBMASK) == SF_FORMAT_VORBIS) {
        return bit_rate_vorbis_quality(info, bit_rate_bps);
    }
    if ((info->format & SF_FORMAT_SUBMASK) == SF_FORMAT_OPUS) {
        return share_between(bit_rate_bps / info->channels, 6000, 256000);
    }
    // It cuts the kilobits to a whole number, and refuses a level of 1.
    const double kbps = bit_rate_bps / 1000 + 0.5;
    const double share = info->samplerate >= 32000   ? share_between(kbps, 32, 320)
                         : info->samplerate >= 16000 ? share_between(kbps, 8, 160)
                                                     : share_between(kbps, 8, 64);
    return fmax(share, 0.002);
}

static bool is_steady(const SF_INFO* info, double bit_rate_bps) {
    const double frame_s = (info->samplerate >= 32000 ? 1152.0 : 576.0) / info->samplerate;
    return bit_rate_bps * frame_s / 8 >= least_steady_mp3_frame_bytes;
}

void bit_rate_set(SNDFILE* file, const SF_INFO* info, double bit_rate_bps) {
    double level = 1 - quality_for(info, bit_rate_bps);
    if (format_is_mpeg(info->format)) {
        int mode = is_steady(info, bit_rate_bps) ? CONSTANT_MODE : AVERAGE_MODE;
        sf_command(file, SET_BIT_RATE_MODE, &mode, sizeof mode);
    }
    sf_command(file, SFC_SET_COMPRESSION_LEVEL, &level, sizeof level);
}
