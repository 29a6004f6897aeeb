package dev.pobga.streams.internal;

import dev.pobga.core.internal.spec.Spec;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.schemas.internal.wire.RecordSerdes;
import dev.pobga.schemas.internal.wire.RecordSizeCheck;
import dev.pobga.streams.internal.state.InputRecord;
import java.time.Duration;
import java.util.Set;

/**
 * What the topology needs to know.
 *
 * @param topics the deployment's topics
 * @param partitions how many partitions own learners
 * @param serdes how records are read and written
 * @param holdFor how long feedback waits for its spec
 * @param holdEvents how many events may wait for one key
 * @param peers the other deployments that a relay serves
 * @param recordBytes the largest record that the topics take
 */
public record Settings(
    Topics topics,
    int partitions,
    RecordSerdes serdes,
    Duration holdFor,
    int holdEvents,
    Set<String> peers,
    int recordBytes) {
  /** Refuses a spec whose records the topics or the registry would not take. */
  public void checkPublishable(Spec spec, String json) {
    RecordSizeCheck.check(spec, json, recordBytes);
    serdes.checkWritable(topics.decisions(), spec);
  }

  /** The largest event that can be read, and passed on. */
  public int eventBytes() {
    return Math.min(Events.MAX_BYTES, recordBytes - InputRecord.OVERHEAD_BYTES);
  }
}
