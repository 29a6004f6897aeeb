package dev.pobga.streams.internal.topology;

import dev.pobga.schemas.internal.Topics;
import java.nio.ByteBuffer;
import java.time.Duration;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.TimestampExtractor;

/**
 * The time that Streams goes by for each input record, and the record's own timestamp beside it.
 *
 * <p>Streams takes records from the input topics in order of its time, which keeps a backlog's
 * specs, outlooks and events in the order that they were sent. It also stamps changelogs with it,
 * so it is held near the present. A processor is shown only that time, so where the record's own
 * differs, it goes along in a header.
 */
final class RecordTimes implements TimestampExtractor {
  private static final long OLDEST_MS = Duration.ofHours(6).toMillis();
  private static final String HEADER = "pobga.timestamp";

  private final Topics topics;

  RecordTimes(Topics topics) {
    this.topics = topics;
  }

  @Override
  public long extract(ConsumerRecord<Object, Object> record, long partitionTime) {
    // A time that the partition has already been given needs no look at the clock.
    if (record.timestamp() == partitionTime && partitionTime > 0) {
      return partitionTime;
    }
    long now = System.currentTimeMillis();
    if (record.topic().equals(topics.consensus()) || record.topic().equals(topics.questions())) {
      // Behind a backlog of events, these would come after the wait for them had ended.
      return now - 2 * OLDEST_MS;
    }
    long time = Math.max(now - OLDEST_MS, Math.min(record.timestamp(), now));
    if (time != record.timestamp()) {
      record
          .headers()
          .add(HEADER, ByteBuffer.allocate(Long.BYTES).putLong(record.timestamp()).array());
    }
    return time;
  }

  /** The record's own timestamp, or the present if that is earlier or the record has none. */
  static long sent(Headers headers, long timestamp, long now) {
    Header header = headers.lastHeader(HEADER);
    byte[] own = header == null ? null : header.value();
    long time =
        own != null && own.length == Long.BYTES ? ByteBuffer.wrap(own).getLong() : timestamp;
    return time > 0 ? Math.min(time, now) : now;
  }
}
