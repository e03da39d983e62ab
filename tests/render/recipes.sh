#!/usr/bin/env bash
# The recipes of docs/renderer.md, run as they are printed.
source "$(dirname "$0")/common.sh"

need_ffmpeg
[[ -n $MP3 ]] || exit 77

# Usage: follow HEADING
follow() {
    sed -n "/^## $1\$/,/^\`\`\`\$/p" "$SOURCE_DIR/docs/renderer.md" | grep -E '^(ffmpeg|kalm)' >recipe.sh
    PATH=$(dirname "$RENDER"):$PATH bash -e recipe.sh </dev/null 2>log.txt || fail "$(<log.txt)"
}

test_a_podcast() {
    probe speech 1 clean.wav noisy.wav noise.wav
    convert -stream_loop 1 -i noisy.wav -af "volume='if(lt(t,4),1,0.3)':eval=frame" episode.wav
    rm clean.wav
    follow 'A podcast'
    read -r lufs peak < <(loudness_of episode.mp3)
    near "$lufs" -16 0.5
    holds "$peak <= -1"
    holds "$(probe level clean.wav 5 8) < $(probe level clean.wav 1 4) - 9"
    near "$(probe level episode.mp3 5 8)" "$(probe level episode.mp3 1 4)" 4
}

test_a_clipped_video() {
    probe speech 0 voice.wav noisy.wav noise.wav
    convert -f lavfi -i color=s=16x16:d=1.5 -i voice.wav -t 1.5 -c:v mpeg4 \
        -af aresample=48000,volume=16dB,aformat=s16 -b:a 96k phone.mp4
    warns 'phone.mp4: is clipped' render -q --set reduction=0 --format float phone.mp4 before.wav
    follow 'A video'
    lacks "$(<log.txt)" 'is clipped'
    read -r lufs _ < <(loudness_of clean.mp4)
    near "$lufs" -16 0.5
    convert -i voice.wav -i phone.mp4 -i mended.mov -map 0:a -t 1.4 -ar 48000 -c:a pcm_f32le true.wav \
        -map 1:a -t 1.4 -c:a pcm_f32le phone.wav -map 2:a -t 1.4 -c:a pcm_f32le mended.wav
    for name in phone mended; do
        probe mix 0.15849 $name.wav -1 true.wav $name-error.wav
    done
    holds "$(probe level mended-error.wav 0 0) < $(probe level phone-error.wav 0 0) - 2"
}

test_an_audiobook() {
    probe speech 1 clean.wav noisy.wav noise.wav
    probe mix 0.85 clean.wav 0.15 noisy.wav chapter.wav
    follow 'An audiobook'
    equal "$(ffprobe -v error -show_entries stream=sample_rate,channels,bit_rate -of csv=p=0 \
        chapter.mp3 | cut -d, -f1-3 | head -1)" 44100,1,192000
    near "$(probe level chapter.mp3 0 0)" -20.5 2.5
    read -r _ peak < <(loudness_of chapter.mp3)
    holds "$peak < -3 && $(probe level chapter.wav 0 0.9) > -60 && $(probe level chapter.mp3 0 0.9) < -60"
}

run_tests
