# shellcheck shell=bash
# Sourced by .ci/run. A stage NAME is the function stage_NAME. It may leave its downloads and its
# build to a function ahead_NAME, which runs no test and can be called twice.
source "$(dirname "${BASH_SOURCE[0]}")/../scripts/windows-setup.sh"

# shellcheck disable=SC2034 # .ci/run reads it.
stages=(setup lint test debian13 ffmpeg address threads shared-fftw arm64 windows python web
    no-avx deb clone)

# Each build lies right below the sources, as a user's does, so that ccache sees the same commands.
ci_dir=$root/build-ci
export CMAKE_GENERATOR=Ninja CMAKE_C_COMPILER_LAUNCHER=ccache CMAKE_CXX_COMPILER_LAUNCHER=ccache
export CCACHE_BASEDIR=$root CCACHE_NOHASHDIR=1
export PATH=$root/.venv/bin:$PATH OMP_NUM_THREADS=1 UBSAN_OPTIONS=print_stacktrace=1
# Instrumented code is slow to compile at -O3.
sanitized_options=(-DCMAKE_C_FLAGS_RELEASE=-O2 -DCMAKE_CXX_FLAGS_RELEASE=-O1)

# Usage: check_nothing_left_out BUILD_FOLDER
check_nothing_left_out() {
    [[ ! -s $1/left-out.txt ]] || fail "CI builds every part, but: $(<"$1/left-out.txt")"
}

# Usage: configure_strictly NAME [CMAKE_OPTION...]
configure_strictly() {
    build_dir=$ci_dir-$1
    configure -DKALM_WERROR=ON -DPython3_EXECUTABLE="$(command -v python3)" "${@:2}"
    check_nothing_left_out "$build_dir"
}

# Usage: check_nothing_skipped JUNIT_FILE
check_nothing_skipped() {
    grep -q '<testcase ' "$1" || fail "$1 reports no test"
    if grep -E '<testcase .*status="(notrun|disabled)"' "$1"; then
        fail "these tests were skipped, and CI skips nothing"
    fi
}

# Usage: skipping_nothing TEST_COMMAND [CTEST_OPTION...]
# Tests the build that was configured last.
skipping_nothing() {
    local report=$build_dir/results.xml costs=Testing/Temporary/CTestCostData.txt
    rm -f "$report"
    # From the release build's times, CTest knows to start the longest tests first.
    [[ -f $build_dir/$costs || ! -f $ci_dir-release/$costs ]] ||
        install -D -m 644 "$ci_dir-release/$costs" "$build_dir/$costs"
    KALM_BUILD_DIR=$build_dir "$@" --output-junit "$report" --timeout 900
    check_nothing_skipped "$report"
}

build_product() {
    configure_strictly release
    build "$@"
}

# Usage: scenario NAME [BUILD_FOLDER]
scenario() {
    python3 tests/support/scenario.py tests/packages/ci_only.py "$1" "${2:-$ci_dir-release}"
}

# Installs .ci/packages.txt, and the Python packages into .venv.
stage_setup() {
    local packages
    mapfile -t packages < <(sed 's/#.*//' .ci/packages.txt | xargs -n 1)
    install_build_packages "${packages[@]}" "${test_packages[@]}" "${windows_packages[@]}"
    # Seeing the system's packages saves downloading PyTorch where it is installed already.
    [[ -x .venv/bin/python3 ]] || python3 -m venv --system-site-packages --without-pip .venv
    .venv/bin/python3 -m pip --version &>/dev/null || .venv/bin/python3 -m ensurepip
    .venv/bin/python3 -m pip install --quiet --disable-pip-version-check \
        -r .ci/requirements.txt -r bench/requirements.txt -r train/requirements.txt
}

# Against the release build, which holds every generated header.
stage_lint() {
    build_product all
    KALM_BUILD_DIR=$build_dir scripts/lint
}

# The README's test command, with the real hosts.
stage_test() {
    configure_strictly release
    skipping_nothing scripts/test
}

debian13=$ci_dir-debian13

in_debian13() {
    as_root .ci/in-root "$debian13" "$@"
}

remove_debian13() {
    as_root rm -rf --one-file-system "$debian13" "$debian13.bare"
}

# debootstrap mounts /proc, so it too gets mounts of its own. The mark says that the root is unused.
ahead_debian13() {
    [[ ! -f $debian13.bare ]] || return 0
    remove_debian13
    quietly as_root unshare --mount debootstrap --variant=minbase trixie "$debian13"
    as_root install -d -o "$EUID" "$debian13/src" "$debian13/src/shared"
    # No service starts, and no time goes on syncing files that will be deleted.
    as_root install /dev/stdin "$debian13/usr/sbin/policy-rc.d" <<<$'#!/bin/sh\nexit 101'
    as_root install -m 644 /dev/stdin "$debian13/etc/dpkg/dpkg.cfg.d/ci" <<<force-unsafe-io
    touch "$debian13.bare"
}

# Both commands of the README, on the last commit in a bare Debian 13. It repeats the tests that
# meet the system: its compiler, libraries, ffmpeg, DPF and PipeWire. It leaves out those that only
# judge the sound at length, and those of hosts that scripts/test does not install.
stage_debian13() {
    local clone=$debian13/src/kalm
    local of_sound='plugin_(clicks|noise_colour|rates|soak|speech_survives|steady_noise|tracking)'
    local of_absent_hosts='ardour|gstreamer|jalv|pedalboard|editor_vst3|_web'
    ahead_debian13
    rm "$debian13.bare"
    trap remove_debian13 EXIT
    git clone --quiet "$root" "$clone"
    scenario first_command_on_debian13 "$clone"
    quietly in_debian13 apt-get install -y --no-install-recommends openbox pipewire-bin pipewire-jack \
        wireplumber
    in_debian13 scripts/test --output-junit results.xml --timeout 900 \
        --tests-regex '^(bindings|clap|dsp|editor|hosts|packages|plugin|render|vst)(_|$)' \
        --exclude-regex "$of_sound|$of_absent_hosts"
    check_nothing_skipped "$clone/build/results.xml"
    check_nothing_left_out "$clone/build"
}

ahead_ffmpeg() {
    local folder=$ci_dir-ffmpeg
    [[ ! -d $folder/only ]] || return 0
    has_program micromamba || fail "the newest ffmpeg comes from conda-forge, through micromamba"
    rm -rf "$folder"
    quietly micromamba create --yes --prefix "$folder" --channel conda-forge 'ffmpeg>=9'
    # Its other programs stay off the path.
    mkdir "$folder/only"
    ln -s ../bin/ff{mpeg,probe} "$folder/only"
}

# The renderer with the newest ffmpeg.
stage_ffmpeg() {
    ahead_ffmpeg
    build_product kalm-render render_probe render_fixture render_meters
    PATH=$ci_dir-ffmpeg/only:$PATH
    ffmpeg -version | sed -n 1p
    skipping_nothing run_ctest --label-regex ffmpeg
}

ahead_address() {
    configure_strictly address -DKALM_SANITIZE=address,undefined "${sanitized_options[@]}"
    build all
}

# The tests under AddressSanitizer and UBSan.
stage_address() {
    ahead_address
    skipping_nothing run_ctest --label-exclude unsanitized
}

threaded_tests=(--label-regex threads --label-exclude unsanitized)

# Builds those tests alone: kalm_add_test calls the program of NAME test_NAME.
ahead_threads() {
    local programs
    configure_strictly threads -DKALM_SANITIZE=thread -DKALM_VST=OFF "${sanitized_options[@]}"
    mapfile -t programs < <(run_ctest --show-only "${threaded_tests[@]}" 2>/dev/null |
        sed -n 's/^ *Test *#[0-9]*: /test_/p')
    build "${programs[@]}"
}

# The tests labelled `threads` under ThreadSanitizer.
stage_threads() {
    ahead_threads
    skipping_nothing run_ctest "${threaded_tests[@]}"
}

# With the shared FFTW, as on Arch and Fedora: threads, and a host that unloads Kalm.
stage_shared-fftw() {
    configure_strictly shared-fftw -DKALM_SHARED_FFTW=ON -DKALM_VST=OFF
    build test_plugin_unloading test_plugin_threads
    skipping_nothing run_ctest --tests-regex '^plugin_(unloading|threads|lv2_exports|ladspa_exports)$'
}

# Unpacks Debian's arm64 FFTW into a folder. Installing it instead would add an architecture to
# the whole machine, and upgrade its C library to match.
unpack_arm64_fftw() {
    local folder=$1
    local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
        -o Dir::State::Lists="$folder/lists" -o Dir::State::Status=/dev/null
        -o Dir::Cache="$folder/cache" -o APT::Sandbox::User="$(id -un)")
    [[ ! -d $folder/usr ]] || return 0
    mkdir -p "$folder/lists/partial" "$folder/cache"
    "${apt[@]}" update || say "apt-get update failed; trying the lists that arrived"
    (cd "$folder" && "${apt[@]}" download libfftw3-dev libfftw3-single3)
    for package in "$folder"/*.deb; do
        dpkg-deb --extract "$package" "$folder"
    done
}

ahead_arm64() {
    local fftw=$ci_dir-arm64-fftw
    unpack_arm64_fftw "$fftw"
    export PKG_CONFIG_SYSROOT_DIR=$fftw
    export PKG_CONFIG_PATH=$fftw/usr/lib/aarch64-linux-gnu/pkgconfig
    configure_strictly arm64 -DKALM_DSP_ONLY=ON --toolchain "$root/cmake/ToolchainArm64.cmake"
    build all
}

# Cross-builds the library with NEON, and tests it under qemu-user.
stage_arm64() {
    ahead_arm64
    skipping_nothing run_ctest --label-exclude 'native|slow'
}

ahead_windows() {
    build_windows_libraries
}

# Cross-builds the zip, and tests it under wine.
stage_windows() {
    build_product kalm_play kalm_editor_layout
    local linux_build=$build_dir
    build_dir=$ci_dir-windows
    prepare_for_windows
    configure_for_windows -DKALM_WERROR=ON -DPython3_EXECUTABLE="$(command -v python3)" \
        -DKALM_LINUX_BUILD_DIR="$linux_build"
    check_nothing_left_out "$build_dir"
    build all windows-zip
    skipping_nothing run_ctest --label-exclude slow
}

# Installs the Python package with pip, outside the checkout.
stage_python() {
    tests/bindings/pip-install.sh
}

ahead_web() {
    KALM_BUILD_DIR=$ci_dir-web bindings/web/build -DKALM_WERROR=ON
}

# The WebAssembly module and its page in Chromium, against the C library.
stage_web() {
    ahead_web
    build_product kalm_python
    KALM_WEB_DIR=$ci_dir-web tests/bindings/browser.sh "$build_dir"
}

# Every estimator and method of the release build, under qemu-user on a CPU without AVX.
stage_no-avx() {
    build_product kalm_bundle kalm-render
    scenario old_cpu
}

# Installs the Debian package on this machine, cleans a file with it, and removes it.
stage_deb() {
    build_product all
    scenario installed_deb
}

# Clones the last commit, runs the demo, follows docs/install.md, and cleans a file once the clone
# is deleted.
stage_clone() {
    # The scenario reads this system's installation folders from that configuration.
    configure_strictly release
    scenario fresh_clone
}
