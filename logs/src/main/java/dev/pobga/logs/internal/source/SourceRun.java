package dev.pobga.logs.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.registry.Registry;
import dev.pobga.schemas.internal.registry.RegistryUnavailable;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** One instance's turn at reading a spec's sources, from the stored state until it is closed. */
final class SourceRun implements AutoCloseable {
  private static final long COMMIT_OUTPUT_MS = 500;

  /** Sums that no learner is waiting for are only saved to spare a restart their reading. */
  private static final long COMMIT_STATE_MS = 10_000;

  private static final long REGISTRY_PAUSE_MS = 20;
  private static final long REGISTRY_PATIENCE_MS = 5000;

  private final SourceSpec spec;
  private final String specsTopic;
  private final long mostHeld;
  private final SourceCounts counts;
  private final Consumer<String> reports;
  private final SourceWriter writer;
  private final SourceState state;
  private final SourceFeed feed;
  private final SourcePartitions partitions;
  private final Map<String, List<RowReader>> readers = new HashMap<>();
  private final Set<String> reportedRejections = new HashSet<>();

  /** How many records of each topic have been read since the last commit. */
  private final Map<String, Long> uncommitted = new HashMap<>();

  private long committedAt;
  private long steppedAt;
  private boolean isBusy;
  private @Nullable String registryProblem;
  private long registryFailedAt;

  SourceRun(
      SourceSpec spec, SourceReader.Setup setup, SourceCounts counts, Consumer<String> reports) {
    this.spec = spec;
    this.counts = counts;
    this.reports = reports;
    Cluster cluster = setup.cluster();
    specsTopic = cluster.topics().specs();
    mostHeld = setup.mostHeld();
    Registry registry = Registry.of(cluster.settings());
    spec.sources()
        .forEach(
            each ->
                readers
                    .computeIfAbsent(each.topic(), none -> new ArrayList<>())
                    .add(new RowReader(spec, each, registry)));
    writer = new SourceWriter(spec, setup);
    try {
      state = writer.load();
      feed = new SourceFeed(spec, state, writer, System.currentTimeMillis());
      partitions = new SourcePartitions(spec, cluster, state, counts, reports);
    } catch (RuntimeException e) {
      writer.close();
      throw e;
    }
  }

  /** What the reading is held up by, if anything. */
  @Nullable String problem(long now) {
    if (partitions.missingTopic() != null) {
      return "the topic "
          + Text.quote(partitions.missingTopic())
          + " does not exist. Create it, or correct source.topic";
    }
    return now - registryFailedAt > REGISTRY_PATIENCE_MS ? registryProblem : null;
  }

  /** Does a second's work at most. */
  void work() {
    if (!isBusy) {
      read();
    }
    long now = System.currentTimeMillis();
    boolean wasCatchingUp = state.catchingUp;
    if (isBusy || state.size() > mostHeld || now - steppedAt >= COMMIT_OUTPUT_MS) {
      steppedAt = now;
      do {
        isBusy = step(now);
      } while (isBusy && System.currentTimeMillis() - now < COMMIT_OUTPUT_MS);
    }
    if (now - committedAt >= (writer.hasOutput() ? COMMIT_OUTPUT_MS : COMMIT_STATE_MS)
        || committedAt == 0
        || isBusy) {
      commit();
    }
    if (state.catchingUp != wasCatchingUp) {
      reports.accept(
          state.catchingUp
              ? "catching up. Its learners publish no plan until they have."
              : "has passed on all its past rounds, to %,d learners."
                  .formatted(state.learners().size()));
    }
  }

  private boolean step(long now) {
    if (state.size() > mostHeld && partitions.slowest() > Long.MIN_VALUE) {
      // Records of one partition may be a little out of order, so the last round stays open too.
      return feed.closeBefore(partitions.slowest() - 1, now);
    }
    return partitions.readAt() > Long.MIN_VALUE && feed.step(partitions.readAt(), now);
  }

  void commit() {
    committedAt = System.currentTimeMillis();
    feed.sendChangedOutlooks(committedAt);
    writer.commit(state);
    uncommitted.forEach((topic, records) -> counts.of(topic).read().addAndGet(records));
    uncommitted.clear();
  }

  private void read() {
    partitions.favourSlowest(state.size() > mostHeld / 2);
    ConsumerRecords<byte[], byte[]> records = partitions.poll(System.currentTimeMillis());
    long now = System.currentTimeMillis();
    String waitedFor = registryProblem;
    registryProblem = null;
    for (TopicPartition partition : records.partitions()) {
      if (partition.topic().equals(specsTopic)) {
        records.records(partition).forEach(record -> followSpec(record, now));
      } else {
        read(partition, records.records(partition), now);
      }
    }
    if (registryProblem == null && records.isEmpty()) {
      registryProblem = waitedFor;
    } else if (registryProblem != null) {
      registryFailedAt = waitedFor == null ? now : registryFailedAt;
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(REGISTRY_PAUSE_MS));
    }
    partitions.handled();
  }

  private void followSpec(ConsumerRecord<byte[], byte[]> record, long now) {
    if (record.key() != null && record.headers().lastHeader(Topics.COPY_HEADER) == null) {
      feed.followSpec(new String(record.key(), UTF_8), record.value(), now);
    }
  }

  private void read(
      TopicPartition partition, List<ConsumerRecord<byte[], byte[]>> records, long now) {
    List<RowReader> own = requireNonNull(readers.get(partition.topic()));
    long handled = 0;
    long[] needed = new long[records.size()];
    int rowsRead = 0;
    List<SourceRow> rows = new ArrayList<>();
    for (ConsumerRecord<byte[], byte[]> record : records) {
      try {
        rows.clear();
        for (RowReader reader : own) {
          rows.addAll(reader.read(record));
        }
        feed.add(rows, now);
        if (!rows.isEmpty()) {
          SourceRow row = rows.get(0);
          needed[rowsRead++] =
              row.round() - (row.figures().isEmpty() ? spec.example().lead() + 1 : 0);
        }
      } catch (RegistryUnavailable e) {
        registryProblem = e.getMessage();
        partitions.putBack(partition, record.offset());
        break;
      } catch (InvalidInputException | DateTimeException | ArithmeticException e) {
        reject(record, String.valueOf(e.getMessage()));
      }
      handled++;
    }
    uncommitted.merge(partition.topic(), handled, Long::sum);
    Arrays.stream(needed, 0, rowsRead)
        .min()
        .ifPresent(round -> partitions.reached(partition, round));
  }

  private void reject(ConsumerRecord<byte[], byte[]> record, String reason) {
    writer.reject(record, reason);
    counts.of(record.topic()).rejected().incrementAndGet();
    if (reportedRejections.add(record.topic())) {
      reports.accept(
          "offset %d of %s-%d was rejected: %s Any later ones go only to the topic of rejections."
              .formatted(
                  record.offset(), record.topic(), record.partition(), Text.printable(reason)));
    }
  }

  /** Whatever is not committed is read again by the next run. */
  @Override
  public void close() {
    try {
      writer.close();
    } finally {
      partitions.close();
    }
  }
}
