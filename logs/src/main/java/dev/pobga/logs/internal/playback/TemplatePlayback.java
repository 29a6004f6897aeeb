package dev.pobga.logs.internal.playback;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.events.LogSource;
import dev.pobga.logs.internal.outlook.OutlookFile;
import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.logs.internal.read.Logs;
import dev.pobga.logs.internal.read.SplitLog;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.Template;
import dev.pobga.spec.internal.TemplateLimits;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A template with its log: one learner for each value of {@code log.learner}, in sorted order. */
public final class TemplatePlayback implements Learners {
  private static final int MOST_WARNINGS = 10;

  /** The memory that work on one learner may need. */
  private static final long BYTES_A_LEARNER = 128L << 20;

  private record Done<T>(T result, Set<String> warnings) {}

  private record Warned(int first, int learners) {}

  private final Template template;
  private final SplitLog log;

  private final Template asRead;
  private final long skippedEvents;
  private @Nullable OutlookFile outlooks;
  private @Nullable NavigableSet<Long> times;
  private @Nullable PoolHistory pool;

  private TemplatePlayback(Template template, Template asRead, SplitLog log, long skippedEvents) {
    this.template = template;
    this.asRead = asRead;
    this.log = log;
    this.skippedEvents = skippedEvents;
  }

  public static TemplatePlayback open(
      SpecFile spec, Supplier<LogSource> source, Consumer<String> warnings) {
    Template template = new Template(spec);
    // A mistake in the spec should not wait for a long log to be read.
    if (spec.items() != null) {
      spec.resolve();
    }
    try (LogSource input = source.get()) {
      SpecFile asRead = input.spec();
      SplitLog log = Logs.split(input.table(), asRead.log(), asRead.items());
      log.warnings().forEach(warnings);
      TemplatePlayback all =
          new TemplatePlayback(template, new Template(asRead), log, input.skipped());
      try {
        all.checkLearners();
        return all;
      } catch (RuntimeException e) {
        log.close();
        throw e;
      }
    }
  }

  /** Refuses a log for which a source would need more learners at once than it may start. */
  private void checkLearners() {
    TemplateLimits limits = template.file().templateLimits();
    if (!template.file().has("source") || size() <= limits.maxLearners()) {
      return;
    }
    Map<Long, Integer> steps = new TreeMap<>();
    for (int learner = 0; limits.retireAfter() != null && learner < size(); learner++) {
      plain(learner).roster().countInto(steps);
    }
    int running = 0;
    int most = steps.isEmpty() ? size() : 0;
    for (int step : steps.values()) {
      running += step;
      most = Math.max(most, running);
    }
    if (most > limits.maxLearners()) {
      throw LogErrors.in(
          log.name(),
          "the rows need %,d learners at once, and template.max_learners is %,d. Raise it, or leave rows out with the source's 'where'."
              .formatted(most, limits.maxLearners()));
    }
  }

  /** The times at which any learner has a round. */
  private synchronized NavigableSet<Long> times() {
    if (times == null) {
      NavigableSet<Long> all = new TreeSet<>();
      for (int learner = 0; learner < size(); learner++) {
        log.part(learner, log.itemsOf(learner))
            .forEach(
                round -> {
                  if (round.time() != null) {
                    all.add(round.time());
                  }
                });
      }
      times = all;
    }
    return times;
  }

  /** How many rows or events were left out that belong to no learner. */
  public long unassignedRows() {
    return log.unassignedRows() + skippedEvents;
  }

  public Template template() {
    return template;
  }

  public SplitLog log() {
    return log;
  }

  @Override
  public List<String> items() {
    return log.items();
  }

  @Override
  public long amounts() {
    return log.amounts();
  }

  @Override
  public int size() {
    return log.values().size();
  }

  /** The learner's value, as the log has it. */
  public String value(int learner) {
    return log.values().get(learner);
  }

  public String name(int learner) {
    return template.nameOf(value(learner));
  }

  /** The learner that has this value, or a negative number. */
  public int find(String value) {
    return Collections.binarySearch(log.values(), value);
  }

  @Override
  public Playback play(int learner, Consumer<String> warnings) {
    return play(learner, log.itemsOf(learner), warnings);
  }

  /** The same with the given items, which {@link SplitLog#part} must allow. */
  public Playback play(int learner, List<String> items, Consumer<String> warnings) {
    Playback playback = plain(learner, items, warnings);
    if (!template.file().pools()) {
      return playback;
    }
    if (playback.spec().algorithm().every() == null) {
      throw new InvalidInputException(
          "forecast.pool needs rounds that the learners share. Set algorithm.every and log.time.");
    }
    return playback.pooledIn(pool());
  }

  private synchronized PoolHistory pool() {
    if (pool == null) {
      pool = new PoolHistory(this, this::plain);
    }
    return pool;
  }

  private Playback plain(int learner) {
    return plain(learner, log.itemsOf(learner), warning -> {});
  }

  /** A learner's playback with nothing from its siblings. */
  private Playback plain(int learner, List<String> items, Consumer<String> warnings) {
    SpecFile spec = template.specOf(value(learner));
    try {
      Playback playback =
          new Playback(
                  spec,
                  asRead.specOf(value(learner)),
                  log.part(learner, items),
                  log.name(),
                  0,
                  warnings)
              .among(this::times);
      return outlooks == null
          ? playback
          : playback.withOutlooks(outlooks.forLearner(value(learner), playback.spec().items()));
    } catch (InvalidInputException e) {
      if (resolves(spec.withItems(items)) || !resolves(spec.withItems(log.items()))) {
        throw e;
      }
      throw new InvalidInputException(
          e.getMessage()
              + " This learner has only the items that its rows name; list 'items' in the spec to"
              + " give every learner the same.",
          e);
    }
  }

  @Override
  public void giveOutlooks(OutlookFile file) {
    outlooks = file;
  }

  private static boolean resolves(SpecFile spec) {
    try {
      spec.resolve();
      return true;
    } catch (InvalidInputException e) {
      return false;
    }
  }

  /** The learners run in parallel. */
  @Override
  public <T> void forEach(Task<T> task, Consumer<T> results, Consumer<String> warnings) {
    Map<String, Warned> warned = new LinkedHashMap<>();
    OrderedTasks.<Done<T>>run(
        size(),
        BYTES_A_LEARNER,
        (learner, awaitEarlier) -> {
          Set<String> own = new LinkedHashSet<>();
          try {
            return new Done<>(task.run(learner, own::add, awaitEarlier), own);
          } catch (InvalidInputException e) {
            throw new InvalidInputException(label(learner) + ": " + e.getMessage(), e);
          }
        },
        (done, learner) -> {
          for (String warning : done.warnings()) {
            warned.merge(
                warning,
                new Warned(learner, 1),
                (old, next) -> new Warned(old.first(), old.learners() + 1));
          }
          results.accept(done.result());
        });
    warned.entrySet().stream()
        .limit(MOST_WARNINGS)
        .forEach(each -> warnings.accept(who(each.getValue()) + each.getKey()));
    if (warned.size() > MOST_WARNINGS) {
      warnings.accept("%d more warnings are not shown.".formatted(warned.size() - MOST_WARNINGS));
    }
  }

  private String label(int learner) {
    String value = value(learner);
    String name = name(learner);
    return "learner "
        + Text.quote(name)
        + (name.endsWith(value) ? "" : " (for " + Text.quote(value) + ")");
  }

  private String who(Warned warned) {
    int others = warned.learners() - 1;
    return warned.learners() == size()
        ? ""
        : label(warned.first()) + (others == 0 ? "" : " and " + others + " more") + ": ";
  }

  @Override
  public void close() {
    log.close();
  }
}
