#!/usr/bin/env bash
# Tags, covers and chapters come through, as mutagen reads them.
source "$(dirname "$0")/common.sh"

need_ffmpeg
need mutagen-inspect

# More than ffmpeg probes. libogg grows its buffer in small steps, which takes a sanitizer minutes.
cover_bytes=6000000
[[ -z ${SANITIZERS:-} ]] || cover_bytes=200000

copy() { render -f --as-live --set reduction=0 "$@"; }

# Runs tags.py. The interpreter is whichever one mutagen was installed for.
mutagen() {
    local -a python
    read -r -a python < <(sed -n '1s/^#!//p' "$(command -v mutagen-inspect)")
    "${python[@]}" -B "$SOURCE_DIR/tests/render/tags.py" "$@"
}

test_the_same_type_keeps_everything_with_a_large_cover() {
    make_input in.wav 16000 1 8000
    convert -i in.wav in.m4a ${XIPH:+in.opus in.ogg} in.aiff in.flac ${MP3:+in.mp3}
    mutagen write "$cover_bytes" in.*
    for file in in.*; do
        quietly copy "$file" "out.${file#in.}"
    done
    mutagen read in.* >before.txt
    equal "$(grep -c "Liège.*XX00.*Desk.*cover of $cover_bytes" before.txt)" "$(wc -l <before.txt)"
    mutagen read out.* | diff before.txt -
}

test_another_type_keeps_what_it_has_a_name_for() {
    make_input plain.wav 16000 1 8000
    convert -i plain.wav in.m4a
    mutagen write "$cover_bytes" in.m4a
    local type last=in.m4a
    for type in flac aiff opus ${MP3:+mp3} wav m4a; do
        quietly copy "$last" "out.$type"
        last=out.$type
    done
    equal "$(mutagen read out.* | sort -u)" "$(mutagen read in.m4a)"
    convert -i out.m4a -map 0:a heard.wav
    holds "$(frames_of heard.wav) >= 8000"
}

test_replay_gain_is_kept_until_the_loudness_changes() {
    make_input plain.wav 16000 1 16000
    convert -i plain.wav in.m4a ${XIPH:+in.opus} in.aiff in.flac ${MP3:+in.mp3}
    mutagen write 1000 in.*
    mutagen gain in.*
    convert -i plain.wav -metadata:s:a REPLAYGAIN_GAIN=+12dB -metadata title=Desk -c:a flac in.mka
    local pair tags
    for pair in m4a:m4a aiff:aiff flac:flac mka:mka ${XIPH:+opus:mka} ${MP3:+mp3:mp3}; do
        copy -q "in.${pair%:*}" "same.${pair#*:}"
        tags=$(ffprobe -v error -show_entries format_tags:stream_tags "same.${pair#*:}")
        matches "${tags^^}" 'REPLAYGAIN_.*12 ?DB'
        lacks "${tags^^}" ITUNSMPB
        copy -q --loudness -30 "in.${pair%:*}" "new.${pair#*:}"
        tags=$(ffprobe -v error -show_entries format_tags:stream_tags "new.${pair#*:}")
        matches "$tags" Desk
        lacks "${tags^^}" REPLAYGAIN
    done
}

test_replay_gain_is_kept_or_named_where_ffmpeg_writes_the_tags() {
    make_input plain.wav 16000 1 16000
    convert -i plain.wav -metadata REPLAYGAIN_TRACK_GAIN=+12dB -c:a aac in.mka
    quietly copy in.mka out.mov
    matches "$(ffprobe -v error -show_entries format_tags out.mov)" 'REPLAYGAIN_TRACK_GAIN=.12dB'
    warns 'the tag REPLAYGAIN_TRACK_GAIN' copy in.mka out.mp4
    quietly copy -q --loudness -30 in.mka out.mp4
}

test_chapters_are_kept_or_named() {
    make_input plain.wav 16000 1 8000
    printf ';FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/10\nSTART=0\nEND=5\ntitle=Opening\n' >tags.txt
    for type in m4a ${XIPH:+opus} ${MP3:+mp3}; do
        convert -i plain.wav -i tags.txt -map_chapters 1 "in.$type"
        quietly copy "in.$type" "out.$type"
        matches "$(ffprobe -v error -show_chapters "out.$type")" title=Opening
    done
    warns 'in.m4a: its chapters are left out' copy in.m4a out.flac
    [[ -z $MP3 ]] || warns 'out.flac: the chapters are left out' copy in.mp3 out.flac
}

test_a_cue_sheet_is_kept_or_named() {
    make_input plain.flac 16000 1 8000 "$FLAC16"
    # A block of 432 bytes: a catalogue number, and one track, which is the lead-out at frame 8000.
    {
        printf '\5\0\1\260%s' 1234567890123
        head -c 382 /dev/zero
        printf '\1\0\0\0\0\0\0\37\100\377'
        head -c 27 /dev/zero
    } >sheet
    cat <(head -c 42 plain.flac) sheet <(tail -c +43 plain.flac) >in.flac
    quietly copy in.flac out.flac
    cmp --bytes 436 --ignore-initial 42:0 out.flac sheet
    same plain.flac out.flac
    warns 'out.aiff: the cue sheet is left out' copy in.flac out.aiff
}

test_no_room_for_the_cover_is_a_failure() {
    make_input in.flac 16000 1 8000 "$FLAC16"
    mutagen write 200000 in.flac
    ulimit -f 100
    refuses 1 'out.flac: File too large' copy in.flac out.flac
}

run_tests
