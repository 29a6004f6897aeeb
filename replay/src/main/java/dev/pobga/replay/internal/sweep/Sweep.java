package dev.pobga.replay.internal.sweep;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Learners;
import dev.pobga.logs.internal.playback.OrderedTasks;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.logs.internal.table.LogFiles;
import dev.pobga.replay.internal.Baselines;
import dev.pobga.replay.internal.BucketRewards;
import dev.pobga.replay.internal.Buckets;
import dev.pobga.replay.internal.LogInput;
import dev.pobga.replay.internal.PlanSink;
import dev.pobga.replay.internal.Pretraining;
import dev.pobga.replay.internal.Progress;
import dev.pobga.replay.internal.Replay;
import dev.pobga.replay.internal.Result;
import dev.pobga.replay.internal.rival.Comparison;
import dev.pobga.spec.internal.RivalChoice;
import dev.pobga.spec.internal.Setting;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.Template;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Replays a log at each point of a grid, in parallel. Points share nothing but the log. */
public final class Sweep {
  private static final double SPARE_BYTES = 64e6;

  private final Grid grid;
  private final SpecFile base;
  private final boolean template;
  private final LogInput input;
  private final @Nullable LogFiles history;
  private final List<Point> points;

  private record Point(List<Setting> settings, RivalChoice choice, SpecFile file) {}

  private record Done(Trial trial, List<String> warnings) {}

  /**
   * Checks all that can be checked without the log.
   *
   * @param history an earlier log for each point to learn from first
   */
  public Sweep(Grid grid, SpecFile spec, LogInput input, @Nullable LogFiles history) {
    this.grid = grid;
    this.input = input;
    this.history = history;
    base = Replay.specOf(RivalChoice.of(spec).rest());
    template = Template.isOne(base);
    // The file's own mistakes are not the sweep's.
    base.log();
    if (base.items() != null) {
      base.resolve();
    }
    if (history != null && history.hasPipe()) {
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
    Point point = new Point(settings, choice, Replay.specOf(choice.rest()));
    if (point.file.items() != null) {
      check(point, point.file);
    }
    if (Template.isOne(point.file) && (history != null || input.isPipe())) {
      throw new InvalidInputException(
          "with log.learner, a sweep needs the log as a file, and takes no --history.");
    }
    if (!readsAlike(point) && input.isPipe()) {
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
        naming(point.settings, () -> check(point, point.file.withItems(playback.items())));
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

  /**
   * Runs every point, each summed over its learners. Results, warnings and the first failure come
   * in the grid's order.
   */
  public SweepResult run(Learners learners, Progress progress, Consumer<String> warnings) {
    Log shared = learners instanceof Playback one ? one.log() : null;
    boolean countable = points.stream().allMatch(p -> readsAlike(p) && p.choice.rival() == null);
    long rounds = shared != null && countable ? shared.rounds() : 0;
    progress.begin("Sweeping", points.size() * Math.max(1, rounds));
    PlanSink counter = rounds > 0 ? PlanSink.counting(progress) : PlanSink.NONE;
    List<Trial> trials = new ArrayList<>();
    OrderedTasks.<Done>run(
        points.size(),
        bytesAPoint(shared),
        (number, awaitEarlier) -> {
          Point point = points.get(number);
          List<String> own = new ArrayList<>();
          Trial trial = naming(point.settings, () -> play(point, shared, counter, own::add));
          progress.advance(rounds > 0 ? 0 : 1);
          return new Done(trial, own);
        },
        (done, number) -> {
          trials.add(done.trial);
          done.warnings.forEach(warnings);
        });
    return new SweepResult(grid.keys(), trials);
  }

  /**
   * A point may keep the log's numbers for its best fixed plan. A template's point gets the whole
   * heap, because its learners already run in parallel.
   */
  private static double bytesAPoint(@Nullable Log log) {
    return log == null
        ? Double.POSITIVE_INFINITY
        : SPARE_BYTES + 2.0 * Double.BYTES * (double) log.rounds() * log.items().size();
  }

  private Trial play(
      Point point, @Nullable Log shared, PlanSink counter, Consumer<String> warnings) {
    if (shared != null && readsAlike(point)) {
      Playback playback = Playback.of(point.file, shared, input.label(), warnings);
      input.giveOutlooks(playback);
      return score(point, playback, counter, warnings);
    }
    try (Learners learners = input.open(point.file, template, warnings)) {
      check(
          point,
          learners instanceof Playback one ? one.file() : point.file.withItems(learners.items()));
      List<Trial> each = new ArrayList<>();
      learners.forEach(
          (learner, own, awaitEarlier) -> score(point, learners.play(learner, own), counter, own),
          each::add,
          warnings);
      return each.stream().reduce(Trial::plus).orElseThrow();
    }
  }

  private Trial score(Point point, Playback playback, PlanSink counter, Consumer<String> warnings) {
    Buckets halves = Buckets.of(playback.endingInStep(warnings).mostRounds(), 2);
    if (halves.count() < 2 && !Template.isOne(point.file)) {
      throw new InvalidInputException("one round cannot be split in two. Give a longer log.");
    }
    Spec spec = playback.spec();
    int agents = spec.keys().size();
    BucketRewards byBucket = new BucketRewards(halves, agents, agents);
    Map<String, byte[]> initialStates =
        history == null
            ? Map.of()
            : Pretraining.before(playback, history, warnings).initialStates();
    Result result =
        new Comparison(point.choice, List.of())
            .run(
                playback,
                sink -> Replay.inMemory(playback, initialStates, sink),
                name -> byBucket.and(counter),
                Progress.NONE,
                warnings)
            .get(0);
    Baselines baselines = requireNonNull(result.baselines());
    return new Trial(
        point.settings,
        spec.set().total(),
        result.rounds(),
        worst(byBucket, agents, 0),
        worst(byBucket, agents, 1),
        result.worst().reward(),
        baselines.reward(),
        baselines.even(),
        result.modelBased(),
        result.policy().isTuned());
  }

  private static double worst(BucketRewards byBucket, int agents, int half) {
    return IntStream.range(0, agents)
        .mapToDouble(a -> Arrays.copyOf(byBucket.of(a), 2)[half])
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
