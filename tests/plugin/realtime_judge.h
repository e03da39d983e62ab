// The real-time check. Needs interpose.c.
#ifndef KALM_TEST_REALTIME_JUDGE_H
#define KALM_TEST_REALTIME_JUDGE_H

#include "realtime_verdict.h"

// Does the work in a child process, which the kernel ends at its first system call.
Verdict judge(void (*work)(void* job), void* job);

#endif
