#!/usr/bin/env bash
# The encoder is asked for the input's bit rate, unless --bitrate sets it. Some spend less on the
# silence that cleaning leaves, so the noise stays in here.
source "$(dirname "$0")/common.sh"

need_ffmpeg

# Of four seconds of audio, without headers.
kbps_of() {
    ffprobe -v error -show_entries packet=size -of default=nw=1:nk=1 "$1" |
        awk '{ sum += $1 } END { print sum * 8 / 4000 }'
}

# Usage: has_kbps FILE KBPS
has_kbps() { near "$(kbps_of "$1")" "$2" "0.2 * $2"; }

test_the_same_codec_keeps_its_rate() {
    need_xiph
    probe speech 1 clean.wav noisy.wav noise.wav
    convert -i noisy.wav -ar 44100 -b:a 320k in-320.mp3 -q:a 4 -write_xing 0 in-variable.mp3 \
        -q:a 6 in.ogg -b:a 20k in.opus -b:a 56k in.m4a -b:a 24k in.webm
    for file in in*; do
        [[ -n $MP3 || $file != *.mp3 ]] || continue
        quietly render --set reduction=0 "$file" "out-$file"
        has_kbps "out-$file" "$(kbps_of "$file")"
    done
}

test_bitrate_sets_it() {
    probe speech 1 clean.wav noisy.wav noise.wav
    for type in ogg opus m4a ${MP3:+mp3}; do
        quietly render --set reduction=0 --bitrate 48 noisy.wav "out.$type"
        has_kbps "out.$type" 48
    done
    if [[ -n $MP3 ]]; then
        quietly render --set reduction=0 --bitrate 24 noisy.wav low.mp3
        has_kbps low.mp3 24
        equal "$(frames_of out.mp3) $(frames_of low.mp3)" '64000 64000'
    fi
    warns 'out.flac: is lossless' render --bitrate 48 noisy.wav out.flac
}

run_tests
