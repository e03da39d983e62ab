#!/usr/bin/env bash
# The sound stays where it was against the picture.
source "$(dirname "$0")/common.sh"

need_ffmpeg

copy() { render -f --as-live --set reduction=0 "$@"; }

# Usage: make_films START_S OUTPUT_ARGUMENT...
# Four beeps, half a second apart but for a gap of 0.3 s in the middle. FILM stands for the streams.
make_films() {
    local word words=()
    for word in "${@:2}"; do
        if [[ $word == FILM ]]; then
            words+=(-map 0 -map 1 -af "asetpts='PTS+($1+0.3*gte(T,1))/TB'")
        else
            words+=("$word")
        fi
    done
    convert -f lavfi -i color=s=16x16:r=25:d=3 -f lavfi \
        -i "aevalsrc='0.5*sin(6283*t)*between(mod(t,0.5),0.2,0.25)+random(0)/30':s=32000:d=2" "${words[@]}"
}

# Usage: beeps_of FILE
# Their times in ms after the first picture, by the file's own time stamps.
beeps_of() {
    local start_ms
    start_ms=$(convert -copyts -i "$1" -af aresample=async=1:min_hard_comp=0.002:first_pts=0 \
        heard.wav -map 0:v -c copy -frames 1 -f framecrc - |
        awk -F '[ ,/]+' '/^#tb/ { ms = 1000 * $3 / $4 } /^0/ { print $3 * ms }')
    probe onsets heard.wav | awk -v ms="$start_ms" '{ for (i = 1; i <= NF; ++i) $i -= ms; print }'
}

# Usage: in_step TIMES TIMES
in_step() {
    local -a first second
    read -r -a first <<<"$1"
    read -r -a second <<<"$2"
    equal "${#first[@]} ${#second[@]}" '4 4'
    for i in 0 1 2 3; do
        near "${first[i]}" "${second[i]}" 3
    done
}

test_a_late_start_and_a_gap() {
    make_films 0.5 FILM -c:v mpeg4 aac.mp4 ${XIPH:+FILM -c:v libvpx opus.webm} \
        FILM -c:v mpeg2video mp2.ts
    for pair in aac.mp4:mp4 ${XIPH:+opus.webm:webm} mp2.ts:mkv; do
        local file=${pair%:*} type=${pair#*:}
        expected=$(beeps_of "$file")
        near "${expected##* }" 2500 25
        quietly copy "$file" "out.$type"
        in_step "$(beeps_of "out.$type")" "$expected"
        quietly copy "$file" sound.wav
        in_step "$(probe onsets sound.wav)" "$expected"
    done
}

test_each_encoder_s_delay_is_taken_out() {
    make_films 0 FILM -c:v mpeg4 -c:a aac aac.mkv ${XIPH:+FILM -c:v mpeg4 -c:a libvorbis vorbis.mkv} \
        FILM -c:v mpeg4 -c:a libmp3lame mp3.mov
    for file in aac.mkv ${XIPH:+vorbis.mkv} mp3.mov; do
        quietly copy "$file" "out-$file"
        in_step "$(beeps_of "out-$file")" "$(beeps_of "$file")"
    done
}

run_tests
