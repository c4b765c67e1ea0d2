#!/usr/bin/env bash
# Runs a private PostgreSQL or RabbitMQ on loopback, with all of its state in one folder. Any local user may log in.
# Usage: infra/server.sh postgres|rabbitmq install|find|start|stop|kill [DIR PORT]
# RabbitMQ also takes the two ports after PORT. `kill` is kill -9, for the tests.
set -euo pipefail
server=${1:?name postgres or rabbitmq} action=${2:?name install, find, start, stop or kill} dir=${3:-} port=${4:-}

# Where `install` puts conda-forge's builds.
private=$(cd "$(dirname "$0")/.." && pwd)/.servers
PATH=$private/bin:$PATH

first_program() {
  for program in "$@"; do
    if [[ -x $program ]]; then echo "$program"; return; fi
  done
  echo "$server is not installed; run infra/server.sh $server install" >&2
  return 1
}

# conda-forge comes first: it needs no root, and Debian's packages also set up system services.
install_package() {
  ! "${server}_find" &>/dev/null || return 0
  echo "Installing $1" >&2
  local verb=create sudo=
  [[ ! -d $private/conda-meta ]] || verb=install
  [[ $EUID == 0 ]] || sudo=sudo
  if command -v micromamba >/dev/null && micromamba $verb -q -y -p "$private" --override-channels -c conda-forge "$1" >&2; then
    return
  elif command -v apt-get >/dev/null; then
    $sudo apt-get update -qq >&2
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$1" >&2
  else
    echo "There is neither micromamba nor apt-get; install $1, or start a Docker engine" >&2
    return 1
  fi
}

postgres_install() { install_package postgresql; }

rabbitmq_install() { install_package rabbitmq-server; }

until_gone() {
  while [[ $(ps -o stat= -p "$1" || true) =~ ^[^Z] ]]; do sleep 0.05; done
}

# The process in a pid file, if it is still the one that was started in this folder: ids are used again after a restart.
own_process() {
  local pid
  pid=$(head -n 1 "$1" 2>/dev/null) && [[ $pid =~ ^[0-9]+$ && $(ps -ww -o args= -p "$pid") == *"$2"* ]] && echo "$pid"
}

postgres_find() {
  first_program "$(readlink -f "$(command -v pg_ctl)" || true)" $(ls -d /usr/lib/postgresql/*/bin/pg_ctl 2>/dev/null | sort -rV)
}

# PostgreSQL refuses to run as root.
as_owner() {
  if [[ $EUID == 0 ]]; then (cd / && setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups "$@"); else "$@"; fi
}

postgres_start() {
  local pg_ctl
  pg_ctl=$(postgres_find)
  if [[ ! -f $dir/PG_VERSION ]]; then
    [[ $EUID != 0 ]] || chown nobody "$dir"
    as_owner "$(dirname "$pg_ctl")/initdb" -D "$dir" -U risk -A trust -E UTF8 --locale=C --no-sync >/dev/null
  fi
  as_owner "$pg_ctl" -D "$dir" -l "$dir/log" -s -w -o "-p $port -c listen_addresses=127.0.0.1 -c unix_socket_directories=''" start
}

postgres_stop() {
  ! own_process "$dir/postmaster.pid" "$dir" >/dev/null || as_owner "$(postgres_find)" -D "$dir" -m fast -s -w stop
}

postgres_kill() {
  local pid pids
  pid=$(own_process "$dir/postmaster.pid" "$dir")
  # Stopped first, so that it starts no new backend meanwhile.
  kill -STOP "$pid"
  pids="$pid $(pgrep -P "$pid")"
  kill -9 $pids 2>/dev/null || true
  for pid in $pids; do until_gone "$pid"; done
  rm "$dir/postmaster.pid"
}

# Debian's /usr/sbin/rabbitmq-server switches to the system's user and node.
rabbitmq_find() {
  local epmd
  epmd=$(command -v epmd || true)
  first_program "${epmd%/bin/epmd}/lib/rabbitmq/sbin/rabbitmq-server" /usr/lib/rabbitmq/bin/rabbitmq-server \
    "$(command -v rabbitmq-server || true)"
}

rabbitmq_start() {
  local program launcher
  program=$(rabbitmq_find)
  printf 'listeners.tcp.1 = 127.0.0.1:%s\ndistribution.listener.interface = 127.0.0.1\n' "$port" >"$dir/rabbitmq.conf"
  echo '[].' >"$dir/plugins"
  : >"$dir/env.conf"
  export HOME=$dir RABBITMQ_NODENAME=riskpipe$port@localhost RABBITMQ_CONFIG_FILE=$dir/rabbitmq.conf \
    RABBITMQ_CONF_ENV_FILE=$dir/env.conf RABBITMQ_ENABLED_PLUGINS_FILE=$dir/plugins RABBITMQ_MNESIA_BASE=$dir/data \
    RABBITMQ_LOG_BASE=$dir/log RABBITMQ_PID_FILE=$dir/beam.pid RABBITMQ_DIST_PORT=$((port + 1)) \
    ERL_EPMD_PORT=$((port + 2)) ERL_EPMD_ADDRESS=127.0.0.1
  # Without the +sbwt flags an idle broker spins.
  export RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS="-start_epmd false -kernel inet_dist_use_interface {127,0,0,1} \
    +sbwt none +sbwtdcpu none +sbwtdio none"
  epmd -address 127.0.0.1 -port "$ERL_EPMD_PORT" </dev/null &>/dev/null &
  echo $! >"$dir/epmd.pid"
  "$program" </dev/null &>"$dir/out.log" &
  launcher=$!
  until (: <"/dev/tcp/127.0.0.1/$port") 2>/dev/null; do
    kill -0 "$launcher" 2>/dev/null || { cat "$dir/out.log" >&2; rabbitmq_stop; return 1; }
    sleep 0.1
  done
}

rabbitmq_signal() {
  local pid program
  for program in beam epmd; do
    pid=$(own_process "$dir/$program.pid" "$program") || continue
    kill "-$1" "$pid" 2>/dev/null || true
    until_gone "$pid"
    rm -f "$dir/$program.pid"
  done
}

rabbitmq_stop() { rabbitmq_signal TERM; }

rabbitmq_kill() { rabbitmq_signal KILL; }

if [[ $action != find && $action != install ]]; then
  mkdir -p "${dir:?give a folder}"
  dir=$(cd "$dir" && pwd)
fi
"${server}_$action"
