package dev.pobga.streams.internal;

import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.OwningPartitions;
import dev.pobga.schemas.internal.kafka.TopicSetup;
import dev.pobga.schemas.internal.registry.RegistryUnavailable;
import dev.pobga.schemas.internal.wire.AvroSchema;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.schemas.internal.wire.RecordSerdes;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * What a user chooses about the service. {@link Settings} describes the fields, and adds what the
 * cluster and the registry decide.
 */
public record ServiceOptions(Format format, Duration holdFor, int holdEvents, Set<String> peers) {
  public static final ServiceOptions DEFAULT =
      new ServiceOptions(Format.AVRO, Duration.ofHours(1), 100_000, Set.of());

  private static final Duration PAUSE = Duration.ofMillis(500);

  /**
   * Creates or checks the topics, and waits for the registry to give the outputs' ids.
   *
   * @param lasting whether the deployment outlives this run, and so must write its layout down
   * @param whileWaiting is told why each try failed, and may throw to end the wait
   */
  public Settings prepare(
      Cluster cluster, int partitions, boolean lasting, Consumer<String> whileWaiting) {
    RecordSerdes serdes = cluster.serdes(format);
    TopicSetup.Ready ready = TopicSetup.ensureForService(cluster, partitions);
    Topics topics = ready.topics();
    int present = ready.partitions();
    int owners = lasting ? OwningPartitions.count(cluster, present) : present;
    while (true) {
      try {
        serdes.prepare(topics.decisions(), AvroSchema.DECISION);
        serdes.prepare(topics.rejected(), AvroSchema.REJECTED);
        return new Settings(
            topics, owners, serdes, holdFor, holdEvents, peers, ready.limits().recordBytes());
      } catch (RegistryUnavailable e) {
        whileWaiting.accept(String.valueOf(e.getMessage()));
        LockSupport.parkNanos(PAUSE.toNanos());
      }
    }
  }
}
