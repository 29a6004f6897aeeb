package dev.pobga.logs.internal.playback;

import dev.pobga.logs.internal.events.LogSource;
import dev.pobga.logs.internal.outlook.OutlookFile;
import dev.pobga.logs.internal.table.LogFiles;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.Template;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The learners that a spec and its log stand for: a template's many, or a plain spec's one. */
public interface Learners extends AutoCloseable {
  /** Work on one learner, which runs beside that on others. */
  interface Task<T> {
    /**
     * Does the work.
     *
     * @param awaitEarlier returns once the results of all the earlier learners have been taken
     */
    T run(int learner, Consumer<String> warnings, Runnable awaitEarlier);
  }

  static Learners open(SpecFile spec, LogFiles log, Consumer<String> warnings) {
    Supplier<LogSource> source = () -> LogSource.of(spec, log, warnings);
    return Template.isOne(spec)
        ? TemplatePlayback.open(spec, source, warnings)
        : Playback.open(spec, source, warnings);
  }

  int size();

  /** About how many amounts the log holds, over all its learners. */
  long amounts();

  /**
   * Gives the learners outlooks beside their log, which win over its own columns. Their spec must
   * be {@link SpecFile#expectingOutlooks}.
   */
  void giveOutlooks(OutlookFile file);

  /** The items of all the learners together. */
  List<String> items();

  /** The learner's spec with its own rows. It is closed with this object. */
  Playback play(int learner, Consumer<String> warnings);

  /**
   * Runs a task for every learner. Results, warnings and the first mistake come as if they had run
   * in order.
   *
   * @param results takes each result in order, on the calling thread
   */
  <T> void forEach(Task<T> task, Consumer<T> results, Consumer<String> warnings);

  @Override
  void close();
}
