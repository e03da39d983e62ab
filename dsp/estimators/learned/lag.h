// Which frames the network draws on, live and with look-ahead. Ages count back from the newest.
#ifndef KALM_LAG_H
#define KALM_LAG_H

#include "head.h"

// How far the modelled frame lies behind the newest.
typedef enum {
    LAG_NONE,
    LAG_LOOK_AHEAD,
} Lag;

enum {
    LOOK_AHEAD_FRAMES = 4,
    // The head's earlier neighbour is the oldest frame that anything needs.
    LAG_FRAME_COUNT = LOOK_AHEAD_FRAMES + 2,
};

typedef struct {
    size_t modelled;                         // the frame whose model is written
    size_t recalled;                         // whose hidden state joins the newest frame's
    size_t neighbours[HEAD_NEIGHBOUR_COUNT]; // as in HeadView
} LagAges;

static inline LagAges lag_ages(Lag lag) {
    const size_t age = LOOK_AHEAD_FRAMES;
    return lag == LAG_LOOK_AHEAD ? (LagAges){age, age, {age + 1, age - 2}}
                                 : (LagAges){0, 2, {1, 3}};
}

#endif
