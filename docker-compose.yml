# PostgreSQL, RabbitMQ and the four roles. The three secrets come from the environment or from .env: see docs/operations.md.
name: riskpipe

x-role: &role
  image: riskpipe
  # The reporting role builds the image that all four run.
  pull_policy: never
  restart: unless-stopped
  # Longer than the 20 s in which a role finishes what is under way.
  stop_grace_period: 30s
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    postgres: { condition: service_healthy }
    rabbitmq: { condition: service_healthy }
  environment:
    ConnectionStrings__Postgres: Host=postgres;Database=risk;Username=risk;Password=${POSTGRES_PASSWORD:?set it in .env}
    ConnectionStrings__RabbitMq: amqp://risk:${RABBITMQ_PASSWORD:?set it in .env}@rabbitmq:5672/
    Api__Key: ${API_KEY:?set it in .env}
    Api__ReadKey: ${API_READ_KEY:-}
    Close__Cron: ${CLOSE_CRON:-0 30 22 ? * MON-FRI}
    Close__TimeZone: ${CLOSE_TIME_ZONE:-UTC}
    Close__Calendar: ${CLOSE_CALENDAR:-}

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_DB: risk
      POSTGRES_USER: risk
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    ports: ["127.0.0.1:5090:5432"]
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, risk]
      interval: 5s
      retries: 12

  rabbitmq:
    image: rabbitmq:4.2
    restart: unless-stopped
    # A node finds its stored queues by its host name.
    hostname: rabbitmq
    environment:
      RABBITMQ_DEFAULT_USER: risk
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD:?set it in .env}
    ports: ["127.0.0.1:5091:5672"]
    volumes: ["rabbitmq:/var/lib/rabbitmq"]
    healthcheck:
      # As the server's user: run as root before the node has started, it would leave a cookie that the node cannot read.
      test: [CMD, gosu, rabbitmq, rabbitmq-diagnostics, -q, check_port_connectivity]
      interval: 15s
      timeout: 10s
      start_period: 60s

  reporting:
    <<: *role
    build:
      context: .
      dockerfile: infra/Dockerfile
    command: [serve, --roles, reporting]
    ports: ["127.0.0.1:5080:5080"]

  ingestion:
    <<: *role
    command: [serve, --roles, ingestion, --drop, /data/drop]
    ports: ["127.0.0.1:5081:5080"]
    volumes: ["drop:/data/drop"]

  calibration:
    <<: *role
    command: [serve, --roles, calibration]

  valuation:
    <<: *role
    command: [serve, --roles, valuation]

  # docker compose --profile grafana up -d. Its passwords are checked here, so that the rest starts without them.
  grafana-login:
    image: postgres:17
    profiles: [grafana]
    depends_on:
      reporting: { condition: service_healthy }
    environment:
      PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
      READER_PASSWORD: ${READER_PASSWORD:-}
      GRAFANA_PASSWORD: ${GRAFANA_PASSWORD:-}
    volumes: ["./infra/grafana/login.sql:/login.sql:ro"]
    entrypoint: [sh, -c]
    command:
      - ': "$${READER_PASSWORD:?set it in .env}" "$${GRAFANA_PASSWORD:?set it in .env}";
        psql -h postgres -U risk -v ON_ERROR_STOP=1 -f /login.sql'

  grafana:
    image: grafana/grafana:12.1.0
    profiles: [grafana]
    restart: unless-stopped
    depends_on:
      grafana-login: { condition: service_completed_successfully }
    environment:
      READER_PASSWORD: ${READER_PASSWORD:-}
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:-}
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
      GF_ANALYTICS_CHECK_FOR_PLUGIN_UPDATES: "false"
    ports: ["127.0.0.1:5092:3000"]
    volumes:
      - ./infra/grafana/provisioning:/etc/grafana/provisioning:ro
      - ./infra/grafana/dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana

volumes:
  grafana:
  postgres:
  rabbitmq:
  drop:
