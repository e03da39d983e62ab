#!/usr/bin/env bash
# Damage, lost frames and uneven time stamps: the sound comes out whole, or the file is refused.
source "$(dirname "$0")/common.sh"

need_ffmpeg

copy() { render -f --as-live --set reduction=0 "$@"; }

# Usage: stamp FILE SECONDS_LATE
# Gives in.wav's frames of 20 ms time stamps that are late by an expression of T.
stamp() { convert -i in.wav -af "asetnsamples=160,asetpts='PTS+($2)/TB'" -c:a pcm_s16le "$1"; }

# Usage: amr_frames COUNT HEADER BODY_BYTES
amr_frames() {
    local i
    for ((i = 0; i < $1; ++i)); do
        printf '%b' "$2"
        head -c "$3" /dev/zero
    done
}

test_jitter_leaves_no_holes_but_a_gap_is_filled() {
    make_input in.wav 8000 1 48000
    stamp jitter.mka '0.01+0.019*(random(0)-0.5)'
    quietly copy jitter.mka out.wav
    same in.wav out.wav
    stamp gap.mka '0.019*random(0)+0.5*gte(T,3)'
    quietly copy gap.mka out.wav
    near "$(frames_of out.wav)" 52000 160
    holds "$(probe level out.wav 3.01 3.47) < -200"
    stamp wild.mka '90000*gte(T,3)'
    refuses 1 'wild.mka: .*gaps of more than 24 hours' copy wild.mka new.wav
}

test_the_pauses_of_a_phone_memo_are_kept() {
    {
        printf '#!AMR\n'
        for count in 5 60 2; do
            amr_frames 1 '\x44' 5
            amr_frames $count '\x7c' 0
            amr_frames 6 '\x3c' 31
        done
        amr_frames 3 '\x7c' 0
    } >memo.amr
    quietly copy memo.amr out.wav
    equal "$(frames_of out.wav)" $((91 * 160))
}

test_damage_in_the_middle() {
    make_input in.wav 16000 1 96000
    convert -i in.wav in.flac -c:a flac in.mka
    for file in in.flac in.mka; do
        patch_bytes $file 40000 '\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0'
    done
    refuses 1 'in.flac: is damaged, and only [12]\..*ffmpeg -i FILE' copy in.flac out.wav
    for format in 0x200060 0x200064; do
        make_input in.ogg 16000 1 96000 $format
        patch_bytes in.ogg $(($(wc -c <in.ogg) / 2)) 'sixteen bad byte'
        refuses 1 'in.ogg: is damaged' copy in.ogg out.wav
    done
    warns 'in.mka: is damaged' copy in.mka out.wav
    near "$(frames_of out.wav)" 96000 16
}

test_flac_comes_out_whole_or_not_at_all_wherever_the_damage_lies() {
    probe speech 0.2 clean.wav noisy.wav noise.wav
    convert -i noisy.wav -sample_fmt s16 in.flac
    for offset in {20000..40000..1301}; do
        cp in.flac hit.flac
        patch_bytes hit.flac "$offset" 'sixteen bad byte'
        if copy hit.flac out.wav 2>message.txt; then
            equal "$offset $(frames_of out.wav)" "$offset 64000"
        fi
        matches "$(<message.txt)" damaged
    done
}

test_frames_that_an_mp3_has_lost_draw_a_warning() {
    [[ -n $MP3 ]] || return 0
    make_input in.wav 16000 1 48000
    convert -i in.wav -write_xing 0 -b:a 48k in.mp3
    dd if=/dev/zero of=in.mp3 bs=1000 seek=8 count=2 conv=notrunc status=none
    warns 'in.mp3: .*damaged' copy in.mp3 out.wav
}

test_a_container_that_was_cut_short_is_named() {
    make_input in.wav 16000 1 48000
    convert -i in.wav in.mka -movflags faststart in.m4a
    for file in in.mka in.m4a; do
        quietly copy $file out.wav
        head -c $(($(wc -c <$file) * 3 / 4)) $file >part
        warns 'part: was cut short' copy part out.wav
    done
}

run_tests
