package dev.pobga.schemas.internal.wire;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.fit.Curves;
import dev.pobga.core.internal.learner.Decision;
import dev.pobga.spec.internal.json.Json;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decisions and curves as plain maps, for {@link Json#write}. */
public final class Decisions {
  private Decisions() {}

  public static Map<String, @Nullable Object> fields(Decision decision) {
    return Records.fields(PublishedDecision.of(decision));
  }

  /** This avoids {@link Records}, which a small replay should not have to load. */
  public static Map<String, Object> curves(Curves curves, Items items, double[] around) {
    Map<String, Object> byItem = new LinkedHashMap<>();
    Status.Curve.byItem(curves, items, around)
        .forEach(
            (item, curve) ->
                byItem.put(
                    item, Json.object("amounts", curve.amounts(), "rewards", curve.rewards())));
    return byItem;
  }
}
