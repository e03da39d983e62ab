#!/usr/bin/env bash
# Each channel stays at its speaker. ffmpeg, which decodes to WAV's order, is the judge.
source "$(dirname "$0")/common.sh"

need_ffmpeg

copy() { render -q --as-live --set reduction=0 "$@"; }
layout_of() { ffprobe -v error -show_entries stream=channel_layout -of csv=p=0 "$1"; }

test_three_to_eight_channels_between_ogg_and_the_others() {
    need_xiph
    local turns=01234567 inputs=() outputs=() layout file
    mkdir in
    for layout in 3:3.0 4:quad 5:5.0 6:5.1 7:6.1 8:7.1; do
        local count=${layout%:*}
        probe roll-call "$count.wav" "$count"
        for file in ogg opus flac wav; do
            outputs+=(-map $((count - 3)) -af "channelmap=channel_layout=${layout#*:}"
                -mapping_family 1 "in/$count-$file.$file")
        done
        inputs+=(-i "$count.wav")
    done
    convert "${inputs[@]}" "${outputs[@]}"
    copy --format wav -o out in/*.ogg in/*.opus
    copy --format flac -o out in/*.ogg
    copy --format ogg -o out in/*.wav
    copy --format opus -o out in/*.flac
    inputs=() outputs=()
    for file in out/*; do
        outputs+=(-map $((${#inputs[@]} / 2)) "$file.heard.wav")
        inputs+=(-i "$file")
    done
    convert "${inputs[@]}" "${outputs[@]}"
    equal "${#inputs[@]}" 60
    for file in out/*.heard.wav; do
        equal "$file $(probe channels "$file")" "$file ${turns:0:${file:4:1}}"
    done
    equal "$(layout_of out/8-ogg.wav) $(layout_of out/3-opus.wav)" '7.1 3.0'
}

test_an_unusual_layout_is_kept_or_refused() {
    probe roll-call plain.wav 4
    convert -i plain.wav -af channelmap=channel_layout=4.0 -metadata title=Memo in.wav
    quietly copy in.wav out.flac
    quietly copy out.flac back.wav
    equal "$(layout_of out.flac) $(layout_of back.wav)" '4.0 4.0'
    matches "$(probe metadata out.flac)" '^Memo'
    same plain.wav back.wav
    refuses 1 'out.ogg: Ogg has no such layout' copy in.wav out.ogg
    warns 'out.au: cannot note where its channels belong' copy in.wav out.au
}

test_containers_keep_the_places_too() {
    probe roll-call plain.wav 5
    convert -i plain.wav -af 'channelmap=channel_layout=5.0(side)' in.flac
    for type in m4a ${XIPH:+webm}; do
        quietly copy in.flac "out.$type"
        convert -i "out.$type" heard.wav
        equal "$(probe channels heard.wav)" 01234
    done
    probe roll-call unplaced.wav 3
    [[ -n $XIPH ]] || refuses 1 'three.webm: this ffmpeg was built without libopus' copy unplaced.wav three.webm
    need_xiph
    quietly copy unplaced.wav three.webm
    convert -i three.webm heard.wav
    equal "$(probe channels heard.wav)" 012
}

test_no_microphone_is_taken_for_a_subwoofer() {
    make_input six.wav 16000 6 8000
    quietly copy six.wav six.flac
    quietly copy six.wav six.mka
    for file in six.wav six.flac six.mka; do
        refuses 1 'out.m4a: .*6 separate channels' copy $file out.m4a
    done
    refuses 1 'out.ogg: .*6 separate channels' copy six.wav out.ogg
    refuses 1 'out.opus: .*6 separate channels' copy six.wav out.opus
    need_xiph
    quietly copy --bitrate 384 six.wav out.webm
    convert -i out.webm -af 'pan=stereo|c0=c2|c1=c3,highpass=2000' high.wav
    probe channel high.wav 0 third.wav
    probe channel high.wav 1 fourth.wav
    near "$(probe level fourth.wav 0 0.4)" "$(probe level third.wav 0 0.4)" 1
}

run_tests
