package dev.pobga.replay.internal.report;

import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.TemplatePlayback;
import dev.pobga.replay.internal.Buckets;
import dev.pobga.replay.internal.Figures;
import dev.pobga.replay.internal.TemplateResult;
import dev.pobga.replay.internal.sweep.SweepResult;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sums the scores of a template's learners into one report. */
public final class TemplateRecorder {
  private final String own;
  private final int window;
  private final Buckets buckets;
  private @Nullable Scores sum;

  /** The arguments after the first are those of a {@link Recorder}. */
  public TemplateRecorder(TemplatePlayback fleet, String own, int window) {
    this.own = own;
    this.window = window;
    long[] longest = {0};
    fleet.<Long>forEach(
        (learner, warnings, awaitTurn) ->
            Buckets.of(fleet.play(learner, warnings).endingInStep(warnings), 1).rounds(),
        rounds -> longest[0] = Math.max(longest[0], rounds),
        warning -> {});
    buckets = Buckets.of(longest[0], Recorder.BUCKETS);
  }

  /** Any thread may ask. */
  public Recorder recorderFor(Playback playback) {
    return new Recorder(playback, own, window, buckets);
  }

  public void add(Scores scores) {
    sum = sum == null ? scores : sum.plus(scores);
  }

  public Report finish(
      TemplateResult result,
      boolean lowerBounds,
      @Nullable SweepResult sweep,
      Report.Origin origin,
      List<String> warnings) {
    List<String> notes = new ArrayList<>();
    if (result.note() != null) {
      notes.add(result.note());
    }
    notes.add(
        "Rewards are summed over the learners, taking each one's nth round together. --plans gives"
            + " their plans.");
    notes.addAll(warnings);
    return new Report(
        result.name(),
        Figures.count(result.members().size(), "learner")
            + ", with "
            + Figures.count(result.rounds(), "round")
            + " in all",
        sum,
        lowerBounds,
        null,
        List.of(),
        sum == null ? List.of() : result.members(),
        sweep,
        notes,
        origin);
  }
}
