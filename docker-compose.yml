# Kafka, a schema registry, the service, and a producer that streams the example log.
#   docker compose up --build
#   ./pobga show stock --follow
#   docker compose down --volumes    # also forgets what was learnt
services:
  kafka:
    image: apache/kafka:4.1.0
    restart: unless-stopped
    stop_grace_period: 1m
    volumes:
      - kafka-data:/var/lib/kafka/data
    ports:
      - "127.0.0.1:9092:9092"
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INSIDE://:19092,HOST://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,HOST://localhost:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
    healthcheck:
      test: /opt/kafka/bin/kafka-broker-api-versions.sh --bootstrap-server localhost:19092
      interval: 5s
      timeout: 20s
      retries: 20

  schema-registry:
    image: confluentinc/cp-schema-registry:8.0.0
    restart: unless-stopped
    depends_on:
      kafka:
        condition: service_healthy
    ports:
      - "127.0.0.1:8081:8081"
    environment:
      SCHEMA_REGISTRY_HOST_NAME: schema-registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: kafka:19092

  pobga:
    build: .
    command: serve examples/steady.yaml
    restart: unless-stopped
    # The service may take 30 s to commit and leave its group, and Docker would kill it after 10.
    stop_grace_period: 1m
    volumes:
      - pobga-data:/data
    depends_on:
      kafka:
        condition: service_healthy
      schema-registry:
        condition: service_started
    ports:
      - "127.0.0.1:8080:8080"
    environment:
      POBGA_BOOTSTRAP_SERVERS: kafka:19092
      POBGA_SCHEMA_REGISTRY: http://schema-registry:8081
      JAVA_OPTS: ${JAVA_OPTS:-}
      POBGA_HOST: 0.0.0.0
      POBGA_TOKEN: ${POBGA_TOKEN:-local}

  producer:
    build: .
    command: send examples/steady.yaml examples/steady.csv --rate 2
    # It ends with its log.
    restart: "no"
    depends_on:
      - pobga
    environment:
      POBGA_BOOTSTRAP_SERVERS: kafka:19092

volumes:
  kafka-data:
  pobga-data:
