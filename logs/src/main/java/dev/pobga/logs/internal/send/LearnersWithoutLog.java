package dev.pobga.logs.internal.send;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.outlook.OutlookFile;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.read.ListLog;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.Template;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The learners that outlooks alone are sent to: a spec's one, or a template's that are running. */
final class LearnersWithoutLog {
  private LearnersWithoutLog() {}

  /**
   * Each learner with its outlooks and no rounds, by its value; a lone learner's is its name.
   *
   * @param running the deployment's specs, by which the outlooks are checked
   */
  static Map<String, Playback> of(
      SpecFile spec, OutlookFile outlooks, Map<String, SpecFile> running) {
    if (!Template.isOne(spec)) {
      return Map.of(
          spec.learner(), play(running.getOrDefault(spec.learner(), spec), null, outlooks));
    }
    Template template = new Template(spec);
    Map<String, Playback> learners = new TreeMap<>();
    running.forEach(
        (name, own) -> {
          if (name.startsWith(template.nameOf(""))) {
            String value = Objects.requireNonNullElse(template.valueOf(name), name);
            learners.put(value, play(own, value, outlooks));
          }
        });
    if (learners.isEmpty()) {
      throw new InvalidInputException(
          "none of the learners of %s is running. Send a log too, from which they are created."
              .formatted(Text.quote(template.name())));
    }
    return learners;
  }

  private static Playback play(SpecFile spec, @Nullable String value, OutlookFile outlooks) {
    Items items = spec.resolve().items();
    return Playback.of(spec.expectingOutlooks(), new ListLog(items.names(), List.of()))
        .withOutlooks(outlooks.forLearner(value, items));
  }
}
