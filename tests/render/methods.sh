#!/usr/bin/env bash
# --method picks a method of Kalm Classic.
source "$(dirname "$0")/common.sh"

test_each_method_is_its_own_and_is_lined_up() {
    make_input in.wav 8000 2 5000
    for method in roy-paliwal subband non-iterative iterative subband-iterative smoother fir; do
        quietly render --method $method in.wav $method.wav
        quietly render -f --method $method --set reduction=0 in.wav dry.au
        same in.wav dry.au
    done
    equal "$(cksum ./*.wav | cut -d' ' -f1 | sort -u | wc -l)" 8
    render --plugin urn:kalm:classic in.wav default.wav
    same roy-paliwal.wav default.wav
    refuses 2 "method cannot be 'wiener'.*roy-paliwal.*fir" render --method wiener in.wav o.wav
}

run_tests
