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
    warns 'in.wav: is clipped at [0-9]+ peaks' render --format float in.wav free.wav
    holds "$(peak_of free.wav) > 1.05"
    for encoding in pcm8 pcm24 pcm16; do
        render -f --json --format $encoding in.wav out.wav >record.json 2>warnings.txt
        matches "$(<warnings.txt)" 'warning: out.wav: peaks were limited by up to [0-9.]+ dB'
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
    warns 'is clipped' render --set reduction=0 in.wav out.wav
    same in.wav out.wav
}

test_clipping_is_found_at_any_level_but_not_in_a_loud_float_file() {
    make_overloaded
    probe mix 0.4 in.wav 0 in.wav lowered.wav
    warns 'lowered.wav: is clipped' render --set reduction=0 lowered.wav out.wav
    quietly render -f --set reduction=0 hot.wav out.wav
    render --set reduction=0 in.wav lossy.ogg 2>/dev/null
    warns 'lossy.ogg: is clipped' render -f --set reduction=0 --format float lossy.ogg out.wav
}

run_tests
