// What the real-time check can find.
#ifndef KALM_TEST_REALTIME_VERDICT_H
#define KALM_TEST_REALTIME_VERDICT_H

typedef enum {
    VERDICT_REAL_TIME = 10,
    VERDICT_ALLOCATES,
    VERDICT_LOCKS,
    VERDICT_CALLS_THE_SYSTEM,
    VERDICT_CRASHES,
} Verdict;

#endif
