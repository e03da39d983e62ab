#!/usr/bin/env bash
# An hour of video takes no more memory than a minute, in the renderer and in each ffmpeg.
source "$(dirname "$0")/common.sh"

need_ffmpeg

# Usage: peak_kib SECONDS
# Silence in large frames is quick to code and to clean. As floats, an hour of it is 110 MiB.
peak_kib() {
    convert -f lavfi -i "color=s=16x16:r=0.1:d=$1" -f lavfi -i anullsrc=r=8000:cl=mono:n=32000 \
        -t "$1" -c:v mpeg4 -c:a flac -frame_size 32000 -compression_level 0 in.mkv
    probe memory "$RENDER" -f --as-live in.mkv out.mkv
}

test_an_hour_takes_as_much_as_a_minute() {
    short=$(peak_kib 60)
    long=$(peak_kib 3600)
    holds "$long < $short + 4096"
}

test_a_gap_takes_no_memory() {
    short=$(peak_kib 60)
    convert -f lavfi -i anullsrc=r=8000:cl=mono:n=800 -af "atrim=0:2,asetpts='PTS+1200*gte(T,1)/TB'" \
        -c:a pcm_s16le gap.mka
    holds "$(probe memory "$RENDER" --as-live gap.mka out.wav) < $short + 4096"
    equal "$(frames_of out.wav)" $((1202 * 8000))
}

run_tests
