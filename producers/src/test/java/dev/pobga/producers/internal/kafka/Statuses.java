package dev.pobga.producers.internal.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.schemas.internal.wire.Status;

final class Statuses {
  private Statuses() {}

  static Status status(String state, long used, long held, long rejected) {
    String json =
        "{'format': 1, 'state': '%s', 'used': %d, 'repeated': 0, 'held': %d, 'rejected': %d,"
            + " 'clipped': 0, 'oracle_calls': 0, 'cut_short': 0, 'messages': 0, 'time': 0}";
    return Status.decode(
        "x", json.formatted(state, used, held, rejected).replace('\'', '"').getBytes(UTF_8), false);
  }
}
