package dev.pobga.replay.internal.plan;

import dev.pobga.core.InvalidInputException;
import dev.pobga.logs.internal.outlook.OutlookFile;
import dev.pobga.logs.internal.playback.Learners;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.TemplatePlayback;
import dev.pobga.replay.internal.LogInput;
import dev.pobga.replay.internal.Progress;
import dev.pobga.spec.internal.RivalChoice;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.Template;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes the plan of every learner that a spec and a log stand for, all for the same period. */
public final class Plans {
  private Plans() {}

  /**
   * What to plan.
   *
   * @param time a time in the period to plan, or null for the next one that is due a plan
   * @param outlooks reads the outlooks, if there are any
   */
  public record Request(
      SpecFile spec, LogInput log, @Nullable String time, OutlookFile.@Nullable Opener outlooks) {}

  /**
   * Plans a template's learners in parallel, and holds only a few plans at a time.
   *
   * @param plans takes each plan on the calling thread, in the order of the learners' names
   */
  public static void make(
      Request request, Consumer<Plan> plans, Progress progress, Consumer<String> warnings) {
    SpecFile spec = offline(request, warnings);
    OutlookFile.Opener file = request.outlooks();
    LogInput log = request.log().withOutlooks(file == null ? null : file.open(spec, warnings));
    progress.begin("Reading the log", Progress.UNKNOWN);
    try (Learners learners = log.open(spec, Template.isOne(spec), warnings)) {
      if (learners instanceof TemplatePlayback) {
        // What is wrong even with every item is the template's mistake, not one learner's.
        spec.withItems(learners.items()).resolve();
      }
      make(learners, request, plans, progress, warnings);
      log.warnOfUnusedOutlooks(warnings);
    }
  }

  /** The same for learners whose log is open, and who have their outlooks. */
  public static void make(
      Learners learners,
      Request request,
      Consumer<Plan> plans,
      Progress progress,
      Consumer<String> warnings) {
    TemplatePlayback template = learners instanceof TemplatePlayback many ? many : null;
    PlannedPeriod period = PlannedPeriod.of(learners, request.time());
    progress.begin("Learning", learners.size());
    learners.<List<Plan>>forEach(
        (learner, own, awaitEarlier) ->
            new LearnerPlan(
                    learners.play(learner, own),
                    template == null ? null : template.value(learner),
                    own)
                .make(period, request.outlooks() != null),
        made -> {
          made.forEach(plans);
          progress.advance(1);
        },
        warnings);
  }

  private static SpecFile offline(Request request, Consumer<String> warnings) {
    RivalChoice choice = RivalChoice.of(request.spec());
    if (choice.rival() != null) {
      warnings.accept("algorithm.name is a rival, which only replay runs. This is pobga's plan.");
    }
    SpecFile spec = choice.rest();
    if (spec.has("network") && request.time() != null) {
      throw new InvalidInputException("a network plans only its next block. Leave out --for.");
    }
    boolean dated = request.time() != null || (spec.has("algorithm.every") && !spec.has("network"));
    return Playback.offline(dated || request.outlooks() != null ? spec.expectingOutlooks() : spec);
  }
}
