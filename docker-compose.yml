# A production site, to stand behind a proxy that ends TLS. See docs/operations.md.
#   cp .env.example .env    (and fill it in)
#   docker compose up --detach --build --scale worker=2

x-service: &service
  restart: unless-stopped
  logging:
    driver: json-file
    options: {max-size: 20m, max-file: "5"}

x-parsegrade: &parsegrade
  <<: *service
  build: .
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 65s  # a task may take 60
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_started}
  environment:
    PARSEGRADE_URL: ${PARSEGRADE_URL:?Set it in .env}
    PARSEGRADE_SECRET_KEY: ${PARSEGRADE_SECRET_KEY:?Set it in .env}
    PARSEGRADE_DATABASE_URL: postgres://parsegrade@postgres/parsegrade
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    PARSEGRADE_BROKER_URL: redis://redis:6379/0
    PARSEGRADE_HEARTBEAT_FILE: /tmp/heartbeat
    PARSEGRADE_PROXIES: ${PARSEGRADE_PROXIES:-1}
    PARSEGRADE_HOSTS: ${PARSEGRADE_HOSTS:-}
    PARSEGRADE_WEB_PROCESSES: ${PARSEGRADE_WEB_PROCESSES:-}
    PARSEGRADE_WORKER_MEMORY_MB: ${PARSEGRADE_WORKER_MEMORY_MB:-}
    PARSEGRADE_MAIL_URL: ${PARSEGRADE_MAIL_URL:-}
    PARSEGRADE_MAIL_FROM: ${PARSEGRADE_MAIL_FROM:-}
    PARSEGRADE_METRICS_TOKEN: ${PARSEGRADE_METRICS_TOKEN:-}
    PARSEGRADE_SUBMISSIONS_PER_MINUTE: ${PARSEGRADE_SUBMISSIONS_PER_MINUTE:-}
    PARSEGRADE_API_REQUESTS_PER_MINUTE: ${PARSEGRADE_API_REQUESTS_PER_MINUTE:-}
    PARSEGRADE_LOG_FORMAT: ${PARSEGRADE_LOG_FORMAT:-}
    PARSEGRADE_LOG_LEVEL: ${PARSEGRADE_LOG_LEVEL:-}
    REQUESTS_CA_BUNDLE: ${REQUESTS_CA_BUNDLE:-}
  # The host's file of authorities, at the same path. A mount cannot be optional, so unset it is an empty file.
  volumes: ["${REQUESTS_CA_BUNDLE:-/dev/null}:${REQUESTS_CA_BUNDLE:-/etc/no-ca-bundle}:ro"]

x-health: &health
  interval: 10s
  timeout: 10s
  retries: 3
  start_period: 60s

x-heartbeat: &heartbeat
  <<: *health
  test: [CMD, python, -m, courses.operations.probe, heartbeat]

services:
  migrate:
    <<: *parsegrade
    command: parsegrade manage migrate --no-input
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *parsegrade
    command: gunicorn --config python:courses.operations.web_server
    ports: ["${PARSEGRADE_LISTEN:-127.0.0.1:8000}:8000"]
    healthcheck:
      <<: *health
      test: [CMD, python, -m, courses.operations.probe, web]

  # Only the prefork pool enforces the limits on a task's time and a process's memory.
  worker:
    <<: *parsegrade
    command: >-
      celery --app courses.celery --quiet worker --pool prefork --concurrency ${PARSEGRADE_WORKER_PROCESSES:-2}
      --without-gossip --without-mingle --without-heartbeat
    healthcheck: *heartbeat

  # A worker of its own, so that a slow LMS never delays grading.
  lms:
    <<: *parsegrade
    command: >-
      celery --app courses.celery --quiet worker --pool prefork --concurrency 2 --queues lms
      --without-gossip --without-mingle --without-heartbeat
    healthcheck: *heartbeat

  scheduler:
    <<: *parsegrade
    command: celery --app courses.celery --quiet beat
    healthcheck: *heartbeat

  postgres:
    <<: *service
    image: postgres:15
    command: postgres -c max_connections=200 -c shared_buffers=256MB
    shm_size: 256mb
    environment:
      POSTGRES_USER: parsegrade
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      <<: *health
      # Over TCP, since on its first start the image runs a server for a moment on the socket alone.
      test: [CMD, pg_isready, --username, parsegrade, --host, 127.0.0.1]

  # It carries only ids, and the scheduler queues again whatever it loses.
  redis:
    <<: *service
    image: redis:7
    command: [redis-server, --save, "", --appendonly, "no"]
    volumes: ["broker:/data"]
    healthcheck:
      <<: *health
      test: [CMD, redis-cli, -e, ping]

volumes:
  database:
  broker:
