// The state of roy_paliwal_method, which the study of the papers reads its gain from.
#ifndef KALM_CLASSIC_ROY_PALIWAL_H
#define KALM_CLASSIC_ROY_PALIWAL_H

#include "method.h"
#include "tuned_filter.h"

typedef struct {
    const MethodContext* context;
    unsigned speech_order;
    unsigned whitening_order;
    bool rectify_noise;
    TunedFilter filter;
} RoyPaliwal;

#endif
