#!/usr/bin/env bash
# Each microphone loses the other speakers.
source "$(dirname "$0")/common.sh"

# Usage: change_db CHANNEL SPEAKER
change_db() {
    local name levels=()
    for name in in out; do
        probe channel $name.wav "$1" one.wav
        levels+=("$(probe level one.wav $((3 * $2)) $((3 * $2 + 3)))")
    done
    awk "BEGIN { print (${levels[1]}) - (${levels[0]}) }"
}

test_two_microphones_or_more_from_the_first_sentence() {
    for count in 2 3; do
        probe table in.wav $count
        quietly render -qf --set bleed=on in.wav out.wav
        holds "$(change_db 1 0) < -20 && $(change_db 0 1) < -20"
        near "$(change_db 0 0)" 0 0.5
        near "$(change_db 1 1)" 0 0.5
    done
    holds "$(change_db 0 2) < -25"
    quietly render -q --preset two-microphones --residual removed.wav in.wav preset.wav
    same out.wav preset.wav
    probe channel removed.wav 0 removed-first.wav
    probe channel in.wav 0 first.wav
    holds "$(probe level removed-first.wav 0 3) < $(probe level first.wav 0 3) - 15"
    quietly render -q --set bleed=on --set listen=on in.wav heard.wav
    probe mix 1 heard.wav -1 removed.wav difference.wav
    holds "$(probe level difference.wav 0 0) < -120"
}

test_one_is_too_few_and_nine_are_too_many() {
    make_input one.wav
    make_input nine.wav 8000 9 100
    warns 'one.wav: has one channel, so bleed does nothing' render --set bleed=on one.wav out.wav
    refuses 1 'nine.wav: has 9 channels, and bleed takes up to 8' render --set bleed=on nine.wav o.wav
}

run_tests
