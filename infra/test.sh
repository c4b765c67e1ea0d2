#!/usr/bin/env bash
# Builds with the analyzers and runs the tests. The system tests need PostgreSQL and RabbitMQ: they use containers where
# there is a Docker engine, and otherwise private servers, whose programs are installed here if they are missing.
# So is Chromium, for the tests of the dashboard.
# Without arguments it leaves out the long simulations and whole books, which `--filter Category=Slow` runs.
# Arguments go to `dotnet test`, as in: infra/test.sh --filter Category=Reference
set -euo pipefail
cd "$(dirname "$0")/.."
export DOTNET_CLI_UI_LANGUAGE=en
# A sixth of the run is spent compiling at run time, in many short processes, and both of these slow that.
export DOTNET_TieredPGO=0 DOTNET_EnableWriteXorExecute=0
# Idle threads that spin would take the cores from the other processes' tests.
export DOTNET_ThreadPool_UnfairSemaphoreSpinLimit=0

install() {
  if ! docker info &>/dev/null; then
    infra/server.sh postgres install
    infra/server.sh rabbitmq install
  fi
  infra/browser.sh >/dev/null
}

# The build goes to the background, so that an installer can still ask for a password.
dotnet build -c Release --tl:off &
install
wait $!

log=$(mktemp)
trap 'rm -f "$log"' EXIT
status=0
# Several projects wait on servers or run one test at a time, so more of them run at once than a small machine has cores.
dotnet test -c Release --no-build --tl:off -maxcpucount:4 --blame-hang-timeout 5m --blame-hang-dump-type none \
  "${@:---filter=Category!=Slow}" | tee "$log" || status=1

# Vector code must also be right on narrower processors, and on those with no vector instructions.
if (($# == 0)); then
  for narrower in DOTNET_EnableAVX512=0 DOTNET_EnableHWIntrinsic=0; do
    dotnet test tests/Quant.Tests -c Release --no-build --tl:off --filter Category=Kernel -e "$narrower" | tee -a "$log" || status=1
  done
fi

# The sum of one column of the projects' closing lines.
count() { sed -nE "s/^[A-Za-z]+! +- .*$1: +([0-9]+),.*/\1/p" "$log" | awk '{ sum += $1 } END { print sum + 0 }'; }

skipped=$(count Skipped) passed=$(count Passed)
((skipped == 0)) || echo "$skipped skipped: reference cases without a recomputed value, or tests whose market data is absent"
((passed > 0)) || status=1
echo "$passed passed, $(count Failed) failed"
exit $status
