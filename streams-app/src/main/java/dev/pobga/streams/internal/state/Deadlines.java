package dev.pobga.streams.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.state.Transfer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * When each key next needs attention. Deadlines are stored, so they come due after a restart for
 * learners that get no more events. One may come due early; the key then sets the next.
 */
public final class Deadlines {
  /** Starts every deadline's store key. No {@link KeyStateStore} key starts with it. */
  private static final byte PREFIX = 'A';

  private record Deadline(long time, String key) {}

  private final BufferedStore store;
  private final Map<String, Deadline> byKey = new HashMap<>();
  private final NavigableSet<Deadline> byTime =
      new TreeSet<>(Comparator.comparingLong(Deadline::time).thenComparing(Deadline::key));

  public Deadlines(BufferedStore store) {
    this.store = store;
    store.forEach(
        Bytes.wrap(new byte[] {PREFIX}),
        Bytes.wrap(new byte[] {PREFIX + 1}),
        (address, time) ->
            remember(
                new Deadline(
                    Transfer.loader(time).whole(0),
                    new String(address, 1, address.length - 1, UTF_8))));
  }

  public int size() {
    return byKey.size();
  }

  /** Makes sure that the key comes due by the given time. */
  public void scheduleBy(String key, long time) {
    Deadline set = byKey.get(key);
    if (time < (set == null ? Learner.NEVER : set.time())) {
      remember(new Deadline(time, key));
      store.put(address(key), Transfer.save(io -> io.whole(time)));
    }
  }

  /** Removes the earliest deadline that is due and returns its key, or null. */
  public @Nullable String takeDue(long now) {
    if (byTime.isEmpty() || byTime.first().time() > now) {
      return null;
    }
    String key = byTime.first().key();
    byTime.remove(byKey.remove(key));
    store.put(address(key), null);
    return key;
  }

  private void remember(Deadline deadline) {
    Deadline replaced = byKey.put(deadline.key(), deadline);
    if (replaced != null) {
      byTime.remove(replaced);
    }
    byTime.add(deadline);
  }

  private static Bytes address(String key) {
    return Bytes.wrap(((char) PREFIX + key).getBytes(UTF_8));
  }
}
