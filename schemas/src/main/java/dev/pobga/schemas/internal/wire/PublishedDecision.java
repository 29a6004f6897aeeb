package dev.pobga.schemas.internal.wire;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.curve.CurvePoint;
import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.learner.Expected;
import dev.pobga.core.internal.learner.Probe;
import dev.pobga.core.internal.pace.Pacing;
import dev.pobga.core.internal.publish.Explanation;
import dev.pobga.spec.internal.json.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A decision as the topic has it. Decision.v2.avsc describes the fields. The last four are null for
 * a spec that does not ask for them, and are then left out of JSON.
 */
public record PublishedDecision(
    String learner,
    long revision,
    long block,
    Map<String, Double> amounts,
    Map<String, Double> base,
    Map<String, Double> proposed,
    Map<String, Double> probe,
    @Nullable Double probeScale,
    Map<String, Double> probeFloor,
    Map<String, Double> marginal,
    List<String> binding,
    double unspent,
    double worth,
    List<String> warnings,
    String reason,
    long events,
    long time,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Long period,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Map<String, Expected> expected,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Pacing pace,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Map<String, List<CurvePoint>> curves) {
  /** Marks a decision for a round before the furthest one, whose own follows it at once. */
  public static final String NEARER_HEADER = "pobga.nearer";

  public PublishedDecision {
    probeScale = probeScale == null || probeScale.isNaN() ? null : probeScale;
  }

  public static PublishedDecision of(Decision decision) {
    Items items = decision.items();
    Probe probe = decision.probe();
    Explanation explanation = decision.explanation();
    Map<String, Double> floor =
        probe == null || Double.isNaN(probe.z()) ? new HashMap<>() : items.label(probe.floor());
    floor.values().removeIf(amount -> amount == 0);
    return new PublishedDecision(
        decision.learner(),
        decision.revision(),
        decision.block(),
        items.label(decision.amounts()),
        items.label(decision.base()),
        items.label(decision.proposed()),
        probe == null ? Map.of() : items.label(probe.point()),
        probe == null ? Double.NaN : probe.z(),
        floor,
        items.label(explanation.marginal()),
        explanation.binding(),
        explanation.unspent(),
        explanation.worth(),
        decision.warnings(),
        decision.reason().key(),
        decision.events(),
        decision.time(),
        decision.period(),
        byItem(items, decision.expected()),
        decision.pace(),
        byItem(items, decision.curves()));
  }

  private static <T> @Nullable Map<String, T> byItem(Items items, @Nullable List<T> inOrder) {
    if (inOrder == null) {
      return null;
    }
    Map<String, T> byItem = new LinkedHashMap<>();
    for (int i = 0; i < inOrder.size(); i++) {
      byItem.put(items.name(i), inOrder.get(i));
    }
    return byItem;
  }

  /** Reads a decision of any version, in any format. */
  public static PublishedDecision decode(byte[] bytes) {
    return Records.from(Format.read(AvroSchema.DECISION, bytes), PublishedDecision.class);
  }

  /** Whether the amounts are held by a pause. The released schema has only a warning to say so. */
  @JsonIgnore
  public boolean isPaused() {
    return warnings.contains(Decision.PAUSED);
  }

  /** The plan without jitter. */
  public Map<String, Double> basePlan() {
    return base.isEmpty() ? amounts : base;
  }

  /** What an audit compares. Journals hold digests of these values, so the list is fixed. */
  private Map<String, @Nullable Object> audited() {
    Map<String, @Nullable Object> audited =
        Json.object(
            "revision", revision,
            "block", block,
            "events", events,
            "reason", reason,
            "amounts", amounts,
            "base", base,
            "proposed", proposed,
            "probe", probe,
            "marginal", marginal,
            "binding", binding,
            "unspent", unspent,
            "worth", worth,
            "time", time);
    if (expected != null) {
      Map<String, Object> byItem = new LinkedHashMap<>();
      expected.forEach(
          (item, each) ->
              byItem.put(item, List.of(each.mean(), each.low(), each.high(), each.effects())));
      audited.put("period", period);
      audited.put("expected", byItem);
    }
    if (pace != null) {
      audited.put("period", period);
      audited.put(
          "pace",
          Json.object(
              "from",
              pace.from(),
              "until",
              pace.until(),
              "total",
              pace.total(),
              "spent",
              pace.spent(),
              "left",
              pace.left(),
              "allowance",
              pace.allowance(),
              "unused",
              pace.unused(),
              "will_be_used",
              String.valueOf(pace.willBeUsed())));
    }
    if (curves != null) {
      Map<String, Object> byItem = new LinkedHashMap<>();
      curves.forEach(
          (item, curve) ->
              byItem.put(
                  item,
                  curve.stream()
                      .map(at -> List.of(at.amount(), at.mean(), at.low(), at.high()))
                      .toList()));
      audited.put("curves", byItem);
    }
    return audited;
  }

  /** A digest that is the same whichever format carried the decision. */
  public long digest() {
    return Digest.of(new ArrayList<>(audited().values()));
  }

  /** The first field, and item, in which a replayed decision differs from this one. */
  public String difference(PublishedDecision replayed) {
    return requireNonNull(difference("", audited(), replayed.audited()));
  }

  private static @Nullable String difference(
      String name, @Nullable Object live, @Nullable Object again) {
    if (live instanceof Map<?, ?> parts && again instanceof Map<?, ?> others) {
      for (Map.Entry<?, ?> part : parts.entrySet()) {
        String key = part.getKey().toString();
        String found =
            difference(
                name.isEmpty() ? key : name + " of " + Text.quote(key),
                part.getValue(),
                others.get(key));
        if (found != null) {
          return found;
        }
      }
    }
    return Digest.of(Arrays.asList(live)) == Digest.of(Arrays.asList(again))
        ? null
        : "%s was published as %s, and the journal gives %s."
            .formatted(name, Json.write(live), Json.write(again));
  }
}
