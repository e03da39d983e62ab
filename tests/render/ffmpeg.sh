#!/usr/bin/env bash
# What only ffmpeg can read, and pipes to and from it.
source "$(dirname "$0")/common.sh"

need_ffmpeg

test_m4a_equals_its_decoded_samples_whatever_its_name() {
    make_input in.wav 16000 2 16000
    convert -i in.wav -metadata title=Memo in.m4a
    convert -i in.m4a -c:a pcm_f32le decoded.wav
    render --format pcm16 decoded.wav expected.wav
    # shellcheck disable=SC2016 # No shell may expand this name.
    local name='-a:b $(touch x);.m4a'
    mv -- in.m4a "$name"
    quietly render -- "$name" out.wav
    same expected.wav out.wav
    matches "$(probe metadata out.wav)" '^Memo by'
    render - piped.wav < <(cat -- "$name")
    same expected.wav piped.wav
    [[ ! -e x ]]
}

test_video_keeps_its_depth_and_needs_a_sound_track() {
    make_input in.wav 16000 1 8000 "$WAV24"
    convert -f lavfi -i color=s=16x16:d=0.5 -c:v mpeg4 mute.mov
    convert -i mute.mov -i in.wav -c copy film.mov
    quietly render --set reduction=0 film.mov out.wav
    same in.wav out.wav
    equal "$(format_of out.wav)" "$WAV24"
    refuses 1 'mute.mov: .*no audio stream' render mute.mov new.wav
}

# Usage: tags_of FILE
# Neither the order of the tags nor the letter case of their names means anything.
tags_of() {
    ffprobe -v error -show_entries format_tags:stream=codec_name -of default "$1" |
        sed 's/.*=/\L&/' | sort
}

test_the_same_type_keeps_custom_tags_and_cover_art() {
    make_input plain.wav 16000 1 16001
    convert -f lavfi -i color=s=16x16 -frames:v 1 cover.png
    convert -i plain.wav -metadata title=Memo -metadata IENG=Desk in.wav
    for type in flac ${MP3:+mp3}; do
        convert -i plain.wav -i cover.png -map 0 -map 1 -c:v copy -disposition:v attached_pic \
            -metadata title=Memo -metadata place=Desk "in.$type"
    done
    for file in in.*; do
        quietly render --set reduction=0 "$file" "out-$file"
        matches "$(tags_of "out-$file")" Desk
        equal "$(tags_of "out-$file")" "$(tags_of "$file")"
        equal "$(frames_of "out-$file")" 16001
    done
    same plain.wav out-in.flac
    render --set reduction=0 --format flac in.flac - | cmp - out-in.flac
}

test_a_short_title_does_not_derail_a_float_stream() {
    make_input plain.wav 8000 2
    convert -i plain.wav -metadata title=Talk -fflags +bitexact in.flac
    render --set reduction=0 --format float in.flac - | cat >out.wav
    same plain.wav out.wav
}

test_in_the_middle_of_a_pipe() {
    make_input in.wav 16000 2 70001
    render in.wav expected.wav
    convert -i in.wav -f wav - | render - - | convert -i - out.flac
    same expected.wav out.flac
}

run_tests
