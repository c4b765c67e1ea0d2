#!/usr/bin/env bash
# Runs what docker-compose.yml runs, without Docker: PostgreSQL, RabbitMQ and one process for each role, all on loopback.
# Any local user may log in to these servers, so this is for a machine of your own.
# Usage: infra/local-stack.sh up|down
# State and logs are in RISKPIPE_STACK (default .stack), and outlast `down`. Ports count from RISKPIPE_PORT (default 5080).
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
stack=${RISKPIPE_STACK:-$root/.stack} port=${RISKPIPE_PORT:-5080}
roles=(reporting ingestion calibration valuation)
postgres_port=$((port + 10)) rabbitmq_port=$((port + 11))

# The id of a role's process, if that is still running.
pid_of() {
  local pid
  pid=$(cat "$stack/$1.pid" 2>/dev/null) && [[ $(ps -ww -o args= -p "$pid") == *"$stack/bin/riskpipe.dll"* ]] && echo "$pid"
}

await_role() {
  until curl -fs -o /dev/null "http://127.0.0.1:$2/health/ready"; do
    pid_of "$1" >/dev/null || { cat "$stack/$1.log" >&2; return 1; }
    sleep 0.2
  done
}

up() {
  down
  trap down EXIT
  dotnet publish "$root/src/Host" -c Release -o "$stack/bin" -v quiet >&2
  for server in postgres rabbitmq; do "$root/infra/server.sh" $server install; done
  "$root/infra/server.sh" postgres start "$stack/postgres" $postgres_port
  "$root/infra/server.sh" rabbitmq start "$stack/rabbitmq" $rabbitmq_port
  cat >"$stack/env" <<END
export ConnectionStrings__Postgres='Host=127.0.0.1;Port=$postgres_port;Username=risk;Database=risk'
export ConnectionStrings__RabbitMq='amqp://guest:guest@127.0.0.1:$rabbitmq_port/'
END
  source "$stack/env"
  for i in "${!roles[@]}"; do
    dotnet "$stack/bin/riskpipe.dll" serve --roles "${roles[i]}" --urls "http://127.0.0.1:$((port + i))" --drop "$stack/drop" \
      </dev/null &>>"$stack/${roles[i]}.log" &
    echo $! >"$stack/${roles[i]}.pid"
  done
  for i in "${!roles[@]}"; do await_role "${roles[i]}" $((port + i)); done
  trap - EXIT
  echo "Results:  http://127.0.0.1:$port/"
  echo "Inputs:   http://127.0.0.1:$((port + 1))/api/v1/quotes, or files in $stack/drop"
  echo "Commands: source $stack/env, then $stack/bin/riskpipe"
}

down() {
  local role pid
  for role in "${roles[@]}"; do
    if pid=$(pid_of "$role"); then kill "$pid"; fi
  done
  for role in "${roles[@]}"; do
    while pid_of "$role" >/dev/null; do sleep 0.1; done
  done
  "$root/infra/server.sh" rabbitmq stop "$stack/rabbitmq"
  "$root/infra/server.sh" postgres stop "$stack/postgres"
}

case ${1:-} in
  up | down)
    mkdir -p "$stack"
    stack=$(cd "$stack" && pwd)
    "$1"
    ;;
  *) echo "Usage: $0 up|down" >&2; exit 2 ;;
esac
