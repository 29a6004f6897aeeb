package dev.pobga.benchmarks;

import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.spec.Spec;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What ten times the items, learners or events cost the state machine, which runs in turns. */
final class Scaling {
  private static final int VARIED = 101;

  private record Size(int items, int learners, int block, int eventsEach) {}

  private Scaling() {}

  static void run(Effort effort) {
    Benchmarks.header("Ten times the", "From", "Seconds before", "Times the time");
    compare("items", 100, new Size(100, 1, 1, 10_000), new Size(1000, 1, 1, 10_000), effort);
    compare("items", 1000, new Size(1000, 1, 1, 1000), new Size(10_000, 1, 1, 1000), effort);
    compare("learners", 1000, new Size(32, 1000, 100, 200), new Size(32, 10_000, 100, 200), effort);
    compare(
        "events", 500_000, new Size(32, 1, 100, 500_000), new Size(32, 1, 100, 5_000_000), effort);
  }

  private static void compare(String what, int from, Size small, Size large, Effort effort) {
    List<Spread> seconds = Spread.inTurns(1, effort.repeats(), List.of(timed(small), timed(large)));
    Benchmarks.row(what, from, seconds.get(0), seconds.get(1).over(seconds.get(0)));
  }

  private static DoubleSupplier timed(Size size) {
    Spec spec = Traffic.spec("any", size.items(), size.block(), Traffic.DEMAND).resolve();
    SplittableRandom random = new SplittableRandom(1);
    List<Event> events =
        Stream.generate(() -> Event.of(Traffic.demand(size.items(), random)))
            .limit(VARIED)
            .toList();
    return () ->
        Program.seconds(
            () -> {
              List<Learner> learners =
                  IntStream.range(0, size.learners())
                      .mapToObj(n -> Learner.inMemory(spec, "learner-" + n, null))
                      .toList();
              int next = 0;
              for (int round = 0; round < size.eventsEach(); round++) {
                for (Learner learner : learners) {
                  learner.accept(events.get(next++ % VARIED), 0);
                }
              }
            });
  }
}
