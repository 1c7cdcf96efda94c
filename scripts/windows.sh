#!/usr/bin/env bash
# Builds the Windows wheel and archive on Linux, and tests the archive's program under Wine.
#
# Usage: scripts/windows.sh [INPUT...]   compares it with the Linux program, on the sample and on each INPUT
#        scripts/windows.sh test [ARGUMENT...]   runs `cargo test` under Wine instead
#
# It needs Debian's gcc-mingw-w64-x86-64-win32, wine and wine64, and the packages of packaging/requirements.txt.
# Where rustup cannot add the target, set RUST_LIBRARY to the `library` folder of rust-src, of rustc's version.
set -euo pipefail
project=$(cd "$(dirname "$0")/.." && pwd)
work=$project/target/windows
target=x86_64-pc-windows-gnu
cargo_options=()
export WINEPREFIX=$work/prefix WINEDEBUG=-all

build_standard_library() {
  export RUSTC_BOOTSTRAP=1 __CARGO_TESTS_ONLY_SRC_ROOT=$RUST_LIBRARY
  export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUSTFLAGS="-L native=$work"
  cargo_options=("-Zbuild-std=std,panic_unwind")
  # Cargo builds all of the library but these two objects, which rustup would have brought.
  for name in rsbegin rsend; do
    rustc --target $target --emit=obj -o "$work/$name.o" "$RUST_LIBRARY/rtstartup/$name.rs"
  done
}

# Rust's library takes its random numbers from a DLL that Wine 8 lacks.
prepare_wine() {
  local library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
  if [ -e "$library" ]; then return; fi
  wineboot --init >"$work/wineboot.log" 2>&1
  if [ -e "$library" ]; then return; fi
  x86_64-w64-mingw32-gcc -shared -o "$library" -x c - -ladvapi32 <<'END'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *bytes, SIZE_T count) { return RtlGenRandom(bytes, count); }
END
}

mkdir -p "$work"
if [ -n "${RUST_LIBRARY:-}" ]; then build_standard_library; else rustup target add $target; fi
prepare_wine
# A server that a test's program had started would hold that test's pipes open.
wineserver --persistent=60 >/dev/null 2>&1 || true
wineboot >"$work/wineboot.log" 2>&1

if [ "${1:-}" = test ]; then
  shift
  cd "$project"
  CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine cargo test --locked --target $target "${cargo_options[@]}" "$@"
  exit
fi

rm -rf "$work/dist"
python3 "$project/scripts/release.py" $target "$work/dist" --profile "${PROFILE:-dev}" --runner wine "${cargo_options[@]}"
cargo build --locked --manifest-path "$project/Cargo.toml"
python3 -B "$project/tests/install/check_windows.py" "$work"/dist/*.zip "$project/target/debug/el_eiffel" "$project/sample" "$@"
