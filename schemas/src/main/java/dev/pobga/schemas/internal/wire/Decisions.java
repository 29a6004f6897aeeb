package dev.pobga.schemas.internal.wire;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.fit.Curves;
import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.learner.Probe;
import dev.pobga.spec.internal.json.Json;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A decision as the fields of Decision.avsc. */
public final class Decisions {
  /** What an audit compares. Journals hold digests of these, so the list is fixed. */
  private static final List<String> AUDITED =
      List.of(
          "revision",
          "block",
          "events",
          "reason",
          "amounts",
          "base",
          "proposed",
          "probe",
          "marginal",
          "binding",
          "unspent",
          "worth",
          "time");

  private Decisions() {}

  /** A digest of a decision that is the same whichever format carried it. */
  public static long digest(Map<String, @Nullable Object> decision) {
    return Digest.of(AUDITED.stream().map(decision::get).toList());
  }

  /** The first field, and item, in which a published decision and a replayed one differ. */
  public static String difference(
      Map<String, @Nullable Object> published, Map<String, @Nullable Object> replayed) {
    for (String field : AUDITED) {
      Object live = published.get(field);
      Object again = replayed.get(field);
      if (live instanceof Map<?, ?> liveItems && again instanceof Map<?, ?> items) {
        for (Map.Entry<?, ?> item : liveItems.entrySet()) {
          if (!same(item.getValue(), items.get(item.getKey()))) {
            return differs(
                field + " of " + Text.quote(item.getKey().toString()),
                item.getValue(),
                items.get(item.getKey()));
          }
        }
      }
      if (!same(live, again)) {
        return differs(field, live, again);
      }
    }
    throw new IllegalArgumentException("the decisions are the same");
  }

  private static boolean same(@Nullable Object one, @Nullable Object other) {
    return Digest.of(Arrays.asList(one)) == Digest.of(Arrays.asList(other));
  }

  private static String differs(String what, @Nullable Object live, @Nullable Object again) {
    return "%s was published as %s, and the journal gives %s."
        .formatted(what, Json.write(live), Json.write(again));
  }

  public static Map<String, @Nullable Object> fields(Decision verdict) {
    Items items = verdict.items();
    Probe probe = verdict.probe();
    boolean boosted = probe != null && !Double.isNaN(probe.z());
    Map<String, Double> floor =
        probe != null && boosted ? items.label(probe.floor()) : new HashMap<>();
    floor.values().removeIf(amount -> amount == 0);
    return Json.object(
        "learner",
        verdict.learner(),
        "revision",
        verdict.revision(),
        "block",
        verdict.block(),
        "amounts",
        items.label(verdict.amounts()),
        "base",
        items.label(verdict.base()),
        "proposed",
        items.label(verdict.proposed()),
        "probe",
        probe == null ? Map.of() : items.label(probe.point()),
        "probe_scale",
        probe != null && boosted ? probe.z() : null,
        "probe_floor",
        floor,
        "marginal",
        items.label(verdict.explanation().marginal()),
        "binding",
        verdict.explanation().binding(),
        "unspent",
        verdict.explanation().unspent(),
        "worth",
        verdict.explanation().worth(),
        "warnings",
        verdict.warnings(),
        "reason",
        verdict.reason().key(),
        "events",
        verdict.events(),
        "time",
        verdict.time());
  }

  /** Each item's fitted reward at these multiples of an amount. */
  public static final List<Double> CURVE_POINTS = List.of(0.5, 1.0, 1.5, 2.0);

  /** Each item's fitted curve, as points around the given amounts. */
  public static Map<String, Object> curves(Curves curves, Items items, double[] around) {
    Map<String, Object> byItem = new LinkedHashMap<>();
    for (int i = 0; i < items.size(); i++) {
      int item = i;
      List<Double> amounts =
          CURVE_POINTS.stream().map(multiple -> multiple * around[item]).toList();
      byItem.put(
          items.name(i),
          Json.object(
              "amounts",
              amounts,
              "rewards",
              amounts.stream().map(amount -> curves.at(item, amount)).toList()));
    }
    return byItem;
  }
}
