#include "history.h"

#include <string.h>

// The pointers move on for so many hops, which saves shifting the samples at each.
enum {
    ROOM_HOPS = 4
};

void history_init(History* history, size_t past_length, size_t hop_length, Buffers* buffers) {
    float* input = buffers_take(buffers, past_length + ROOM_HOPS * hop_length);
    float* residual = buffers_take(buffers, past_length + ROOM_HOPS * hop_length);
    if (!buffers->failed) {
        *history =
            (History){input + past_length, residual + past_length, past_length, hop_length, 0};
    }
}

void history_clear(History* history) {
    memset(history->input - history->past_length, 0, history->past_length * sizeof(float));
    memset(history->residual - history->past_length, 0, history->past_length * sizeof(float));
}

static float* taken_back(const History* history, float* now) {
    float* start = now - ROOM_HOPS * history->hop_length;
    memmove(start - history->past_length, now - history->past_length,
            history->past_length * sizeof(float));
    return start;
}

void history_advance(History* history) {
    history->input += history->hop_length;
    history->residual += history->hop_length;
    if (++history->moved_hops == ROOM_HOPS) {
        history->input = taken_back(history, history->input);
        history->residual = taken_back(history, history->residual);
        history->moved_hops = 0;
    }
}
