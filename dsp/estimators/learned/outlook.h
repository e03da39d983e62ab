// Which frames the network draws on, live and with look-ahead. Ages count back from the newest.
#ifndef KALM_OUTLOOK_H
#define KALM_OUTLOOK_H

#include "head.h"

typedef enum {
    OUTLOOK_LIVE,
    OUTLOOK_AHEAD,
    OUTLOOK_COUNT,
} Outlook;

enum {
    LOOK_AHEAD_FRAMES = 4,
    // The head's earlier neighbour is the oldest frame that anything needs.
    OUTLOOK_FRAME_COUNT = LOOK_AHEAD_FRAMES + 2,
};

typedef struct {
    size_t modelled;                         // the frame whose model is written
    size_t recalled;                         // whose features join the newest frame's
    size_t neighbours[HEAD_NEIGHBOUR_COUNT]; // as in HeadView
} OutlookAges;

static inline OutlookAges outlook_ages(Outlook outlook) {
    const size_t lag = LOOK_AHEAD_FRAMES;
    return outlook == OUTLOOK_AHEAD ? (OutlookAges){lag, lag, {lag + 1, lag - 2}}
                                    : (OutlookAges){0, 2, {1, 3}};
}

#endif
