package dev.pobga.schemas.internal.wire;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.gain.Gain;
import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.schemas.internal.JsonVersion;
import dev.pobga.spec.internal.json.Fields;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A key's record on the status topic. The API's description, openapi.json, explains the fields.
 * Those that do not apply to the key are null, and are left out of the JSON.
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Status(
    int format,
    String state,
    long used,
    long repeated,
    long rejected,
    long held,
    long clipped,
    long oracleCalls,
    long cutShort,
    long messages,
    @JsonInclude @Nullable String lastRejection,
    long time,
    @Nullable String feedback,
    @Nullable Integer items,
    @Nullable Long block,
    @Nullable Long decided,
    @Nullable String registry,
    @Nullable Map<String, Curve> curves,
    @Nullable List<String> waitingFor,
    @Nullable List<String> silent,
    @Nullable List<String> disagreesWith,
    @Nullable List<String> unknownPeers,
    @Nullable Long outlooks,
    @Nullable Map<String, Long> logs,
    @Nullable Integer roundsWithOutlook,
    @Nullable Boolean paused,
    @Nullable String problem,
    @Nullable String every,
    @Nullable String timezone,
    @Nullable Gain gain,
    @Nullable Long heard,
    @Nullable Long silentFrom,
    @Nullable Long silentFor) {
  /** The state of a key that has a learner. */
  public static final String RUNNING = "running";

  /** The state of a key whose first spec waits for its turn. */
  public static final String STARTING = "starting";

  /** The state of a learner that has failed or cannot be loaded. Its {@code problem} says why. */
  public static final String SET_ASIDE = "set aside";

  /** The state of a learner that is being taken through past rounds, and publishes no plan. */
  public static final String CATCHING_UP = "catching up";

  /** The state of a key that has events and no spec. */
  public static final String WAITING = "waiting for its spec";

  /** An item's fitted reward at a few amounts. */
  public record Curve(List<Double> amounts, List<Double> rewards) {
    /** The amounts are these multiples of the item's own. */
    public static final List<Double> MULTIPLES = List.of(0.5, 1.0, 1.5, 2.0);

    public static Map<String, Curve> byItem(
        ToDoubleBiFunction<Integer, Double> curves, Items items, double[] around) {
      Map<String, Curve> byItem = new LinkedHashMap<>();
      for (int i = 0; i < items.size(); i++) {
        int item = i;
        List<Double> amounts = MULTIPLES.stream().map(multiple -> multiple * around[item]).toList();
        byItem.put(
            items.name(i),
            new Curve(
                amounts,
                amounts.stream().map(amount -> curves.applyAsDouble(item, amount)).toList()));
      }
      return byItem;
    }
  }

  /**
   * Reads a key's status. Its curves are large, so lists of statuses go without them. A silent
   * learner publishes nothing, so whether it has been silent for too long is worked out here, by
   * the reader's clock.
   */
  public static Status decode(String key, byte[] bytes, boolean withCurves) {
    Fields fields = JsonVersion.read("the status of " + Text.quote(key), bytes);
    if (!withCurves) {
      fields.map().remove("curves");
    }
    if (fields.has("silent_from")) {
      long now = System.currentTimeMillis();
      fields
          .map()
          .put(
              "silent_for", now < fields.whole("silent_from") ? null : now - fields.whole("heard"));
    }
    return Records.from(fields, Status.class);
  }

  /** The learner's periods, if it has any. */
  public @Nullable Calendar calendar() {
    return every == null || timezone == null
        ? null
        : new Calendar(
            ChronoUnit.valueOf(every.toUpperCase(Locale.ROOT) + "S"), ZoneId.of(timezone), 0, null);
  }

  /** Whether the key has a learner of its own, or one that cannot be loaded. */
  public boolean hasLearner() {
    return block != null || state.equals(SET_ASIDE);
  }

  public LearnerCounts counts() {
    return new LearnerCounts(used, repeated, clipped, oracleCalls, cutShort, messages);
  }
}
