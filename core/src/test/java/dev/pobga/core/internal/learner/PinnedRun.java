package dev.pobga.core.internal.learner;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.consensus.AgentState;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.spec.internal.SpecFile;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;

/**
 * Gives a learner, or a network's agents, seeded inputs of every kind: arrays and maps, late,
 * repeated and faulty events, the passing of time, changes of spec and restarts. It keeps a hash of
 * all that comes out. The pins hold the release's hashes, so the inputs must never change.
 */
final class PinnedRun implements Outputs {
  private static final long START = 1_774_000_000_000L;
  private static final int INPUTS = 400;

  private final List<Spec> specs = new ArrayList<>();
  private final List<Learner> learners = new ArrayList<>();
  private final List<Pages> pages = new ArrayList<>();
  private final List<String> keys;
  private final Deque<Runnable> undelivered = new ArrayDeque<>();
  private final Random random;
  private long now = START;
  private long hash;
  private int decisions;
  private int rejections;

  /** Takes specs without their names. The first is the one to start from. */
  PinnedRun(List<String> bodies) {
    bodies.forEach(
        body -> specs.add(SpecFile.parse("pin", "{learner: p, " + body + "}").resolve()));
    random = new Random(SeededRandom.hash(bodies.get(0)));
    keys = specs.get(0).keys();
    for (String key : keys) {
      pages.add(new Pages.InMemory());
      learners.add(Learner.create(specs.get(0), key, pages.get(pages.size() - 1), this, now));
    }
  }

  /** The counts of decisions and rejections, and the hashes of the outputs and the stored state. */
  String run() {
    for (int n = 0; n < INPUTS; n++) {
      while (!undelivered.isEmpty()) {
        undelivered.remove().run();
      }
      next(n % learners.size());
    }
    long outputs = hash;
    for (int a = 0; a < learners.size(); a++) {
      learners.get(a).saveWhole();
      note(Arrays.toString(pages.get(a).read(Pages.Kind.HEAD, 0)));
    }
    return "%d %d %016x %016x".formatted(decisions, rejections, outputs, hash);
  }

  private void next(int agent) {
    Learner learner = learners.get(agent);
    boolean calendar = learner.spec().algorithm().every() != null;
    long stride = calendar ? learner.spec().algorithm().every().unit().getDuration().toMillis() : 9;
    now += (long) (random.nextDouble() * stride * (random.nextInt(30) == 0 ? 4 : 0.4));
    learner.accept(Input.TICK, now);
    if (random.nextInt(60) == 0) {
      Spec spec = specs.get(random.nextInt(specs.size()));
      for (int a = 0; a < learners.size(); a++) {
        learners.get(a).accept(new Input.Revision(spec), now);
      }
      return;
    }
    Event event = event(learner, stride);
    try {
      note(learner.readyAt() <= now && learner.accept(event, now));
    } catch (InvalidInputException e) {
      rejections++;
      note(e.getMessage());
    }
    if (random.nextInt(5) == 0) {
      learner.save();
      learners.set(agent, Learner.restore(learner.spec(), keys.get(agent), pages.get(agent), this));
    }
  }

  private Event event(Learner learner, long stride) {
    Spec spec = random.nextInt(12) == 0 ? specs.get(0) : learner.spec();
    double most = random.nextInt(50) == 0 ? 1e200 : spec.set().total() < 3 ? 1 : 6;
    Event event =
        spec.feedback().key().equals("totals")
            ? Event.ofTotal(most * random.nextDouble())
            : Event.of(amounts(spec, most));
    event = random.nextInt(6) == 0 ? event.withSpent(amounts(spec, 3)) : event;
    event = random.nextInt(3) == 0 ? event.withId("e" + random.nextInt(300)) : event;
    return switch (random.nextInt(8)) {
      case 0 -> event.withBlock(learner.block());
      case 1 -> event.withBlock(learner.block() + 1 - random.nextInt(8));
      case 2 -> event.withTime(now + stride - (long) (random.nextDouble() * 7 * stride));
      case 3 -> event.withRevision(1 + random.nextInt(4));
      default -> event;
    };
  }

  private Amounts amounts(Spec spec, double most) {
    List<String> names = new ArrayList<>(spec.items().names());
    boolean map = random.nextInt(3) == 0;
    if (map && random.nextBoolean()) {
      Collections.shuffle(names, random);
      names = names.subList(0, 1 + random.nextInt(names.size()));
    }
    double[] values = new double[names.size()];
    Arrays.setAll(values, i -> random.nextInt(5) == 0 ? 0 : most * random.nextDouble());
    switch (random.nextInt(90)) {
      case 0 -> values[0] = Double.NaN;
      case 1 -> values[0] = -1;
      case 2 -> names.set(0, "unknown");
      case 3 -> names.set(0, names.get(names.size() - 1));
      default -> {}
    }
    return new Amounts(map ? names.toArray(String[]::new) : null, values);
  }

  @Override
  public void decided(Learner learner) {
    Decision decision = learner.decision();
    decisions++;
    note(decision.amounts(), decision.base(), decision.proposed());
    note(decision.explanation().marginal(), decision.explanation().binding());
    note(decision.explanation().unspent(), decision.explanation().worth(), decision.warnings());
    note(decision.revision(), decision.block(), decision.reason(), decision.events());
    note(decision.time(), decision.probe() == null ? null : decision.probe().point());
    LearnerCounts counts = learner.counts();
    note(counts.used(), counts.repeated(), counts.clipped(), counts.oracleCalls());
    note(counts.cutShort(), counts.messages());
  }

  @Override
  public void closed(ClosedBlock block) {
    note(block.block(), block.revision(), block.events(), block.earned(), block.plan());
  }

  @Override
  public void sent(Spec spec, String neighbour, AgentState state) {
    int to = keys.indexOf("p@" + neighbour);
    undelivered.add(() -> learners.get(to).accept(new Input.NeighbourState(state), now));
  }

  /** Numbers go in as their bits, because JDKs print some of them differently. */
  private void note(Object... values) {
    for (Object value : values) {
      if (value instanceof double[] vector) {
        Arrays.stream(vector).forEach(this::note);
      } else {
        Object text = value instanceof Double number ? Double.doubleToLongBits(number) : value;
        hash = SeededRandom.hash(hash + " " + text);
      }
    }
  }
}
