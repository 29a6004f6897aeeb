package dev.pobga.schemas.internal.kafka;

import org.apache.kafka.common.KafkaException;

/** No broker has answered in time. One may yet start. */
public final class BrokerUnavailable extends KafkaException {
  private static final long serialVersionUID = 1;

  BrokerUnavailable(String servers) {
    super(
        "no Kafka broker answered at %s. Start one with 'pobga serve', or check --bootstrap-servers and --command-config."
            .formatted(servers));
  }
}
