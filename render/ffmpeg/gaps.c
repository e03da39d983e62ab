// ffmpeg's own aresample would hold each gap in memory, and take a recorder's jitter for gaps.
#include "ffmpeg/gaps.h"

#include "base/files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_WAITING_PIECES = 256,
    DECODING_ERRORS_STATUS = 69,
    LONGEST_GAP_H = 24,
};

// Sound is moved once it has been further than this from its time stamps, for this long.
static const double largest_drift_s = 0.008;
static const double lasting_s = 1;
// Steps beyond this are gaps, and do not count as jitter.
static const double largest_jitter_s = 0.03;
static const double jitter_smoothing = 1.0 / 16;
static const double amr_frame_s = 0.02;

// One frame of the codec.
typedef struct {
    int64_t position;
    int64_t lateness; // its time stamp less its position, in samples
} Piece;

typedef struct {
    Gaps* gaps;
    double rate_hz;
    bool may_drop;
    Piece waiting[MAX_WAITING_PIECES];
    size_t waiting_count;
    int64_t lateness; // that the gaps so far account for
    double jitter_s;  // the mean step in lateness
} Search;

static void add_gap(Gaps* gaps, int64_t position, int64_t frame_count) {
    g_array_append_vals(gaps->items, &(Gap){position, frame_count}, 1);
    gaps->added_frames += frame_count;
}

// A gap lies before the oldest piece if it and all that follow it are late.
static void settle_oldest(Search* search, double tolerance_s) {
    int64_t least = INT64_MAX;
    int64_t most = INT64_MIN;
    for (size_t i = 0; i < search->waiting_count; ++i) {
        const int64_t lateness = search->waiting[i].lateness - search->lateness;
        least = lateness < least ? lateness : least;
        most = lateness > most ? lateness : most;
    }
    const int64_t shift = least > 0 ? least : most < 0 && search->may_drop ? most : 0;
    if (fabs((double)shift) > (tolerance_s + 2 * search->jitter_s) * search->rate_hz) {
        add_gap(search->gaps, search->waiting[0].position, shift);
        search->lateness += shift;
    }
    memmove(search->waiting, search->waiting + 1, --search->waiting_count * sizeof(Piece));
}

static void add_piece(Search* search, Piece piece) {
    if (search->waiting_count > 0) {
        const int64_t step = piece.lateness - search->waiting[search->waiting_count - 1].lateness;
        const double step_s = fabs((double)step) / search->rate_hz;
        search->jitter_s += jitter_smoothing * (fmin(step_s, largest_jitter_s) - search->jitter_s);
    }
    search->waiting[search->waiting_count++] = piece;
    while (search->waiting_count == MAX_WAITING_PIECES ||
           (double)(piece.position - search->waiting[0].position) > lasting_s * search->rate_hz) {
        settle_oldest(search, largest_drift_s);
    }
}

// Lines are "0, dts, pts, duration, bytes, checksum", with times in samples.
static void read_pieces(Search* search, Command* listing, int channel_count, bool starts_at_zero) {
    Gaps* gaps = search->gaps;
    for (char* line; (line = command_next_line(listing));) {
        int64_t fields[5] = {0};
        char* rest = line;
        for (size_t i = 0; i < COUNT_OF(fields) && *line == '0'; ++i) {
            fields[i] = strtoll(rest + (*rest == ','), &rest, 10);
        }
        if (fields[4] > 0 && fabs((double)fields[2]) < 0x1p60) {
            if (gaps->decoded_frames == 0 && !starts_at_zero) {
                search->lateness = fields[2];
            }
            add_piece(search, (Piece){gaps->decoded_frames, fields[2] - gaps->decoded_frames});
            gaps->decoded_frames += fields[4] / channel_count;
        }
    }
    while (search->waiting_count > 0) {
        settle_oldest(search, search->waiting_count > 4 ? largest_drift_s : largest_jitter_s);
    }
}

// Without the first option, ffmpeg would take six unlabelled microphones for 5.1.
Command gaps_decoding(const Media* media, const Stream* track, int tolerated_share) {
    Command command = command_new(FFMPEG);
    command_add(&command, "-guess_layout_max 2 -max_error_rate %d", tolerated_share);
    command_add_input(&command, media->path);
    command_add(&command, "-map 0:%zu", track->index);
    return command;
}

// ffmpeg 7 may forget its count of errors when it exits, but stops at the first if it is told to.
static bool stops_at_an_error(const Media* media, const Stream* track) {
    Command command = gaps_decoding(media, track, 1);
    command_add(&command, "-xerror -f null -");
    return command_finish(&command, &(Failure){""}) != 0;
}

// Other types' lengths are guessed from a bit rate. A track without one of its own may well end a
// little before the picture.
static double least_promised_s(const Media* media, const Stream* track) {
    if (!media->has_timeline && !is_among(media->format, "flac asf flv wv ape")) {
        return 0;
    }
    const double end_s = track->end_s > 0           ? track->end_s
                         : media->stream_count == 1 ? media->duration_s
                                                    : 0.9 * media->duration_s - 2;
    return end_s - media->origin_s - 0.2;
}

bool gaps_find(Gaps* gaps, const Media* media, const Stream* track, int rate_hz, int channel_count,
               Failure* failure) {
    // A phone sends no speech frames in a pause, and ffmpeg calls each of the others an error.
    const bool skips_pauses = is_among(track->codec, "amr_nb amr_wb");
    // A bare stream has nothing to keep time with, and its stamps restart where it is joined.
    Search search = {.gaps = gaps,
                     .rate_hz = rate_hz,
                     .may_drop = media->has_timeline || media->stream_count > 1};
    gaps->items = g_array_new(false, false, sizeof(Gap));
    add_gap(gaps, 0, skips_pauses ? 0 : llrint(media_lead_s(media, track) * rate_hz));
    Command command = gaps_decoding(media, track, skips_pauses);
    command_add(&command, "-c:a pcm_u8 -f framecrc -");
    read_pieces(&search, &command, channel_count, skips_pauses);
    const int status = command_finish(&command, failure);
    const double length_s = (double)(gaps->decoded_frames + gaps->added_frames) / rate_hz;
    if (skips_pauses) {
        const double end_s = media_packets(media, track).last_s + amr_frame_s;
        add_gap(gaps, gaps->decoded_frames,
                llrint(fmax(end_s - media->origin_s - length_s, 0) * rate_hz));
    }
    gaps->is_damaged = status == DECODING_ERRORS_STATUS
                           ? gaps->decoded_frames > 0
                           : status == 0 && !skips_pauses && gaps->items->len > 1 &&
                                 stops_at_an_error(media, track);
    gaps->is_cut_short = !skips_pauses && length_s < least_promised_s(media, track);
    return (status == 0 || gaps->is_damaged) &&
           ((double)gaps->added_frames <= LONGEST_GAP_H * 3600.0 * rate_hz ||
            FAIL(failure, "its time stamps leave gaps of more than %d hours", LONGEST_GAP_H));
}
