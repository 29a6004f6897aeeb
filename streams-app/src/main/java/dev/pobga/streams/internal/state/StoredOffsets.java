package dev.pobga.streams.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.internal.state.Transfer;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/** How far a task's state has got in each of its inputs. The first release did not store this. */
public record StoredOffsets(BufferedStore store) {
  /** Starts each of these store keys, and no other. */
  public static final byte PREFIX = 'O';

  /**
   * A place in one partition.
   *
   * @param topicId that of the topic whose offsets these are
   * @param next every record before this has been applied
   * @param reached the consumer has got this far, past any markers that follow the last record
   */
  public record Position(String topicId, long next, long reached) {
    private Position transfer(Transfer io) {
      return new Position(io.text(topicId), io.whole(next), io.whole(reached));
    }
  }

  public @Nullable Position get(String topic) {
    byte[] stored = store.get(address(topic));
    return stored == null ? null : new Position("", 0, 0).transfer(Transfer.loader(stored));
  }

  public void put(String topic, Position position) {
    store.put(address(topic), Transfer.save(position::transfer));
  }

  private static Bytes address(String topic) {
    return Bytes.wrap(((char) PREFIX + topic).getBytes(UTF_8));
  }
}
