package dev.pobga.replay.internal.rival;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.Baselines;
import dev.pobga.replay.internal.PlanSink;
import dev.pobga.replay.internal.Progress;
import dev.pobga.replay.internal.Result;
import dev.pobga.spec.internal.RivalChoice;
import dev.pobga.spec.internal.RivalName;
import java.util.ArrayList;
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

  private final String own;
  private final int window;

  /** Those that were asked for by name, and so must run. */
  private final Set<String> named = new LinkedHashSet<>();

  private final boolean all;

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

  /** Refuses a spec that the named rivals cannot run on. */
  public void check(Spec spec) {
    if (spec.model() == null && (all || !named.equals(Set.of(RivalName.POBGA)))) {
      throw new InvalidInputException(
          "rivals cannot run or be compared on a spec with no 'reward': the log does not say what"
              + " their plans would have earned. Add a 'reward' and replay observations.");
    }
    for (String name : named) {
      RivalName rival = RivalName.named(name);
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
    if (all) {
      names.addAll(fitting(spec));
    }
    List<Result> results = new ArrayList<>();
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
      if (tuner == null) {
        warnOfAdvantages(spec, warnings);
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

  /** Says where rivals have it easier than POBGA. */
  public static void warnOfAdvantages(Spec spec, Consumer<String> warnings) {
    if (!spec.feedback().usesModel() || spec.censored()) {
      warnings.accept("rivals see each whole observation, which this spec hides from pobga.");
    }
    if (spec.guard().shadow() || Double.isFinite(spec.guard().maxChange())) {
      warnings.accept("rivals are not held by the spec's guard.");
    }
  }
}
