#!/usr/bin/env bash
# Every file is read to its true end.
source "$(dirname "$0")/common.sh"

need_ffmpeg

copy() { render -f --as-live --set reduction=0 "$@"; }

# Noise and then near silence, so that the first frames mislead about a variable rate.
make_source() {
    probe speech 2.5 clean.wav noisy.wav noise.wav
    make_input loud.wav 16000 1 8000 "$WAV_FLOAT"
    convert -i loud.wav -i clean.wav -filter_complex concat=n=2:v=0:a=1 -c:a pcm_s16le in.wav
}

# Usage: as_long_as_for_ffmpeg FILE...
as_long_as_for_ffmpeg() {
    local file inputs=() outputs=()
    for file; do
        outputs+=(-map $((${#inputs[@]} / 2)) "$file.wav")
        inputs+=(-i "$file")
    done
    convert "${inputs[@]}" "${outputs[@]}" 2>/dev/null
    for file; do
        quietly copy "$file" out.wav
        equal "$file $(frames_of out.wav)" "$file $(frames_of "$file.wav")"
    done
}

test_each_encoder_setting_gives_the_length_that_ffmpeg_gets() {
    need_xiph
    make_source
    mkdir made
    convert -i in.wav \
        -q:a 2 made/variable.mp3 -q:a 2 -write_xing 0 made/bare.mp3 \
        -ar 44100 -b:a 128k -write_xing 0 made/constant.mp3 -abr 1 -b:a 32k made/average.mp3 \
        -ar 8000 -q:a 9 -write_xing 0 -write_id3v1 1 -metadata title=T made/tagged.mp3 \
        -af areverse -q:a 0 -write_xing 0 made/quiet_first.mp3 made/layer2.mp2 \
        -c:a libmp3lame -q:a 2 -f wav made/mp3.riff -q:a 3 made/vorbis.ogg -ar 48000 made/opus.opus \
        made/plain.flac -seekable 0 made/streamed.flac -seekable 0 made/streamed.au \
        -seekable 0 made/streamed.caf made/adts.aac
    as_long_as_for_ffmpeg made/*
    copy - out.wav < <(cat made/bare.mp3)
    equal "$(frames_of out.wav)" "$(frames_of made/bare.mp3.wav)"
}

test_joined_recordings_are_all_there() {
    need_xiph
    make_input a.wav 16000 1 16000
    make_input b.wav 16000 1 24000
    for part in a b; do
        convert -i $part.wav $part.ogg $part.opus $part.flac $part.aiff -q:a 2 $part.mp3
    done
    for type in ogg opus flac aiff wav; do
        cat a.$type b.$type a.$type >joined.$type
        quietly copy joined.$type out.wav
        equal "$type $(frames_of out.wav)" "$type 56000"
        quietly render -f --set reduction=0 - piped.wav < <(cat joined.$type)
        same out.wav piped.wav
    done
    # The encoder's padding at the join stays, and decoders differ by a frame or two on it.
    cat a.mp3 b.mp3 >joined.mp3
    quietly copy joined.mp3 out.wav
    convert -i joined.mp3 theirs.wav 2>/dev/null
    holds "$(frames_of out.wav) >= 40000"
    near "$(frames_of out.wav)" "$(frames_of theirs.wav)" 1152
    # Samples of noise look like stray frames of any kind.
    cat a.mp3 <(tail -c 40000 b.wav) >junk.mp3
    copy junk.mp3 out.wav 2>/dev/null
    near "$(frames_of out.wav)" 16000 1152
    { head -c -100 b.flac && cat a.flac; } >dropout.flac
    warns 'cut short' copy dropout.flac out.wav
    holds "$(frames_of out.wav) > 36000"
}

test_a_second_stream_in_ogg_is_named() {
    make_input in.wav
    convert -i in.wav -map 0 -map 0 two.ogg
    warns 'left out audio track 2' copy two.ogg out.wav
}

test_parts_that_differ_are_refused_by_cause() {
    need_xiph
    make_input a.wav 16000 1 16000
    make_input stereo.wav 16000 2 8000
    make_input fast.wav 24000 1 8000
    for part in a stereo fast; do
        convert -i $part.wav $part.ogg $part.opus $part.flac $part.mp3
    done
    for type in ogg opus flac mp3 wav; do
        cat a.$type stereo.$type >joined
        refuses 1 'joined: changes from 1-channel .* to 2-channel .* after 1\.' render joined o.wav
        refuses 1 'changes from .* 16000 Hz to .* 24000 Hz' render - o.wav < <(cat a.$type fast.$type)
    done
}

run_tests
