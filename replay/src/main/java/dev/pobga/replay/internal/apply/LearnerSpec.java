package dev.pobga.replay.internal.apply;

import dev.pobga.core.internal.spec.ForecastSettings;
import dev.pobga.logs.internal.outlook.OutlookFile;
import dev.pobga.logs.internal.playback.Learners;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.TemplatePlayback;
import dev.pobga.logs.internal.table.LogFiles;
import dev.pobga.replay.internal.Pretraining;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.Template;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A learner to apply.
 *
 * @param value its value in the log, if it comes from a template
 * @param pretraining what it learnt from a history, if it was given one
 */
public record LearnerSpec(
    SpecFile spec, @Nullable String value, @Nullable Pretraining pretraining) {
  /**
   * The checked spec of a plain learner, or of each learner that a template finds in the log.
   *
   * @param logs the files and folders of a log that gives the items that the spec leaves out
   * @param pretrains whether the log is also a history to learn from
   * @param outlookFiles what was known of the history's rounds beforehand
   */
  public static List<LearnerSpec> of(
      SpecFile spec,
      List<String> logs,
      boolean pretrains,
      List<Path> outlookFiles,
      Consumer<String> warnings) {
    if (logs.isEmpty()) {
      spec.resolveNew(warnings);
      return List.of(new LearnerSpec(spec, null, null));
    }
    SpecFile reading = outlookFiles.isEmpty() ? spec : spec.expectingOutlooks();
    List<LearnerSpec> learners = new ArrayList<>();
    try (Learners all =
        Learners.open(
            pretrains ? reading.byPeriod() : reading,
            LogFiles.find(logs, spec, outlookFiles, warnings),
            warnings)) {
      if (!outlookFiles.isEmpty()) {
        all.giveOutlooks(
            OutlookFile.all(
                outlookFiles.stream()
                    .map(each -> OutlookFile.read(each, reading, warnings))
                    .toList(),
                warnings));
      }
      spec.withItems(all.items()).resolveNew(warnings);
      all.forEach(
          (learner, ownWarnings, awaitEarlier) -> {
            Playback playback = all.play(learner, ownWarnings);
            String value = all instanceof TemplatePlayback many ? many.value(learner) : null;
            SpecFile own = value == null ? spec : new Template(spec).specOf(value);
            ForecastSettings forecast = playback.spec().forecast();
            return new LearnerSpec(
                own.withItems(playback.items())
                    .withSiblings(forecast == null ? null : forecast.siblings()),
                value,
                pretrains ? Pretraining.of(playback, ownWarnings) : null);
          },
          learners::add,
          warnings);
    }
    return learners;
  }

  Map<String, byte[]> initialStates() {
    return pretraining == null ? Map.of() : pretraining.initialStates();
  }
}
