# shellcheck shell=bash
# Sourced by the scripts that cross-build for Windows: builds the libraries, and runs wine.
# KALM_WINDOWS_LIBRARIES overrides the folder in which the libraries are kept.
# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

libraries=${KALM_WINDOWS_LIBRARIES:-${XDG_CACHE_HOME:-$HOME/.cache}/kalm/windows-2}
toolchain=$root/cmake/ToolchainWindows.cmake
windows_packages=(g++-mingw-w64-x86-64-win32 wine wine64 xz-utils)

# Unpacks the upstream part of Debian's source packages. Private lists of sources leave the
# machine's own configuration as it is.
unpack_sources() {
    local folder=$1 list package
    local apt=(apt-get -qq -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$folder/apt"
        -o Dir::State::Lists="$folder/lists" -o Dir::Cache="$folder/cache"
        -o APT::Sandbox::User="$(id -un)")
    mkdir -p "$folder"/{apt,lists/partial,cache}
    for list in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
        [[ ! -f $list ]] ||
            sed -E 's/^deb /deb-src /; s/^Types:.*/Types: deb-src/' "$list" >"$folder/apt/${list##*/}"
    done
    "${apt[@]}" update || say "apt-get update failed; trying the lists that arrived"
    for package in "${@:2}"; do
        (cd "$folder" && quietly "${apt[@]}" source --download-only --tar-only "$package")
        mkdir "$folder/$package"
        tar -xf "$folder/$package"_*.orig.tar.*z -C "$folder/$package" --strip-components=1
    done
}

# SSE2 alone, as GCC cannot align the stack for AVX on Windows. FFTW's generated code is scheduled
# already, and gains little beyond -O1.
build_fftw3() {
    quietly cmake -B build --toolchain "$toolchain" -DCMAKE_INSTALL_PREFIX="$libraries" \
        -DCMAKE_C_FLAGS_RELEASE="-O1 -DWITH_OUR_MALLOC" -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTS=OFF \
        -DENABLE_FLOAT=ON -DENABLE_SSE2=ON -DDISABLE_FORTRAN=ON
    quietly cmake --build build --parallel "$jobs" --target install
}

# Usage: build_with_autotools SUBFOLDER [CONFIGURE_OPTION...]
build_with_autotools() {
    quietly ./configure --host=x86_64-w64-mingw32 --prefix="$libraries" --disable-shared \
        --disable-dependency-tracking CFLAGS="-O1 -DCAIRO_WIN32_STATIC_BUILD" "${@:2}"
    quietly make -j "$jobs" -C "$1" install
}

build_pixman() {
    build_with_autotools pixman --disable-{mmx,ssse3,openmp,gtk,libpng}
    quietly make install-pkgconfigDATA
    install -D -m 644 COPYING "$libraries/licences/pixman.txt"
}

build_cairo() {
    build_with_autotools src --disable-{xlib,xcb,png,script,ft,fc,ps,pdf,svg,gobject,pthread} \
        --disable-{trace,interpreter,symbol-lookup}
    cat COPYING COPYING-LGPL-2.1 >"$libraries/licences/cairo.txt"
}

# Also shows them to pkg-config. cairo's licence is copied last, and so marks the libraries as built.
build_windows_libraries() {
    local scratch=$libraries/scratch package
    export PKG_CONFIG_LIBDIR=$libraries/lib/pkgconfig PKG_CONFIG_PATH=
    [[ ! -f $libraries/licences/cairo.txt ]] || return 0
    rm -rf "$scratch"
    unpack_sources "$scratch" fftw3 pixman cairo
    (cd "$scratch" && printf '%s\n' *.orig.tar.*z) >"$libraries/archives.txt"
    for package in fftw3 pixman cairo; do
        say "building $package for Windows in $libraries"
        (cd "$scratch/$package" && "build_$package")
    done
    rm -rf "$scratch"
}

# Installs what is missing, and sets up the environment of a Windows build in $build_dir. The build
# runs a program of its own, in a wine folder that is the build's alone. One wine server is kept
# until this shell ends.
prepare_for_windows() {
    install_build_packages "${windows_packages[@]}"
    local lv2_pc
    lv2_pc=$(pkg-config --variable=pcfiledir lv2)/lv2.pc
    build_windows_libraries

    # LV2 is headers alone, but Linux's own must not come along with them.
    ln -sfn "$(pkg-config --variable=includedir "$lv2_pc")/lv2" "$libraries/include/lv2"
    sed "s|^includedir=.*|includedir=$libraries/include|" "$lv2_pc" >"$PKG_CONFIG_LIBDIR/lv2.pc"

    cp /usr/share/doc/lv2-dev/copyright "$libraries/licences/LV2.txt"
    cp /usr/share/doc/mingw-w64-common/copyright "$libraries/licences/mingw-w64.txt"

    mkdir -p "$build_dir/wine"
    export WINEPREFIX=$build_dir/wine WINEDEBUG=-all
    export WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe,winedbg.exe="
    unset DISPLAY
    trap 'wineserver --kill' EXIT
    wineserver --persistent
    wine wineboot --init &>"$build_dir/wine/boot.log" || fail "wine does not start; see $build_dir/wine"
}

# Usage: configure_for_windows [CMAKE_OPTION...]
configure_for_windows() {
    configure --toolchain "$toolchain" -DKALM_LICENCES_DIR="$libraries/licences" "$@"
}
