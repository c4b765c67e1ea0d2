#!/usr/bin/env bash
# Times riskpipe beside QuantLib, the papers and 1.0.0, checks that the answers agree, and writes benchmarks/results.json.
#   benchmarks/run.sh [--quick] [FAMILY...]    a family is a part of a class name in Comparisons, such as quantlib or kernel
# To add rows, put a class with the interface IComparisons into Comparisons.
# It needs the .NET SDK, g++ and micromamba. QUANTLIB_PREFIX names a QuantLib 1.41 that is already installed.
set -euo pipefail
cd "$(dirname "$0")"

peer=$PWD/.peer
prefix=${QUANTLIB_PREFIX:-$peer/quantlib}

need() { command -v "$1" >/dev/null || { echo "benchmarks/run.sh needs $1 $2." >&2; exit 2; }; }
need dotnet "to build riskpipe"

if [[ ! $peer/speed -nt QuantLib/speed.cpp ]]; then
  need g++ "to build its peer"
  mkdir -p "$peer"
  if [[ ! -d $prefix/include/ql ]]; then
    need micromamba "to install QuantLib 1.41 from conda-forge, or else QUANTLIB_PREFIX"
    micromamba create -y -q -p "$prefix" -c conda-forge quantlib=1.41 libboost-headers
  fi
  grep -q '#define QL_VERSION "1.41"' "$prefix/include/ql/version.hpp" || { echo "$prefix is not QuantLib 1.41." >&2; exit 2; }
  g++ -O2 -std=c++17 QuantLib/speed.cpp -o "$peer/speed" -isystem "$prefix/include" \
    -L"$prefix/lib" -Wl,-rpath,"$prefix/lib" -lQuantLib
fi

# Release 1.0.0 is the baseline of the families "release" and "import".
released=$peer/riskpipe-1.0.0
if [[ ! -f $released/riskpipe.dll ]]; then
  source=$(mktemp -d)
  git -C .. archive e5e9b20083877cfed81f728c34f34d799b94e4e2 | tar -x -C "$source"
  dotnet build "$source/src/Host" -c Release -p:RunAnalyzers=false -o "$released" -v q --nologo
  rm -rf "$source"
fi
export RISKPIPE_RELEASED=$released/riskpipe.dll

dotnet build Comparisons -c Release -p:RunAnalyzers=false -v q --nologo
QUANTLIB_PEER=$peer/speed RESULTS_FILE=$PWD/results.json exec dotnet run --project Comparisons -c Release --no-build -- "$@"
