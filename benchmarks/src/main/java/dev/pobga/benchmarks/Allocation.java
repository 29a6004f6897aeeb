package dev.pobga.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.pobga.benchmarks.internal.OneEvent;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs {@link OneEvent} under JMH's allocation profiler. */
final class Allocation {
  private Allocation() {}

  static void run(Effort effort) {
    TimeValue iteration = TimeValue.milliseconds(effort.size(100, 500));
    OptionsBuilder options = new OptionsBuilder();
    options
        .include(OneEvent.class.getName())
        .addProfiler(GCProfiler.class)
        .mode(Mode.AverageTime)
        .timeUnit(TimeUnit.NANOSECONDS)
        .forks(effort.size(0, 1))
        .warmupIterations(3)
        .warmupTime(iteration)
        .measurementIterations(effort.repeats())
        .measurementTime(iteration)
        .verbosity(VerboseMode.SILENT)
        .shouldFailOnError(true);
    Map<String, Spread> times = new LinkedHashMap<>();
    Map<String, Double> bytes = new HashMap<>();
    try {
      for (RunResult result : new Runner(options.build()).run()) {
        Spread nanos = new Spread();
        result
            .getAggregatedResult()
            .getIterationResults()
            .forEach(each -> nanos.add(each.getPrimaryResult().getScore()));
        String work = result.getParams().getParam("work");
        times.put(work, nanos);
        bytes.put(
            work,
            requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm")).getScore());
      }
    } catch (RunnerException e) {
      throw new IllegalStateException(e);
    }
    Benchmarks.header(
        "Feedback, items, events", "Nanoseconds an event", "Times demand's", "Bytes an event");
    times.forEach(
        (work, nanos) -> {
          String baseline = work.endsWith("closing") ? "demand 32 closing" : "demand 32 array";
          Benchmarks.row(
              work,
              nanos,
              nanos.over(requireNonNull(times.get(baseline))),
              requireNonNull(bytes.get(work)));
        });
  }
}
