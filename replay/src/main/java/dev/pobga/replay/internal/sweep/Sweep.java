package dev.pobga.replay.internal.sweep;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.TemplatePlayback;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.replay.internal.Baselines;
import dev.pobga.replay.internal.BucketRewards;
import dev.pobga.replay.internal.Buckets;
import dev.pobga.replay.internal.Comparison;
import dev.pobga.replay.internal.LocalDriver;
import dev.pobga.replay.internal.LogInput;
import dev.pobga.replay.internal.PlanSink;
import dev.pobga.replay.internal.Pretraining;
import dev.pobga.replay.internal.Progress;
import dev.pobga.replay.internal.Replay;
import dev.pobga.replay.internal.Result;
import dev.pobga.spec.internal.RivalChoice;
import dev.pobga.spec.internal.Setting;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.Template;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Replays a log at each point of a grid, in parallel. Points share nothing but the log. */
public final class Sweep {
  private static final double SPARE_BYTES = 64e6;

  private final Grid grid;
  private final SpecFile base;
  private final LogInput input;
  private final @Nullable String history;
  private final List<Point> points;

  private record Point(List<Setting> settings, RivalChoice choice, SpecFile file) {}

  /**
   * Checks all that can be checked without the log.
   *
   * @param history an earlier log for each point to learn from first
   */
  public Sweep(Grid grid, SpecFile spec, LogInput input, @Nullable String history) {
    this.grid = grid;
    this.input = input;
    this.history = history;
    base = Playback.offline(RivalChoice.of(spec).rest());
    // The file's own mistakes are not the sweep's.
    base.log();
    if (base.items() != null) {
      base.resolve();
    }
    if (history != null && LogInput.isPipe(history)) {
      throw new InvalidInputException(
          "--sweep reads --history once for each value, which a pipe cannot give. Save it as a"
              + " file.");
    }
    points = grid.points().stream().map(each -> naming(each, () -> point(spec, each))).toList();
  }

  private Point point(SpecFile spec, List<Setting> settings) {
    SpecFile changed = spec;
    for (Setting setting : settings) {
      changed = setting.applyTo(changed, Grid.OPTION);
    }
    RivalChoice choice = RivalChoice.of(changed);
    Point point = new Point(settings, choice, Playback.offline(choice.rest()));
    if (point.file.items() != null) {
      check(point, point.file);
    }
    if (Template.isOne(point.file) && (history != null || LogInput.isPipe(input.name()))) {
      throw new InvalidInputException(
          "with log.learner, a sweep needs the log as a file, and takes no --history.");
    }
    if (!readsAlike(point) && LogInput.isPipe(input.name())) {
      throw new InvalidInputException(
          "this changes how the log is read, and a pipe can be read only once. Save it as a file.");
    }
    return point;
  }

  private boolean readsAlike(Point point) {
    return point.file.log().equals(base.log()) && Objects.equals(point.file.items(), base.items());
  }

  /** Checks the rest, now that the log has named the items. */
  public void check(Playback playback) {
    for (Point point : points) {
      if (point.file.items() == null && readsAlike(point)) {
        naming(point.settings, () -> check(point, point.file.withItems(playback.log().items())));
      }
    }
  }

  private Spec check(Point point, SpecFile complete) {
    Spec spec = complete.resolve();
    if (spec.model() == null && complete.log().spent() == null) {
      throw new InvalidInputException(
          "a spec with no 'reward' cannot be scored, so there is nothing to compare. Add one and"
              + " replay observations, or give log.spent.");
    }
    if (point.choice.rival() != null && history != null) {
      throw new InvalidInputException("a rival takes no history. Remove --history.");
    }
    new Comparison(point.choice, List.of()).check(spec);
    return spec;
  }

  /** Runs every point. Results, warnings and the first failure come in the grid's order. */
  public SweepResult run(Playback playback, Progress progress, Consumer<String> warnings) {
    boolean countable =
        points.stream().allMatch(point -> readsAlike(point) && point.choice.rival() == null);
    progress.begin("Sweeping", points.size() * (countable ? playback.log().rounds() : 1));
    PlanSink counter = countable ? PlanSink.counting(progress) : PlanSink.NONE;
    ExecutorService pool = Executors.newFixedThreadPool(threads(playback.log()));
    List<List<String>> warned = new ArrayList<>();
    List<CompletableFuture<Trial>> running = new ArrayList<>();
    try {
      for (Point point : points) {
        List<String> own = new ArrayList<>();
        warned.add(own);
        running.add(
            CompletableFuture.supplyAsync(
                () -> {
                  Trial trial =
                      naming(point.settings, () -> play(point, playback, counter, own::add));
                  progress.advance(countable ? 0 : 1);
                  return trial;
                },
                pool));
      }
      List<Trial> trials = running.stream().map(CompletableFuture::join).toList();
      warned.forEach(own -> own.forEach(warnings));
      return new SweepResult(grid.keys(), trials);
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      // An interrupt would close the log's file under the points that are still reading it.
      running.forEach(trial -> trial.cancel(false));
      pool.shutdown();
    }
  }

  /** Runs a template's points one after another, each summed over its learners. */
  public SweepResult runMany(Progress progress, Consumer<String> warnings) {
    progress.begin("Sweeping", points.size());
    List<Trial> trials = new ArrayList<>();
    for (Point point : points) {
      trials.add(naming(point.settings, () -> playMany(point, warnings)));
      progress.advance(1);
    }
    return new SweepResult(grid.keys(), trials);
  }

  private Trial playMany(Point point, Consumer<String> warnings) {
    try (TemplatePlayback fleet = input.openMany(point.file, warnings)) {
      check(point, point.file.withItems(fleet.log().items()));
      List<Trial> each = new ArrayList<>();
      fleet.forEach(
          (learner, own, awaitTurn) -> score(point, fleet.play(learner, own), PlanSink.NONE, own),
          each::add,
          warnings);
      return each.stream().reduce(Trial::plus).orElseThrow();
    }
  }

  /**
   * One a core, if the heap has room for each to keep the log's numbers for its best fixed plan.
   */
  private static int threads(Log log) {
    double each = SPARE_BYTES + 2.0 * Double.BYTES * (double) log.rounds() * log.items().size();
    Runtime runtime = Runtime.getRuntime();
    return (int)
        Math.max(1, Math.min(runtime.availableProcessors(), (double) runtime.maxMemory() / each));
  }

  private Trial play(Point point, Playback shared, PlanSink counter, Consumer<String> warnings) {
    if (readsAlike(point)) {
      return score(
          point, Playback.of(point.file, shared.log(), input.label(), warnings), counter, warnings);
    }
    try (Playback own = input.open(point.file, warnings)) {
      check(point, own.file());
      return score(point, own, counter, warnings);
    }
  }

  private Trial score(Point point, Playback playback, PlanSink counter, Consumer<String> warnings) {
    Buckets halves = Buckets.of(playback.endingInStep(warnings), 2);
    if (halves.count() < 2 && !Template.isOne(point.file)) {
      throw new InvalidInputException("one round cannot be split in two. Give a longer log.");
    }
    Spec spec = playback.spec();
    int agents = spec.keys().size();
    BucketRewards tape = new BucketRewards(halves, agents, agents);
    Map<String, byte[]> lessons =
        history == null ? Map.of() : Pretraining.of(playback.file(), history, warnings).lessons();
    Result result =
        new Comparison(point.choice, List.of())
            .run(
                playback,
                sink -> Replay.run(playback, new LocalDriver(spec, lessons), sink),
                tape.and(counter),
                warnings)
            .get(0);
    Baselines yardstick = requireNonNull(result.yardstick());
    return new Trial(
        point.settings,
        spec.set().total(),
        result.rounds(),
        worst(tape, agents, 0),
        worst(tape, agents, 1),
        result.worst().reward(),
        yardstick.reward(),
        yardstick.even(),
        result.fitted() != null,
        !Double.isNaN(result.entrant().step()));
  }

  private static double worst(BucketRewards tape, int agents, int half) {
    return IntStream.range(0, agents)
        .mapToDouble(a -> Arrays.copyOf(tape.of(a), 2)[half])
        .min()
        .orElseThrow();
  }

  private static <T> T naming(List<Setting> settings, Supplier<T> work) {
    try {
      return work.get();
    } catch (InvalidInputException e) {
      String problem =
          String.valueOf(e.getMessage()).replaceFirst("^" + Grid.OPTION + ":\\d+: ", "");
      throw new InvalidInputException(Grid.OPTION + " " + Grid.label(settings) + ": " + problem, e);
    }
  }
}
