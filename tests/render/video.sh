#!/usr/bin/env bash
# Video and M4A come back whole, with their sound cleaned.
source "$(dirname "$0")/common.sh"

need_ffmpeg

# Priming would start each decoder twice.
render() { watch "$RENDER" --as-live "$@"; }

# Usage: make_film FILE [FFMPEG_OPTION...]
# A picture, two tracks, subtitles, two chapters and tags.
make_film() {
    make_input one.wav 16000 1 16000
    make_input two.wav 8000 2 8000
    printf '1\n00:00:00,100 --> 00:00:00,900\nHello\n' >words.srt
    {
        printf ';FFMETADATA1\ntitle=Talk\ncreation_time=2024-05-06T07:08:09Z\n'
        printf '[CHAPTER]\nTIMEBASE=1/10\nSTART=%s\nEND=%s\ntitle=%s\n' 0 5 Start 5 10 End
    } >tags.txt
    convert -f lavfi -i testsrc=s=32x16:r=10:d=1 -i one.wav -i two.wav -i words.srt -i tags.txt \
        -map 0 -map 1 -map 2 -map 3 -map_metadata 4 -c:v mpeg4 -metadata:s:a:1 language=fra \
        -disposition:a:0 0 -disposition:a:1 default "${@:2}" "$1"
}

describe() {
    local entries=stream=codec_name,channels,sample_rate:stream_tags=language
    entries+=:stream_disposition=default,attached_pic
    entries+=:chapter=start_time:chapter_tags:format_tags=title,creation_time,place
    ffprobe -v error -show_streams "$1" | sed -n '/^rotation=/p'
    ffprobe -v error -of compact -show_entries $entries "$1"
}

# The order of the tags means nothing.
describe_unordered() { describe "$1" | sed '/^format/s/|/\n/g' | sort; }

# Usage: packets_of FILE STREAM...
packets_of() {
    convert -copyts -i "$1" "${@:2}" -c copy -f framecrc - | grep -v '^#' | cut -d, -f1-3,5,6
}

test_all_but_the_sound_is_untouched() {
    make_film plain.mp4 -c:s mov_text -b:a 24k
    local turned=(-i plain.mp4 -metadata:s:v rotate=90)
    [[ $(ffmpeg -v error -h long) != *-display_rotation* ]] || turned=(-display_rotation 90 -i plain.mp4)
    convert "${turned[@]}" -map 0 -map -0:d -c copy -map_metadata 0 \
        -metadata place=Desk -movflags use_metadata_tags in.mp4
    make_film in.mkv -c:a flac -metadata place=Desk
    matches "$(describe in.mp4)" 'rotation=-?90.*language=fra.*mov_text.*title=End.*place=Desk'
    for type in mp4 mkv; do
        quietly render --json in.$type out.$type >record.json
        # Newer versions read the creation time of the input twice.
        equal "$(describe_unordered out.$type)" "$(describe_unordered in.$type | sed 's/Z;.*/Z/')"
        equal "$(packets_of out.$type -map 0:v -map 0:s)" "$(packets_of in.$type -map 0:v -map 0:s)"
        matches "$(<record.json)" '"tracks":\[\{"track":1,"rate_hz":16000,.*"track":2,"rate_hz":8000,'
    done
    convert -i out.mkv -map 0:a:0 got-one.wav -map 0:a:1 got-two.wav
    for name in one two; do
        render $name.wav expected-$name.wav
        same expected-$name.wav got-$name.wav
    done
}

test_tracks_can_be_picked() {
    make_film in.mkv -c:a flac
    quietly render --tracks 2 --residual removed.wav in.mkv out.mkv
    convert -i out.mkv -map 0:a:0 got-one.wav -map 0:a:1 got-two.wav
    same one.wav got-one.wav
    differ two.wav got-two.wav
    equal "$(probe info removed.wav)" "$(probe info two.wav)"
    warns 'in.mkv: left out audio track 2 \(flac, fra\); --tracks' render in.mkv first.wav
    warns 'left out audio track 1 ' render --tracks 2 in.mkv second.wav
    same got-two.wav second.wav
    refuses 1 'in.mkv: has 2 audio tracks' render --tracks 1,3 in.mkv new.mkv
    refuses 1 'one.wav: has 1 audio track,' render --tracks 2 one.wav new.wav
}

test_another_container_names_what_it_changes_or_cannot_take() {
    make_film in.mkv -c:a pcm_s16le
    render --tracks 1,2 in.mkv out.mp4 2>warnings.txt
    matches "$(<warnings.txt)" 'track 1 becomes aac.*track 2 becomes aac.*subtitles are converted'
    matches "$(describe out.mp4)" 'mpeg4.*aac.*aac.*mov_text.*title=End'
    refuses 1 'out.webm: ffmpeg: .*VP9.*\.mkv' render in.mkv out.webm
}

test_a_voice_memo_keeps_its_cover_and_may_come_through_pipes() {
    make_input in.wav 16000 1 8000
    convert -i in.wav -f lavfi -i color=s=16x16:d=0.04 -map 0 -map 1 -c:a alac -c:v png \
        -disposition:v attached_pic -metadata title=Memo in.m4a
    render --set reduction=0 --format m4a - - < <(cat in.m4a) | cat >out.m4a
    equal "$(describe out.m4a)" "$(describe in.m4a)"
    convert -i out.m4a out.wav
    same in.wav out.wav
    quietly render in.m4a out.mka
    matches "$(describe out.mka)" 'alac.*png.*attached_pic=1'
    warns 'out.mka: its cover is left out' render out.mka out.flac
    refuses 1 'ffmpeg is not installed' env PATH=/nowhere "$RENDER" in.wav new.m4a
}

test_frames_that_were_trimmed_off_stay_off() {
    convert -f lavfi -i testsrc=s=32x16:r=10:d=2 -f lavfi -i anoisesrc=r=16000:d=2:a=0.1 \
        -c:v mpeg4 -g 100 whole.mp4
    convert -ss 1.2 -i whole.mp4 -c copy in.mp4
    refuses 1 'out.mkv: would bring back the video' render in.mp4 out.mkv
    quietly render whole.mp4 whole.mkv
    quietly render in.mp4 out.mp4
    equal "$(convert -i out.mp4 -map 0:v -f framecrc - | grep -c '^0')" 8
}

# Apple's Spatial Audio: newer versions of ffmpeg know its name, but none can decode it.
test_a_track_without_a_decoder_does_not_stop_the_other() {
    make_input sound.wav 16000 1 8000
    convert -i sound.wav -map 0 -map 0 -c:a:0 aac -c:a:1 alac in.mov
    sed -i s/alac/apac/g in.mov
    for type in mov mp4; do
        warns 'apac' render --json in.mov out.$type >record.json
        matches "$(<record.json)" '"tracks":\[\{"track":1,[^}]*\}\]'
    done
}

make_clip() {
    make_input sound.wav 16000 1 8000
    convert -f lavfi -i color=s=16x16:d=0.5 -i sound.wav -c:v mpeg4 "${@:2}" "file:$1"
}

test_folders_keep_containers_only_when_asked() {
    mkdir in
    make_clip in/a.mp4 -c:a alac
    make_clip in/b.avi -c:a pcm_s16le
    cp sound.wav in/c.wav
    quietly render -q -j 1 -o sound in
    equal "$(files_in sound)" 'a.wav b.wav c.wav'
    quietly render -q -j 1 --keep-container --format flac -o kept in
    equal "$(files_in kept)" 'a.mp4 b.mkv c.flac'
    matches "$(describe kept/b.mkv)" 'mpeg4.*pcm_s16le'
}

test_a_folder_s_files_are_known_by_their_content() {
    mkdir in
    make_clip in/a.ts -c:a mp2 -ar 48000
    convert -i sound.wav -f matroska in/b.weba -f asf in/c
    echo 'let a = 1' >in/code.ts
    head -c 3000 /dev/zero >in/zeros
    render -j 1 --keep-container -o out in 2>log.txt
    equal "$(files_in out)" 'a.mkv b.wav c.wav'
    matches "$(<log.txt)" 'in/code.ts: left out.*in/zeros: left out.*3 cleaned.*2 ignored'
    quietly render -q --keep-container -o alone in/a.ts
    equal "$(files_in alone)" a.mkv
}

test_names_stay_text_and_there_is_a_bar_and_a_plot() {
    local plot=()
    # As in plot.sh.
    export LSAN_OPTIONS="suppressions='$SOURCE_DIR/tests/render/leaks.supp':print_suppressions=0"
    [[ $HAS_PLOT == 0 ]] || plot=(--plot changes.png)
    make_clip 'concat:a|b %d.mov' -c:a pcm_s16le
    probe terminal "$RENDER" "${plot[@]}" -- 'concat:a|b %d.mov' '-y pipe:1.mov' >shown.txt
    matches "$(<shown.txt)" '\[[#.]+\] +[0-9]+% .* left'
    matches "$(describe './-y pipe:1.mov')" 'mpeg4.*pcm_s16le'
    [[ $HAS_PLOT == 0 || -s changes.png ]]
}

test_a_full_disk_or_a_signal_leaves_nothing() {
    make_input sound.wav 16000 1 2000
    convert -f lavfi -i testsrc=s=128x128:d=0.2 -i sound.wav -c:v rawvideo -pix_fmt yuv420p \
        -c:a flac in.mkv
    echo old >out.mkv
    (
        ulimit -f 64
        refuses 1 'out.mkv: .*File too large' render -f in.mkv out.mkv
    )
    # This ffmpeg stops where the real one would fill the output, and tells who it is.
    mkdir tools
    cat >tools/ffmpeg <<END
#!/bin/sh
case "\$*" in *"-map_chapters 0"*) echo \$\$ >"$HOME/muxer" && exec sleep 600 ;; esac
exec "$(command -v ffmpeg)" "\$@"
END
    chmod +x tools/ffmpeg
    mkfifo "$HOME/muxer"
    PATH=$PWD/tools:$PATH env --default-signal "$RENDER" -f in.mkv out.mkv &
    local process=$! status=0 muxer
    read -r muxer <"$HOME/muxer"
    kill -INT $process
    wait $process || status=$?
    equal "$status $(<out.mkv) $(files_in .)" '130 old in.mkv out.mkv sound.wav tools/ffmpeg'
    for _ in {1..1200}; do
        grep -q -s '^State:.*[RS] ' "/proc/$muxer/status" || return 0
        sleep 0.05
    done
    fail "ffmpeg still runs"
}

run_tests
