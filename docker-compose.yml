# Servers for development, reachable from this machine only.
#
#   docker compose up -d --wait
#   export XPATHSQL_TEST_POSTGRES='Host=127.0.0.1;Port=5432;Username=postgres;Password=xpathsql;Database=xpathsql'
#
#   docker compose --profile citus run --rm citus-setup
#   export XPATHSQL_TEST_CITUS='Host=127.0.0.1;Port=5433;Username=postgres;Password=xpathsql;Database=xpathsql'
name: xpathsql

x-server: &server
  environment:
    POSTGRES_DB: xpathsql
    POSTGRES_PASSWORD: xpathsql
    # Citus nodes use this to connect to each other.
    PGPASSWORD: xpathsql
  shm_size: 256mb
  healthcheck:
    # Over TCP, because the server that runs during initialisation listens only on its socket.
    test: [CMD, pg_isready, --host=127.0.0.1, --username=postgres, --dbname=xpathsql]
    interval: 2s
    retries: 30

x-citus: &citus
  <<: *server
  image: citusdata/citus:13.2.0
  profiles: [citus]
  command: [postgres, -c, citus.enable_statistics_collection=off, -c, max_locks_per_transaction=256]

services:
  postgres:
    <<: *server
    image: postgres:15
    command: [postgres, -c, max_locks_per_transaction=256, -c, wal_level=logical]
    ports: ["127.0.0.1:5432:5432"]
    volumes: ["postgres:/var/lib/postgresql/data"]

  citus-coordinator:
    <<: *citus
    ports: ["127.0.0.1:5433:5432"]

  citus-worker-1: *citus

  citus-worker-2: *citus

  # Starts the three nodes, registers the workers and exits. It can be run again.
  citus-setup:
    <<: *citus
    healthcheck:
      disable: true
    depends_on:
      citus-coordinator: { condition: service_healthy }
      citus-worker-1: { condition: service_healthy }
      citus-worker-2: { condition: service_healthy }
    entrypoint: [psql, --host=citus-coordinator, --username=postgres, --dbname=xpathsql, --set=ON_ERROR_STOP=1]
    command:
      - --command=SELECT citus_set_coordinator_host('citus-coordinator', 5432)
      - --command=SELECT citus_add_node('citus-worker-1', 5432)
      - --command=SELECT citus_add_node('citus-worker-2', 5432)

volumes:
  postgres:
