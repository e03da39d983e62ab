# shellcheck shell=bash
# Sourced by the project's scripts: installs missing packages, and builds.
# KALM_BUILD_DIR and KALM_JOBS override the build folder and the number of parallel jobs.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build_dir=${KALM_BUILD_DIR:-$root/build}
jobs=${KALM_JOBS:-$(getconf _NPROCESSORS_ONLN)}
# shellcheck source=scripts/packages.sh
source "$(dirname "${BASH_SOURCE[0]}")/packages.sh"

say() {
    echo "kalm: $*" >&2
}

fail() {
    say "$@"
    exit 1
}

# Usage: install_build_packages [FURTHER_PACKAGE...]
install_build_packages() {
    install_missing build-essential cmake pkg-config libfftw3-dev lv2-dev liblilv-dev \
        libsndfile1-dev libmpg123-dev libebur128-dev libtag1-dev libogg-dev libglib2.0-dev \
        ladspa-sdk "$@"
    install_if_possible libcairo2-dev libx11-dev dpf-source patch
}

# Shows the end of a command's output, and only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || {
        tail -n 60 <<<"$output" >&2
        fail "this failed: $*"
    }
}

# Usage: configure [CMAKE_OPTION...]
configure() {
    quietly cmake -S "$root" -B "$build_dir" "$@"
}

# Usage: build [TARGET...]
build() {
    say "building in $build_dir"
    quietly cmake --build "$build_dir" --parallel "$jobs" --target "${@:-all}"
}

# Names the parts that CMake could not set up here, with the cure for each.
report_left_out() {
    [[ ! -f $build_dir/left-out.txt ]] || sed 's/^/kalm: /' "$build_dir/left-out.txt" >&2
}

# Usage: run_ctest [CTEST_OPTION...]
run_ctest() {
    (cd "$build_dir" && ctest --parallel "$jobs" --output-on-failure --no-tests=error "$@")
}
