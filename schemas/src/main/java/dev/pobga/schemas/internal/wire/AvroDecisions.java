package dev.pobga.schemas.internal.wire;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.curve.CurvePoint;
import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.learner.Expected;
import dev.pobga.core.internal.learner.Probe;
import dev.pobga.core.internal.pace.Pacing;
import dev.pobga.core.internal.publish.Explanation;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decision.avsc, or where it has later fields Decision.v2.avsc, field by field: the bytes that
 * {@link PublishedDecision} would give, without the maps.
 */
final class AvroDecisions {
  private static final double[] NONE = {};

  private AvroDecisions() {}

  /** A learner that uses nothing new keeps the first version, which every client reads. */
  static AvroSchema.Version version(boolean extended) {
    return AvroSchema.DECISION.version(extended ? 2 : 1);
  }

  static byte[] encode(Decision decision) {
    Items items = decision.items();
    Probe probe = decision.probe();
    Explanation explanation = decision.explanation();
    boolean extended =
        decision.expected() != null || decision.pace() != null || decision.curves() != null;
    AvroOut out = new AvroOut(version(extended), 128 + 48 * items.size());
    out.text(decision.learner()).whole(decision.revision()).whole(decision.block());
    write(items, decision.amounts(), out);
    write(items, decision.base(), out);
    write(items, decision.proposed(), out);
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
    write(decision.warnings(), out);
    out.text(decision.reason().key()).whole(decision.events()).whole(decision.time());
    if (extended) {
      writeForecast(items, decision.period(), decision.expected(), out);
      writePace(decision.pace(), out);
      writeCurves(items, decision.curves(), out);
    }
    return out.finish();
  }

  private static void writeForecast(
      Items items, @Nullable Long period, @Nullable List<Expected> expected, AvroOut out) {
    if (period == null) {
      out.whole(0);
    } else {
      out.whole(1).whole(period);
    }
    if (expected == null) {
      out.whole(0);
      return;
    }
    out.whole(1).whole(expected.size());
    for (int i = 0; i < expected.size(); i++) {
      Expected item = expected.get(i);
      out.text(items.name(i)).number(item.mean()).number(item.low()).number(item.high());
      out.whole(item.effects().size());
      item.effects().forEach((feature, factor) -> out.text(feature).number(factor));
      out.end(item.effects().size());
    }
    out.end(expected.size());
  }

  private static void writePace(@Nullable Pacing pace, AvroOut out) {
    if (pace == null) {
      out.whole(0);
      return;
    }
    out.whole(1).whole(pace.from()).whole(pace.until());
    out.number(pace.total()).number(pace.spent()).number(pace.left());
    out.number(pace.allowance()).number(pace.unused()).flag(pace.willBeUsed());
  }

  private static void writeCurves(
      Items items, @Nullable List<List<CurvePoint>> curves, AvroOut out) {
    if (curves == null) {
      out.whole(0);
      return;
    }
    out.whole(1).whole(curves.size());
    for (int i = 0; i < curves.size(); i++) {
      List<CurvePoint> curve = curves.get(i);
      out.text(items.name(i)).whole(curve.size());
      for (CurvePoint point : curve) {
        out.number(point.amount()).number(point.mean()).number(point.low()).number(point.high());
      }
      out.end(curve.size());
    }
    out.end(curves.size());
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
