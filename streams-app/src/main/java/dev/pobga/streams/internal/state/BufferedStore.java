package dev.pobga.streams.internal.state;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** A task's state store behind a buffer, so that an entry is written at most once a transaction. */
public final class BufferedStore {
  private static final long MAX_BUFFERED_BYTES = 4 << 20;
  private static final byte[] REMOVED = {};

  private final KeyValueStore<Bytes, byte[]> stored;
  private final Map<Bytes, byte[]> buffer = new HashMap<>();

  /** Buffered entries that the store is known not to have, whose removal need not be written. */
  private final Set<Bytes> fresh = new HashSet<>();

  private long bufferedBytes;

  public BufferedStore(KeyValueStore<Bytes, byte[]> stored) {
    this.stored = stored;
  }

  byte @Nullable [] get(Bytes address) {
    byte[] value = buffer.get(address);
    return value == null ? stored.get(address) : value.length == 0 ? null : value;
  }

  /** Null removes the entry. No value is empty, as each starts with its format. */
  void put(Bytes address, byte @Nullable [] value) {
    if (value == null && fresh.remove(address)) {
      buffer.remove(address);
      return;
    }
    byte[] replaced = buffer.put(address, value == null ? REMOVED : value);
    bufferedBytes +=
        (value == null ? 0 : value.length) + (replaced == null ? 128 : -replaced.length);
    if (bufferedBytes > MAX_BUFFERED_BYTES) {
      flush();
    }
  }

  /** Puts an entry at an address that has none. */
  void add(Bytes address, byte[] value) {
    if (!buffer.containsKey(address)) {
      fresh.add(address);
    }
    put(address, value);
  }

  /** Visits the entries from one address to another, both included. */
  void forEach(Bytes from, Bytes to, BiConsumer<byte[], byte[]> visitor) {
    flush();
    try (KeyValueIterator<Bytes, byte[]> entries = stored.range(from, to)) {
      entries.forEachRemaining(entry -> visitor.accept(entry.key.get(), entry.value));
    }
  }

  public void flush() {
    List<KeyValue<Bytes, byte[]>> entries = new ArrayList<>(buffer.size());
    buffer.forEach(
        (address, value) -> entries.add(new KeyValue<>(address, value.length == 0 ? null : value)));
    if (!entries.isEmpty()) {
      stored.putAll(entries);
    }
    buffer.clear();
    fresh.clear();
    bufferedBytes = 0;
  }
}
