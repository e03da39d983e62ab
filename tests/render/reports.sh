#!/usr/bin/env bash
# What was removed, and the scores.
source "$(dirname "$0")/common.sh"

test_output_and_residual_add_up_to_the_input() {
    make_input in.wav 8000 2
    quietly render --format double --residual removed.wav in.wav out.wav
    probe mix 1 in.wav -1 out.wav expected.wav
    same expected.wav removed.wav
    holds "$(probe level removed.wav 0 0.7) > -40"
}

# 1.1 times the reference is wrong by a tenth, 20 dB down; half of that is wrong by 0.45.
test_scores_of_a_change_in_level() {
    make_input clean.wav 8000 2
    probe mix 1.1 clean.wav 0 clean.wav in.wav
    render_delay --set gain=0.5 --reference clean.wav in.wav out.wav >scores.txt
    matches "$(sed -n 2p scores.txt)" '^SNR +20.00 dB +6.94 dB +-13.06 dB$'
    matches "$(sed -n 3p scores.txt)" '^segmental SNR +20.00 dB +6.94 dB'
    matches "$(sed -n 4p scores.txt)" '^SI-SDR +(inf|1[0-9][0-9]\...) dB +(inf|1[0-9][0-9]\...) dB'
}

# The error is at right angles to the reference and a quarter of its size: 12.04 dB.
test_si_sdr_ignores_level_and_offset() {
    make_input clean.wav 8000 1 4
    make_input in.wav 8000 1 4
    patch_bytes clean.wav 44 '\0\x10\0\xf0\0\x10\0\xf0'
    patch_bytes in.wav 44 '\0\x15\0\xf5\0\x0d\0\xed'
    record=$(render_delay --json --set gain=0.5 --reference clean.wav in.wav out.wav)
    matches "$record" '"before":\{"snr_db":11.778,[^}]*"si_sdr_db":12.041\},"after":[^}]*:12.041\}'
}

test_a_reference_must_fit() {
    make_input in.wav
    make_input fast.wav 16000
    make_input short.wav 8000 1 4000
    refuses 1 'fast.wav: .*16000 Hz, but the input .* 8000' render --reference fast.wav in.wav o.wav
    warns 'short.wav: is shorter.* 0.50 s' render --reference short.wav in.wav o.wav
}

test_scores_keep_out_of_piped_audio() {
    make_input in.wav
    render in.wav expected.wav
    render --reference in.wav in.wav - 2>scores.txt | cat >out.wav
    same expected.wav out.wav
    matches "$(<scores.txt)" SI-SDR
}

run_tests
