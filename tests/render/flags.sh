#!/usr/bin/env bash
# The flags are a promise: none of these may go, or change what it takes. New ones join the list.
source "$(dirname "$0")/common.sh"

released=(
    --as-live --bitrate=128k --block=64 --force --format=wav:pcm16 --help --jobs=2 --json
    --keep-container --learn=0:1.5 --list-controls --list-presets --loudness=-16 --method=fir
    --music=keep
    --noise=n.wav --output-dir=d --plot=p.png --plugin=urn:kalm:classic --preset=car --quiet
    --reference=c.wav --residual=r.wav --save-preset=p.ttl --set=reduction=1 --tracks=2
    --true-peak=-3 --version
)

test_every_released_flag_is_accepted_in_both_spellings() {
    for flag in "${released[@]}"; do
        quietly render "$flag" --version >/dev/null
        [[ $flag != *=* ]] || quietly render "${flag%%=*}" "${flag#*=}" --version >/dev/null
    done
    quietly render -f -h -j 2 -j2 -o d -q >/dev/null
    for format in wav rf64 w64 aiff caf au flac ogg opus mp3 mp4 mov m4a mkv mka webm \
        pcm{8,16,24,32} float double {a,u}law; do
        quietly render --format "$format" --version >/dev/null
    done
}

test_letters_may_share_a_dash() {
    make_input in.wav
    echo old >out.wav
    quietly render -qf --true-peak -3 in.wav out.wav
    quietly render -fqj2 -o one in.wav
    quietly render -qo two in.wav
    equal "$(frames_of out.wav) $(files_in one) $(files_in two)" '6000 in.wav in.wav'
}

test_the_list_is_whole_and_documented() {
    known=$(render --no-such-flag 2>&1 | sed 's/.*the options are //; s/,//g' || true)
    equal "$known" "${released[*]%%=*}"
    render --help >help.txt
    sed 's/\\-/-/g' "$SOURCE_DIR/render/kalm-render.1.in" >man.txt
    for flag in $known; do
        for manual in help.txt man.txt "$SOURCE_DIR/docs/renderer.md"; do
            grep -q -w -e "$flag" "$manual" || fail "$manual lacks $flag"
        done
    done
}

test_mistakes_say_what_is_allowed() {
    refuses 2 "no option '--forc' .*--force" render --forc a b
    refuses 2 'expected INPUT OUTPUT' render
    refuses 2 'got 3 names.*-o DIR' render a b c
    refuses 2 '--preset: needs a value' render a b --preset
    refuses 2 "--preset: needs its NAME before '--force'" render --preset --force a b
    refuses 2 '--force: takes no value' render --force=no a b
    for value in 0 65537 -1 1.5 12,5 1e3 64k 99999999999999999999; do
        refuses 2 '--block: takes a whole number from 1 to 65536' render --block $value a b
    done
    refuses 2 '--jobs: .* 1 to 1024' render -j0 -o d a
    refuses 2 '--learn: .*with a point' render --learn 0:1,5 a b
    for value in 1 2:1 -1:1 : 1:inf 0:1:2; do
        refuses 2 '--learn: .*START.*END' render --learn $value a b
    done
    for value in 0 128000 1.5 k 64kb; do
        refuses 2 '--bitrate: takes 1 to 6144 kilobits' render --bitrate $value a b
    done
    for value in 16 -4 -51 -16,5 -16LUFS nan; do
        refuses 2 '--loudness: takes -50 to -5 LUFS' render --loudness $value a b
    done
    for value in 1 -21 -1,5 nan; do
        refuses 2 '--true-peak: takes -20 to 0 dBTP' render --true-peak $value a b
    done
    refuses 2 '--music: takes auto, keep or remove' render --music yes a b
    refuses 2 '--music keep needs' render --music keep --method fir a b
    refuses 2 "no option '-qx'" render -qx a b
    for value in 0 65 '1,' ,1 1-2 all; do
        refuses 2 '--tracks: takes audio tracks from 1 to 64' render --tracks $value a b
    done
    refuses 2 '--set: takes SYMBOL=VALUE' render --set reduction a b
    refuses 2 '--format: .*flac.*pcm24' render --format wma a b
    refuses 2 'must end in .png' render --plot p.svg a b
    refuses 2 'choose one' render --learn 0:1 --noise n a b
    refuses 2 'not with -o' render --plot p.png -o d a
    refuses 2 'only one input' render --noise - - b
    refuses 2 '--method belongs to' render --method fir --plugin urn:kalm:mono a b
}

run_tests
