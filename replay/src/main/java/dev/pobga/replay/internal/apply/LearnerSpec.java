package dev.pobga.replay.internal.apply;

import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.TemplatePlayback;
import dev.pobga.replay.internal.Pretraining;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.Template;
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
   * A checked spec for one learner.
   *
   * @param log gives the items that the spec leaves out
   * @param pretrains whether the log is also a history to learn from
   */
  public static LearnerSpec of(
      SpecFile given, @Nullable String log, boolean pretrains, Consumer<String> warnings) {
    SpecFile spec = given;
    Pretraining pretraining = null;
    if (log != null && pretrains) {
      pretraining = Pretraining.of(spec, log, warnings);
      spec = spec.withItems(pretraining.items());
    } else if (log != null) {
      try (Playback playback = Playback.open(spec, log, warnings)) {
        spec = playback.file();
      }
    }
    spec.resolve(warnings);
    return new LearnerSpec(spec, null, pretraining);
  }

  /** The same for each learner that a template finds in the log. */
  public static List<LearnerSpec> ofTemplate(
      SpecFile spec, String log, boolean pretrains, Consumer<String> warnings) {
    Template template = new Template(spec);
    List<LearnerSpec> learners = new ArrayList<>();
    try (TemplatePlayback all =
        TemplatePlayback.open(pretrains ? spec.byPeriod() : spec, log, warnings)) {
      spec.withItems(all.log().items()).resolve(warnings);
      all.forEach(
          (learner, ownWarnings, awaitEarlier) -> {
            Playback playback = all.play(learner, ownWarnings);
            String value = all.value(learner);
            return new LearnerSpec(
                template.specOf(value).withItems(playback.log().items()),
                value,
                pretrains ? Pretraining.of(playback) : null);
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
