# Each role in its own container: a broker, a registry, an api node, and verifiers in two regions.
#   (umask 077; printf 'KEYWARD_%s_KEY=%s\n' ROOT "$(openssl rand -hex 32)" SEALING "$(openssl rand -hex 32)" \
#     REPLAY "$(openssl rand -hex 32)" > .env)
#   docker compose up --build --wait
#   docker compose exec api keyward keys create --owner team-7 --name CI
# To put the verifiers in front of your API, on ports 8000 and 8001, add KEYWARD_UPSTREAM=http://your-api:3000 to .env.
# It may also set KEYWARD_CHECK_TOKEN and KEYWARD_JWT_SECRET. Only the volume "kafka" holds what cannot be rebuilt.
# To see an unconfirmed write, run "docker compose pause verifier-eu" and revoke a key.
#
# This file shows how the roles fit together, and has never been run on a Docker engine. Its one broker has no replica,
# authentication or TLS, so give a production fleet a real cluster: see docs/guides/deploy.md.

x-keyward: &keyward
  build: .
  restart: unless-stopped
  stop_grace_period: 90s
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  mem_limit: 1g
  depends_on:
    kafka:
      condition: service_healthy

x-environment: &environment
  KEYWARD_KAFKA: kafka:9092
  # Empty counts as not set. Add any other KEYWARD_JWT_ variable that a space's login names.
  KEYWARD_JWT_SECRET: ${KEYWARD_JWT_SECRET:-}
  KEYWARD_CHECK_TOKEN: ${KEYWARD_CHECK_TOKEN:-}

x-verifier-environment: &verifier-environment
  <<: *environment
  KEYWARD_UPSTREAM: ${KEYWARD_UPSTREAM:-}
  KEYWARD_REPLAY_KEY: ${KEYWARD_REPLAY_KEY:-}

x-admin-port-ready: &admin-port-ready
  test: [CMD, curl, -fsS, "http://127.0.0.1:8080/readyz"]
  interval: 5s
  start_period: 60s

x-check-port-ready: &check-port-ready
  <<: *admin-port-ready
  test: [CMD, curl, -fsS, "http://127.0.0.1:8081/readyz"]

services:
  # It has no authentication, so its port is not published.
  kafka:
    # Not 4.3 or 4.4.0, which can lose part of a transaction in a crash: see docs/guides/kafka.md.
    image: apache/kafka:4.2.2
    restart: unless-stopped
    # Once one KAFKA_ variable is set, the image drops all its own defaults.
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      # A lone broker has no replica to fall back on, so it syncs every write to disk.
      KAFKA_LOG_FLUSH_INTERVAL_MESSAGES: "1"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
    volumes:
      - kafka:/var/lib/kafka/data
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-cluster.sh, cluster-id, --bootstrap-server, "kafka:9092"]
      interval: 15s
      timeout: 15s
      start_period: 60s

  registry:
    <<: *keyward
    command: [serve, --roles, registry, --node-id, registry-1]
    environment:
      KEYWARD_KAFKA: kafka:9092
    volumes:
      - registry:/data
    healthcheck: *admin-port-ready

  api:
    <<: *keyward
    command: [serve, --roles, api, --node-id, api-1, --region, us]
    environment:
      <<: *environment
      KEYWARD_ROOT_KEY: ${KEYWARD_ROOT_KEY:?Put 32 or more random characters in .env}
      KEYWARD_SEALING_KEY: ${KEYWARD_SEALING_KEY:?Put 32 or more random characters in .env}
      # For client commands run in this container.
      KEYWARD_ADMIN_KEY: ${KEYWARD_ROOT_KEY:-}
      KEYWARD_CHECK_URL: http://verifier-us:8081
    ports:
      - 127.0.0.1:8080:8080
    volumes:
      - api:/data
    healthcheck: *admin-port-ready

  verifier-us:
    <<: *keyward
    command: [serve, --roles, verifier, --node-id, us-1, --region, us]
    environment: *verifier-environment
    ports:
      - 127.0.0.1:8000:8000
      - 127.0.0.1:8081:8081
    volumes:
      - verifier-us:/data
    healthcheck: *check-port-ready

  verifier-eu:
    <<: *keyward
    command: [serve, --roles, verifier, --node-id, eu-1, --region, eu]
    environment: *verifier-environment
    ports:
      - 127.0.0.1:8001:8000
      - 127.0.0.1:8082:8081
    volumes:
      - verifier-eu:/data
    healthcheck: *check-port-ready

volumes:
  kafka:
  registry:
  api:
  verifier-us:
  verifier-eu:
