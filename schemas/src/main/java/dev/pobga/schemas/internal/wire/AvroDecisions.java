package dev.pobga.schemas.internal.wire;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.learner.Probe;
import dev.pobga.core.internal.publish.Explanation;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Decision.avsc, field by field: the bytes that {@link Decisions#fields} would give, without the
 * maps.
 */
final class AvroDecisions {
  private static final double[] NONE = {};

  private AvroDecisions() {}

  static byte[] encode(Decision verdict) {
    Items items = verdict.items();
    Probe probe = verdict.probe();
    Explanation explanation = verdict.explanation();
    AvroOut out = new AvroOut(AvroSchema.DECISION, 128 + 48 * items.size());
    out.text(verdict.learner()).whole(verdict.revision()).whole(verdict.block());
    write(items, verdict.amounts(), out);
    write(items, verdict.base(), out);
    write(items, verdict.proposed(), out);
    write(items, probe == null ? NONE : probe.point(), out);
    if (probe == null || Double.isNaN(probe.z())) {
      out.whole(0).whole(0);
    } else {
      int[] floored = IntStream.range(0, items.size()).filter(i -> probe.floor()[i] != 0).toArray();
      out.whole(1).number(probe.z()).whole(floored.length);
      for (int i : floored) {
        out.text(items.name(i)).number(probe.floor()[i]);
      }
      out.end(floored.length);
    }
    write(items, explanation.marginal(), out);
    write(explanation.binding(), out);
    out.number(explanation.unspent()).number(explanation.worth());
    write(verdict.warnings(), out);
    return out.text(verdict.reason().key()).whole(verdict.events()).whole(verdict.time()).finish();
  }

  private static void write(Items items, double[] amounts, AvroOut out) {
    out.whole(amounts.length);
    for (int i = 0; i < amounts.length; i++) {
      out.text(items.name(i)).number(amounts[i]);
    }
    out.end(amounts.length);
  }

  private static void write(List<String> texts, AvroOut out) {
    out.whole(texts.size());
    texts.forEach(out::text);
    out.end(texts.size());
  }
}
