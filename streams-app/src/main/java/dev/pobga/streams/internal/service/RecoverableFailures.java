package dev.pobga.streams.internal.service;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InvalidPidMappingException;
import org.apache.kafka.common.errors.InvalidProducerEpochException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.OutOfOrderSequenceException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TransactionAbortableException;

/** Tells the failures that a new thread recovers from from those that need a person. */
final class RecoverableFailures {
  /** What a broker's crash or a long outage does to an open transaction. */
  private static final List<Class<? extends KafkaException>> RECOVERABLE =
      List.of(
          RetriableException.class,
          InvalidTxnStateException.class,
          TransactionAbortableException.class,
          InvalidPidMappingException.class,
          InvalidProducerEpochException.class,
          ProducerFencedException.class,
          OutOfOrderSequenceException.class);

  private RecoverableFailures() {}

  /** If so, the transaction is lost, and a new thread carries on from the last one committed. */
  static boolean isRecoverable(Throwable error) {
    return Stream.iterate(error, Objects::nonNull, Throwable::getCause)
        .anyMatch(cause -> RECOVERABLE.stream().anyMatch(kind -> kind.isInstance(cause)));
  }
}
