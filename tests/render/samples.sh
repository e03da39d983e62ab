#!/usr/bin/env bash
# The sample files of other audio libraries, and real recordings.
source "$(dirname "$0")/common.sh"

[[ -d $DATA_DIR/formats ]] || exit 77

# libsndfile cannot judge these, so their samples are given here.
test_layouts_that_libsndfile_misreads() {
    for name in pcmwaveformat waveformatextensible; do
        warns 'lie low in 32-bit slots' render -f --set reduction=0 \
            "$DATA_DIR/formats/hound/$name-24bit-4byte-48kHz-stereo.wav" out.wav
        equal "$(probe samples out.wav 8388608)" "-96 23052 8388607 -8360672"
    done
    for bits in 36 45 53 64; do
        quietly render -f --set reduction=0 \
            "$DATA_DIR/formats/scipy/test-8000Hz-le-3ch-5S-${bits}bit.wav" out.wav
        matches "$(probe samples out.wav 1)" '^-1 -1 [^ ]+ -0.5 -0.5 [^ ]+ 0 0 0 0.5 0.5 [^ ]+ 1 1 '
    done
}

test_the_others_give_what_a_copy_of_their_samples_gives() {
    for file in "$DATA_DIR"/formats/*/*; do
        case $file in
        *-24bit-4byte-* | *-5S-36bit.wav | *-5S-45bit.wav | *-5S-53bit.wav | *-5S-64bit.wav) ;;
        *-1234Hz-*) refuses 1 '1234 Hz is outside' render "$file" new.wav ;;
        *)
            probe mix 1 "$file" 0 "$file" copy.wav
            render -f copy.wav expected.wav
            quietly render -f --format double "$file" got.wav
            same expected.wav got.wav
            ;;
        esac
    done
}

test_speech_in_noise_as_loud_as_itself_is_raised() {
    for name in car_0dB/sp30 babble_0dB/sp28 babble_0dB/sp24; do
        quietly render -qf --loudness -20 "$DATA_DIR/noizeus/$name.flac" out.wav
    done
}

run_tests
