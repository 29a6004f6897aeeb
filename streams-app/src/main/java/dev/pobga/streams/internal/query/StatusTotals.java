package dev.pobga.streams.internal.query;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pobga.core.internal.gain.Gain;
import dev.pobga.schemas.internal.wire.Status;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the keys' last statuses add up to. One thread writes, and any may read. */
public final class StatusTotals {
  private static final String NOTHING_HELD = "\"held\":0,";

  private static final Pattern SILENT_FROM = Pattern.compile("\"silent_from\":(\\d{1,18})");

  private record Waiting(long held, boolean isSetAside) {}

  /** Only the keys that hold inputs or are set aside, which are few. */
  private final Map<String, Waiting> byKey = new ConcurrentHashMap<>();

  private final Map<String, Long> silentFrom = new ConcurrentHashMap<>();

  /** The statuses that may have a gain. They are parsed only when it is asked for. */
  private final Map<String, byte[]> withGain = new ConcurrentHashMap<>();

  /** Notes a key's status, or with null that it has none. */
  void note(String key, byte @Nullable [] bytes) {
    byKey.compute(key, (same, before) -> bytes == null ? null : waitingIn(key, bytes));
    silentFrom.compute(key, (same, before) -> bytes == null ? null : silentFromIn(bytes));
    withGain.compute(
        key,
        (same, before) ->
            bytes != null && new String(bytes, ISO_8859_1).contains("\"gain\":{") ? bytes : null);
  }

  /** The gains of the wanted keys that have one, in the order of the keys. */
  public List<Gain> gains(Predicate<String> wanted) {
    return withGain.entrySet().stream()
        .filter(entry -> wanted.test(entry.getKey()))
        .sorted(Map.Entry.comparingByKey())
        .map(entry -> Status.decode(entry.getKey(), entry.getValue(), false).gain())
        .filter(Objects::nonNull)
        .toList();
  }

  /** The field comes after all that users name, so the last match is the right one. */
  private static @Nullable Long silentFromIn(byte[] bytes) {
    String json = new String(bytes, ISO_8859_1);
    int heard = json.lastIndexOf("\"heard\":");
    Matcher field = SILENT_FROM.matcher(json);
    return heard >= 0 && field.find(heard) ? Long.valueOf(field.group(1)) : null;
  }

  /** How many learners have by now heard nothing for too long. */
  public long silent(long now) {
    return silentFrom.values().stream().filter(from -> from <= now).count();
  }

  private static @Nullable Waiting waitingIn(String key, byte[] bytes) {
    // Nearly all statuses need not be parsed.
    String json = new String(bytes, ISO_8859_1);
    if (json.contains(NOTHING_HELD) && !json.contains(Status.SET_ASIDE)) {
      return null;
    }
    Status status = Status.decode(key, bytes, false);
    return new Waiting(status.held(), status.state().equals(Status.SET_ASIDE));
  }

  public long held() {
    return byKey.values().stream().mapToLong(Waiting::held).sum();
  }

  public long heldFor(String key) {
    Waiting waiting = byKey.get(key);
    return waiting == null ? 0 : waiting.held();
  }

  public long setAside() {
    return byKey.values().stream().filter(Waiting::isSetAside).count();
  }
}
