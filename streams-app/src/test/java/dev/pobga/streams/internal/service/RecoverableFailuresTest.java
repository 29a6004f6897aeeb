package dev.pobga.streams.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.internal.state.NewerFormat;
import java.util.List;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.UnknownProducerIdException;
import org.apache.kafka.streams.errors.StreamsException;
import org.junit.jupiter.api.Test;

class RecoverableFailuresTest {
  @Test
  void aLostTransactionIsRecoverable() {
    assertThat(
            List.of(
                new InvalidTxnStateException(""),
                new org.apache.kafka.common.errors.TimeoutException(""),
                new UnknownProducerIdException("")))
        .allMatch(
            cause ->
                RecoverableFailures.isRecoverable(new StreamsException(new KafkaException(cause))));
  }

  @Test
  void whatWouldOnlyHappenAgainIsNot() {
    assertThat(
            List.of(
                new NewerFormat("state", 2, 1),
                new TopicAuthorizationException(""),
                new RecordTooLargeException(""),
                new IllegalStateException()))
        .noneMatch(cause -> RecoverableFailures.isRecoverable(new StreamsException(cause)));
  }
}
