#!/usr/bin/env bash
# A recording that was clipped is not clipped again.
source "$(dirname "$0")/common.sh"

make_overloaded() {
    probe speech 1 clean.wav noisy.wav noise.wav
    probe mix 8 noisy.wav 0 noisy.wav hot.wav
    warns 'samples clipped' render --set reduction=0 --format pcm16 hot.wav in.wav
}

peak_of() { probe samples "$1" 1 | tr ' ' '\n' | tr -d - | sort -g | tail -1; }

test_peaks_are_limited_gently_and_it_says_so() {
    make_overloaded
    quietly render --format float in.wav free.wav
    holds "$(peak_of free.wav) > 1.05"
    for encoding in pcm8 pcm24 pcm16; do
        warns 'out.wav: peaks were limited by up to [0-9.]+ dB' \
            render -f --json --format $encoding in.wav out.wav >record.json
        matches "$(<record.json)" '"frames":64000,.*"clipped_samples":0,.*"limited_db":[0-9]'
    done
    near "$(probe level out.wav 1 4)" "$(probe level free.wav 1 4)" 1
    probe mix 1 out.wav -1 free.wav change.wav
    holds "$(probe level change.wav 0 0.9) < -100"
    holds "$(probe level change.wav 1 4) < $(probe level free.wav 1 4) - 20"
    render -q --block 1 in.wav single.wav 2>/dev/null
    cmp out.wav single.wav
}

test_no_reduction_stays_exact() {
    make_overloaded
    quietly render --set reduction=0 in.wav out.wav
    same in.wav out.wav
}

run_tests
