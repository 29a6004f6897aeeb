package dev.pobga.client;

import dev.pobga.core.internal.Boosting;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.schemas.internal.wire.Records;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** A learner's plan for one block. Its maps are unmodifiable, and follow the spec's order. */
public final class Decision {
  private final PublishedDecision published;

  Decision(PublishedDecision published) {
    this.published = published;
  }

  public String learner() {
    return published.learner();
  }

  /** The spec's revision, from 1. */
  public long revision() {
    return published.revision();
  }

  /** The block that this decision opens, from 1. */
  public long block() {
    return published.block();
  }

  /** The plan: how much each item gets. */
  public Map<String, Double> amounts() {
    return Collections.unmodifiableMap(published.amounts());
  }

  /** The plan without the jitter that a learner of rewards or totals adds in order to learn. */
  public Map<String, Double> base() {
    return Collections.unmodifiableMap(published.basePlan());
  }

  /** In shadow mode, a pause or a holdout round, the learner's own plan; otherwise empty. */
  public Map<String, Double> proposed() {
    return Collections.unmodifiableMap(published.proposed());
  }

  /** With gradient feedback, where to evaluate your model's gradient; otherwise empty. */
  public Map<String, Double> probe() {
    return Collections.unmodifiableMap(published.probe());
  }

  /**
   * A fresh probe with the same distribution as {@link #probe}. Drawing one for each event, as the
   * paper does, makes a large block's gradient less noisy. Without boosting it is the probe itself.
   */
  public Map<String, Double> drawProbe(RandomGenerator random) {
    Double scale = published.probeScale();
    if (scale == null) {
      return probe();
    }
    double ratio = Boosting.z(random.nextDouble()) / scale;
    Map<String, Double> floors = published.probeFloor();
    Map<String, Double> drawn = new LinkedHashMap<>(probe());
    drawn.replaceAll(
        (item, amount) -> {
          double floor = floors.getOrDefault(item, 0.0);
          return floor + ratio * (amount - floor);
        });
    return Collections.unmodifiableMap(drawn);
  }

  /** The estimated reward an event from one more unit of each item. */
  public Map<String, Double> marginal() {
    return Collections.unmodifiableMap(published.marginal());
  }

  /**
   * The limits that the plan touches, such as {@code total}, {@code group:north} or {@code max:tv}.
   */
  public List<String> binding() {
    return List.copyOf(published.binding());
  }

  /** What the plan leaves of the total. */
  public double unspent() {
    return published.unspent();
  }

  /** The estimated reward an event from one more unit of the total. */
  public double worth() {
    return published.worth();
  }

  /** What whoever acts on the plan should know; usually nothing. */
  public List<String> warnings() {
    return List.copyOf(published.warnings());
  }

  /** Why it was published: start, block, max_wait, period, revision, outlook or report. */
  public String reason() {
    return published.reason();
  }

  /** How many events the learner had used. */
  public long events() {
    return published.events();
  }

  public Instant time() {
    return Instant.ofEpochMilli(published.time());
  }

  /** With a forecast and a calendar, the start of the period that the plan is for. */
  public Optional<Instant> period() {
    return Optional.ofNullable(published.period()).map(Instant::ofEpochMilli);
  }

  /** What the forecast expects of each item; empty without one, or until it has seen a round. */
  public Map<String, Expected> expected() {
    Map<String, Expected> expected = new LinkedHashMap<>();
    if (published.expected() != null) {
      published
          .expected()
          .forEach(
              (item, each) ->
                  expected.put(
                      item, new Expected(each.mean(), each.low(), each.high(), each.effects())));
    }
    return Collections.unmodifiableMap(expected);
  }

  /** How the budget for the week, month or quarter stands, if the spec has {@code pace}. */
  public Optional<Pacing> pace() {
    return Optional.ofNullable(published.pace())
        .map(
            pace ->
                new Pacing(
                    Instant.ofEpochMilli(pace.from()),
                    Instant.ofEpochMilli(pace.until()),
                    pace.total(),
                    pace.spent(),
                    pace.left(),
                    pace.allowance(),
                    pace.unused(),
                    pace.willBeUsed()));
  }

  /**
   * Some points of each item's fitted curve, by rising amount. It is empty unless plans are solved
   * on curves, and until a round has been reported.
   */
  public Map<String, List<CurvePoint>> curves() {
    Map<String, List<CurvePoint>> curves = new LinkedHashMap<>();
    if (published.curves() != null) {
      published
          .curves()
          .forEach(
              (item, curve) ->
                  curves.put(
                      item,
                      curve.stream()
                          .map(at -> new CurvePoint(at.amount(), at.mean(), at.low(), at.high()))
                          .toList()));
    }
    return Collections.unmodifiableMap(curves);
  }

  /** The decision as one line of JSON. */
  @Override
  public String toString() {
    return Records.json(published);
  }
}
