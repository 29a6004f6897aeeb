package dev.pobga.client;

import dev.pobga.core.internal.Boosting;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;

/** A learner's plan for one block. Its maps are unmodifiable, and follow the spec's order. */
public final class Decision {
  private final Fields fields;

  Decision(Fields fields) {
    this.fields = fields;
  }

  public String learner() {
    return fields.text("learner");
  }

  /** The spec's revision, from 1. */
  public long revision() {
    return fields.whole("revision");
  }

  /** The block that this decision opens, from 1. */
  public long block() {
    return fields.whole("block");
  }

  /** The plan: how much each item gets. */
  public Map<String, Double> amounts() {
    return fields.numbers("amounts");
  }

  /** The plan without the jitter that a learner of rewards or totals adds in order to learn. */
  public Map<String, Double> base() {
    Map<String, Double> base = fields.numbers("base");
    return base.isEmpty() ? amounts() : base;
  }

  /** In shadow mode, the learner's own plan; otherwise empty. */
  public Map<String, Double> proposed() {
    return fields.numbers("proposed");
  }

  /** With gradient feedback, where to evaluate your model's gradient; otherwise empty. */
  public Map<String, Double> probe() {
    return fields.numbers("probe");
  }

  /**
   * A fresh probe with the same distribution as {@link #probe}. Drawing one for each event, as the
   * paper does, makes a large block's gradient less noisy. Without boosting it is the probe itself.
   */
  public Map<String, Double> drawProbe(RandomGenerator random) {
    if (!fields.has("probe_scale")) {
      return probe();
    }
    double stretch = Boosting.z(random.nextDouble()) / fields.number("probe_scale");
    Map<String, Double> floors = fields.numbers("probe_floor");
    Map<String, Double> drawn = new LinkedHashMap<>(probe());
    drawn.replaceAll(
        (item, amount) -> {
          double floor = floors.getOrDefault(item, 0.0);
          return floor + stretch * (amount - floor);
        });
    return Collections.unmodifiableMap(drawn);
  }

  /** The estimated reward an event from one more unit of each item. */
  public Map<String, Double> marginal() {
    return fields.numbers("marginal");
  }

  /**
   * The limits that the plan touches, such as {@code total}, {@code group:north} or {@code max:tv}.
   */
  public List<String> binding() {
    return fields.texts("binding");
  }

  /** What the plan leaves of the total. */
  public double unspent() {
    return fields.number("unspent");
  }

  /** The estimated reward an event from one more unit of the total. */
  public double worth() {
    return fields.number("worth");
  }

  /** What whoever acts on the plan should know; usually nothing. */
  public List<String> warnings() {
    return fields.texts("warnings");
  }

  /** Why it was published: start, block, max_wait, period or revision. */
  public String reason() {
    return fields.text("reason");
  }

  /** How many events the learner had used. */
  public long events() {
    return fields.whole("events");
  }

  public Instant time() {
    return Instant.ofEpochMilli(fields.whole("time"));
  }

  /** The decision as one line of JSON. */
  @Override
  public String toString() {
    return Json.write(fields.map());
  }
}
