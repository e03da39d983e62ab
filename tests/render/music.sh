#!/usr/bin/env bash
# What the renderer does with the music meter. A stand-in for the denoiser makes the readings up.
source "$(dirname "$0")/common.sh"

# Away from its own bundle, the renderer looks for the denoiser on the LV2 path.
render() { LV2_PATH=$FIXTURE_LV2_PATH/../meters watch "$HOME/bin/kalm-render" "$@"; }

# Loud from 0 to 3 s and from 12 to 16 s, and 40 dB lower in between.
make_episode() {
    install -D "$RENDER" "$HOME/bin/kalm-render"
    make_input opening.wav 8000 1 24000 "$WAV_FLOAT"
    make_input talk.wav 8000 1 72000 "$WAV_FLOAT"
    make_input ending.wav 8000 1 32000 "$WAV_FLOAT"
    probe mix 0.01 talk.wav 0 talk.wav quiet.wav
    for part in opening ending; do
        probe mix 1 $part.wav 0 $part.wav $part.wav
    done
    cat opening.wav quiet.wav ending.wav >joined.wav
    render -q --music keep joined.wav in.wav
}

test_music_on_its_own_is_kept_and_its_times_are_given() {
    make_episode
    says 0 '^out.wav: kept music: 0:00.0 to 0:03\.[0-3], 0:1[12]\.[089] to 0:16.0$' \
        render --json --residual removed.wav in.wav out.wav >record.json
    matches "$(<record.json)" \
        '"music":\[\{"start_s":0.000,"end_s":3\.[0-9]+\},\{"start_s":1[12]\.[0-9]+,"end_s":16.000\}\]'
    holds "$(probe level removed.wav 0 3) < -200 && $(probe level removed.wav 12.1 16) < -200"
    near "$(probe level out.wav 4 11)" "$(probe level in.wav 4 11) - 60" 0.1
    render -q - - < <(cat in.wav) | cat >piped.wav
    same out.wav piped.wav
}

test_it_can_be_removed_or_left_to_the_plugin() {
    make_episode
    for option in --music=remove --as-live; do
        says 0 'removed steady tones: 220' render -f --json $option in.wav out.wav >record.json
        lacks "$(<record.json)" music
        near "$(probe level out.wav 0 3)" "$(probe level in.wav 0 3) - 60" 0.1
    done
    render -qf --music keep in.wav out.wav
    near "$(probe level out.wav 4 11)" "$(probe level quiet.wav 1 8)" 0.1
}

# shellcheck disable=SC2094 # The input waits for the output on purpose.
test_a_pipe_gives_sound_before_it_has_ended() {
    make_episode
    {
        head -c 900000 in.wav
        for _ in {1..1200}; do
            [[ -s heard.wav ]] || sleep 0.05
        done
        cp heard.wav early.wav
    } | render -q - - 2>/dev/null | tail -c +100000 >heard.wav
    [[ -s early.wav ]]
}

run_tests
