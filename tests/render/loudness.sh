#!/usr/bin/env bash
# --loudness, as ffmpeg's own meter sees it.
source "$(dirname "$0")/common.sh"

need_ffmpeg

# Usage: meets FILE LUFS
meets() {
    read -r lufs peak < <(loudness_of "$1")
    near "$lufs" "$2" 0.5
    holds "$peak <= -1"
}

field() { sed -E "s/.*\"$1\":([^,]*),.*/\1/" record.json; }

test_the_target_is_met_and_reported() {
    probe speech 1 clean.wav noisy.wav noise.wav
    read -r before _ < <(loudness_of noisy.wav)
    for target in -35 -23 -12; do
        says 0 '^out.wav: -2[0-9.]+ LUFS before, -[0-9.]+ LUFS after, true peak -[0-9.]+ dBTP' \
            render -f --json --loudness $target --format pcm16 noisy.wav out.wav >record.json
        meets out.wav $target
        equal "$(frames_of out.wav)" 64000
        near "$(field loudness_before_lufs)" "$before" 0.2
        near "$(field loudness_after_lufs)" "$lufs" 0.2
        near "$(field true_peak_dbtp)" "$peak" 0.3
    done
    quietly render -q --loudness -12 --format pcm16 - - < <(cat noisy.wav) >piped.wav
    same out.wav piped.wav
}

test_a_loud_target_at_a_low_rate_keeps_its_true_peaks() {
    probe speech 1 clean.wav noisy.wav noise.wav
    convert -i clean.wav -af treble=12,aresample=8000:cutoff=0.99 -c:a pcm_f32le in.wav
    quietly render -q --loudness -11 in.wav out.wav
    meets out.wav -11
}

test_it_holds_after_a_lossy_codec() {
    probe speech 1 clean.wav noisy.wav noise.wav
    for type in m4a opus ${MP3:+mp3}; do
        quietly render -q --loudness -14 --bitrate 32 noisy.wav "out.$type"
        meets "out.$type" -14
    done
}

test_true_peaks_have_a_ceiling_with_and_without_a_loudness() {
    probe speech 1 clean.wav noisy.wav noise.wav
    for type in wav m4a; do
        quietly render -q --loudness -20 --true-peak -6 noisy.wav out.$type
        meets out.$type -20
        holds "$peak <= -6 && $peak > -8"
    done
    quietly render -q --set reduction=0 --true-peak -12 noisy.wav capped.wav
    read -r _ peak < <(loudness_of capped.wav)
    holds "$peak <= -12 && $peak > -13"
    near "$(probe level capped.wav 0 0.9)" "$(probe level noisy.wav 0 0.9)" 0.01
}

# BS.1770 weights only the side pair more. ffmpeg's meter does not know that.
test_the_back_pair_of_7_1_counts_as_the_front_does() {
    probe speech 1 clean.wav noisy.wav noise.wav
    local place heard=()
    for place in FL BL SL; do
        convert -i noisy.wav -ss 1 -t 1 -af "pan=7.1|$place=c0" in.flac
        render -qf --json --as-live --true-peak 0 --set reduction=0 in.flac out.flac >record.json
        heard+=("$(field loudness_before_lufs)")
    done
    near "${heard[1]}" "${heard[0]}" 0.1
    near "${heard[2]}" "${heard[0]} + 1.5" 0.15
}

test_surround_channels_have_their_weights() {
    probe speech 1 clean.wav noisy.wav noise.wav
    convert -i noisy.wav -ss 1 -t 2 -af 'pan=7.1|SR=c0|LFE=2*c0' in.flac
    quietly render -q --loudness -20 --set reduction=0 in.flac out.flac
    meets out.flac -20
}

test_silence_and_noise_are_not_raised() {
    probe speech 1 clean.wav noisy.wav noise.wav
    probe mix 0 noisy.wav 0 noisy.wav silence.wav
    convert -f lavfi -i anoisesrc=d=4:c=brown:r=16000:a=0.1:seed=1 \
        -f lavfi -i 'sine=440:d=4:r=16000' -map 0 rumble.wav -map 1 tone.wav
    for name in silence noise rumble tone; do
        for reduction in 0 30; do
            render -f --set reduction=$reduction $name.wav plain.wav
            warns 'out.wav: no speech was found' \
                render -q -f --set reduction=$reduction --loudness -12 $name.wav out.wav
            same plain.wav out.wav
        done
    done
}

run_tests
