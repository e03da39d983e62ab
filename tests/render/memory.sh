#!/usr/bin/env bash
# A long file takes no more memory than a short one.
source "$(dirname "$0")/common.sh"

# Usage: peak_kib MINUTES file|pipe
# After its first second the file is a hole, which takes no room and is quick to clean.
peak_kib() {
    make_input in.wav 8000 1 8000
    patch_bytes in.wav 40 '\xff\xff\xff\xff'
    truncate -s $((44 + $1 * 60 * 16000)) in.wav
    if [[ $2 == pipe ]]; then
        probe memory "$RENDER" --format wav - /dev/null < <(cat in.wav)
    else
        probe memory "$RENDER" -f in.wav out.flac
    fi
}

test_an_hour_takes_as_much_as_a_minute() {
    for source in file pipe; do
        short=$(peak_kib 1 $source)
        long=$(peak_kib 60 $source)
        holds "$long < $short + 1024 && $long < 32 * 1024"
    done
}

# The search for music holds 8 s of sound, so it grows with the rate.
test_stereo_fits_too() {
    make_input in.wav 48000 2 450000
    holds "$(probe memory "$RENDER" in.wav out.flac) < 32 * 1024"
    make_input in.wav 192000 2 800000
    holds "$(probe memory "$RENDER" -f --music remove in.wav out.flac) < 32 * 1024"
}

run_tests
