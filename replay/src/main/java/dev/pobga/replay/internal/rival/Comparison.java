package dev.pobga.replay.internal.rival;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.model.Separable;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.Baselines;
import dev.pobga.replay.internal.PlanSink;
import dev.pobga.replay.internal.Progress;
import dev.pobga.replay.internal.Result;
import dev.pobga.spec.internal.RivalChoice;
import dev.pobga.spec.internal.RivalName;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** The algorithms of one replay: the spec's own, and then those that it is compared with. */
public final class Comparison {
  private static final String ALL = "all";

  /** The most amounts times the window for which rivals run unasked: about ten seconds of work. */
  private static final double MAX_USUAL_WORK = 1e8;

  /** The same in rounds, where each plan takes a search or an LP. */
  private static final long MAX_USUAL_SEARCHES = 1000;

  private final String own;
  private final int window;

  /** Those that were asked for by name, and so must run. */
  private final Set<String> named = new LinkedHashSet<>();

  private final boolean all;

  /** Those that run where they can, though nobody asked for them. */
  private final Set<String> usual = new LinkedHashSet<>();

  /** Checks the names, which needs no log. */
  public Comparison(RivalChoice choice, List<String> compare) {
    own = choice.rival() == null ? RivalName.POBGA : choice.rival().key();
    window = choice.window();
    named.add(own);
    List<String> known = Stream.concat(Stream.of(ALL), RivalName.algorithms().stream()).toList();
    for (String given : compare) {
      String name = given.strip().toLowerCase(Locale.ROOT);
      if (!known.contains(name)) {
        throw new InvalidInputException(
            "--compare: %s is not an algorithm. %s"
                .formatted(Text.quote(given), Text.suggest(name, known)));
      }
      named.add(name);
    }
    all = named.remove(ALL);
  }

  /** The name of the spec's own algorithm. */
  public String own() {
    return own;
  }

  /**
   * Adds the rivals that a reader expects beside a forecast, unless they would take long.
   *
   * @param amounts how many the log holds, over all its learners
   */
  public void addUsualRivals(Spec spec, long amounts, Consumer<String> warnings) {
    List<String> rivals = List.of(RivalName.ROLLING.key(), RivalName.SEASONAL.key());
    if (spec.forecast() == null || spec.model() == null || all || named.containsAll(rivals)) {
      return;
    }
    boolean greedy = spec.set() instanceof Budget && spec.model() instanceof Separable;
    if ((double) amounts * window > MAX_USUAL_WORK
        || (!greedy && amounts / spec.items().size() > MAX_USUAL_SEARCHES)) {
      warnings.accept(
          "the log is large, so only the rivals that were asked for are played. Add --compare"
              + " rolling,seasonal to see both.");
    } else {
      usual.addAll(rivals);
    }
  }

  /** Refuses a spec that the named rivals cannot run on. */
  public void check(Spec spec) {
    if (spec.model() == null && (all || !named.equals(Set.of(RivalName.POBGA)))) {
      throw new InvalidInputException(
          "rivals cannot run or be compared on a spec with no 'reward': the log does not say what"
              + " their plans would have earned. Add a 'reward' and replay observations.");
    }
    for (String name : named) {
      RivalName rival = RivalName.named(name);
      if (rival == RivalName.SEASONAL && !rival.fits(spec)) {
        throw new InvalidInputException("'seasonal' cannot run: " + ResolvingRival.NO_SEASONS);
      }
      if (rival != null && !rival.fits(spec)) {
        throw new InvalidInputException(
            "'%s' %s, or choose from %s."
                .formatted(
                    name,
                    spec.network() == null
                        ? "needs a network. Add 'network' to the spec"
                        : "is for a lone learner. Remove 'network' from the spec",
                    String.join(", ", fitting(spec))));
      }
    }
  }

  /**
   * Runs them all, and returns the spec's own first.
   *
   * @param pobga replays POBGA into a sink
   * @param sinks gives the sink for each algorithm by name
   * @param progress is told of one step for each
   */
  public List<Result> run(
      Playback playback,
      Function<PlanSink, Result> pobga,
      Function<String, PlanSink> sinks,
      Progress progress,
      Consumer<String> warnings) {
    Spec spec = playback.spec();
    check(spec);
    Set<String> names = new LinkedHashSet<>(named);
    names.addAll(usual);
    if (all) {
      names.addAll(fitting(spec));
    }
    List<Result> results = new ArrayList<>();
    Set<String> warned = new HashSet<>();
    RivalTuner tuner = null;
    for (String name : names) {
      RivalName rival = RivalName.named(name);
      // Tuning takes as many passes as it needs.
      boolean tuned = rival != null && rival.hasStep();
      progress.begin("Playing " + name, tuned ? Progress.UNKNOWN : playback.log().rounds());
      PlanSink sink = sinks.apply(name).and(tuned ? PlanSink.NONE : PlanSink.counting(progress));
      if (rival == null) {
        results.add(pobga.apply(sink));
        continue;
      }
      warnOfAdvantages(
          playback,
          rival,
          warning -> {
            if (warned.add(warning)) {
              warnings.accept(warning);
            }
          });
      if (tuner == null) {
        Baselines known = results.isEmpty() ? null : results.get(0).baselines();
        tuner = new RivalTuner(playback, known, window);
      }
      try {
        results.add(tuner.run(rival, sink));
      } catch (InvalidInputException e) {
        if (named.contains(name)) {
          throw new InvalidInputException("'" + name + "' cannot run: " + e.getMessage(), e);
        }
        warnings.accept("'" + name + "' is left out: " + e.getMessage());
      }
    }
    return results;
  }

  private static List<String> fitting(Spec spec) {
    return Stream.concat(
            Stream.of(RivalName.POBGA),
            Stream.of(RivalName.values()).filter(rival -> rival.fits(spec)).map(RivalName::key))
        .toList();
  }

  /** Says where a rival has it easier than POBGA. */
  public static void warnOfAdvantages(
      Playback playback, RivalName rival, Consumer<String> warnings) {
    Spec spec = playback.spec();
    if (!spec.feedback().usesModel() || (spec.censored() && !playback.isScheduled())) {
      warnings.accept("rivals see each whole observation, which this spec hides from pobga.");
    } else if (spec.censored() && rival.hasStep()) {
      warnings.accept("rivals that follow gradients see all the demand, and pobga only its sales.");
    }
    if (spec.guard().shadow() || Double.isFinite(spec.guard().maxChange())) {
      warnings.accept("rivals are not held by the spec's guard.");
    }
  }
}
