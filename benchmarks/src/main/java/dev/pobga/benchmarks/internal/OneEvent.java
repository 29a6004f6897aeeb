package dev.pobga.benchmarks.internal;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.spec.internal.SpecFile;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The state machine taking one event, in a block that stays open unless it is to be of 100. */
@State(Scope.Thread)
public class OneEvent {
  private static final int VARIED = 64;
  private static final int SPARSE_ENTRIES = 8;

  /** The feedback, the number of items and the form of the events. */
  @Param({
    "demand 32 array",
    "demand 32 map",
    "demand 32 ids",
    "saturation 32 array",
    "gradients 32 array",
    "rewards 32 array",
    "demand 32 closing",
    "saturation 32 closing",
    "rewards 32 closing",
    "demand 100 sparse",
    "demand 10000 sparse",
    "gradients 100 sparse",
    "gradients 10000 sparse"
  })
  public String work = "";

  private Event[] events = {};
  private @Nullable Learner learner;
  private int next;

  @Setup(Level.Trial)
  public void start() {
    String[] words = work.split(" ", -1);
    List<String> items =
        IntStream.range(0, Integer.parseInt(words[1])).mapToObj(i -> "item-" + i).toList();
    String feedback =
        switch (words[0]) {
          case "demand" -> "reward: {model: demand}";
          case "saturation" -> "reward: {model: saturation, scale: 10}";
          default -> "feedback: " + words[0];
        };
    String form = words[2];
    String spec =
        "{learner: x, items: %s, set: {total: 320}, algorithm: {block: %d}, %s}"
            .formatted(items, form.equals("closing") ? 100 : 1_000_000_000, feedback);
    learner = Learner.inMemory(SpecFile.parse("spec", spec).resolve(), "x", null);
    SplittableRandom random = new SplittableRandom(1);
    // There are more ids than a learner remembers, so none is a repeat.
    events = new Event[form.equals("ids") ? 20_000 : VARIED];
    Arrays.setAll(
        events,
        k ->
            form.equals("ids")
                ? event(items, form, random).withId("event-" + k)
                : event(items, form, random));
    Arrays.stream(events).forEach(event -> accept());
  }

  private static Event event(List<String> items, String form, SplittableRandom random) {
    if (form.equals("sparse")) {
      String[] names =
          random
              .ints(0, items.size())
              .distinct()
              .limit(SPARSE_ENTRIES)
              .mapToObj(items::get)
              .toArray(String[]::new);
      return Event.of(new Amounts(names, random.doubles(names.length, 0, 20).toArray()));
    }
    Event event = Event.of(random.doubles(items.size(), 0, 20).toArray());
    return form.equals("map") ? event.named(items.toArray(String[]::new)) : event;
  }

  @Benchmark
  public boolean accept() {
    next = next + 1 == events.length ? 0 : next + 1;
    return requireNonNull(learner).accept(events[next], 0);
  }
}
