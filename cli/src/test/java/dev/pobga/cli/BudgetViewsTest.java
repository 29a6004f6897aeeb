package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.internal.curve.CurvePoint;
import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.learner.Reason;
import dev.pobga.core.internal.pace.Pacing;
import dev.pobga.core.internal.publish.Explanation;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.replay.internal.plan.Plan;
import dev.pobga.replay.internal.plan.PlanCsv;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.spec.internal.SpecFile;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code plan} and {@code show} say of a paced budget, its limits and its curves. */
class BudgetViewsTest {
  private static final Spec SPEC =
      SpecFile.parse(
              "spec",
              """
              learner: ads
              items: [search, '=video']
              feedback: rewards
              set: {total: 900, min_if_used: 50}
              pace: {total: 12000, per: month}
              objective: {min_return: 1.5, average_return: 3}
              algorithm: {every: day}
              """)
          .resolve();
  private static final long MONTH = Duration.ofDays(31).toMillis();
  private static final Pacing ON_COURSE = new Pacing(0, MONTH, 12_000, 4_000, 8_000, 400, 0, true);
  private static final List<CurvePoint> CURVE =
      DoubleStream.of(0, 100, 200, 400, 800)
          .mapToObj(x -> new CurvePoint(x, 3 * x, 2 * x, 5 * x))
          .toList();

  /** It gives search 400 and video nothing. */
  private static Plan plan(Pacing pace, double marginal, String binding) {
    double[] amounts = {400, 0};
    Explanation explanation =
        new Explanation(new double[] {marginal, 1}, List.of(binding.split(" ")), 500, 0.25);
    Decision decision =
        new Decision(
            "ads",
            1,
            11,
            SPEC.items(),
            amounts,
            amounts,
            new double[0],
            null,
            explanation,
            List.of(),
            Reason.REPORT,
            10,
            0,
            0L,
            List.of(),
            pace,
            List.of(CURVE, CURVE));
    return new Plan(null, SPEC, decision, 10, 9, 10, null);
  }

  private static String text(Consumer<PrintWriter> view) {
    StringWriter text = new StringWriter();
    view.accept(new PrintWriter(text));
    return text.toString().replaceAll(" +", " ");
  }

  private static String planned(Plan plan) {
    return text(out -> PlanView.print(plan, out));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          total pace                    | 2   | use up the month's budget too soon   | ``
          average_return                | 2   | average return below the 3 that      | ``
          min_if_used:search            | 1.5 | not earn the 1.5 that                | at its min_if_used
          ceiling:search                | 4   | except in 'search', which cannot     | cannot spend more
          ceiling:search ceiling:=video | 4   | no item has been able to spend more  | cannot spend more
          ceiling:search max:=video     | 4   | at its max, or has not been able     | closed
          group:paid                    | 4   | other limits are reached first       | The group 'paid' is at its limit
          """)
  void bothSayWhyThePlanPlacesNoMore(String binding, double marginal, String why, String limit) {
    Plan plan = plan(ON_COURSE, marginal, binding);
    LearnerView shown = new LearnerView("ads", PublishedDecision.of(plan.decision()), null, SPEC);
    assertThat(List.of(planned(plan), text(shown::print)))
        .allSatisfy(
            text ->
                assertThat(text)
                    .contains("The plan places 400 and no more, as", why, limit)
                    .doesNotContain("The ceiling", "The min_if_used"));
    assertThat(PlanCsv.rows(plan)).contains(why);
  }

  @Test
  void itSaysHowTheBudgetStands() {
    assertThat(planned(plan(ON_COURSE, 2, "total pace")))
        .contains(
            "The month's budget is 12,000. Of that, 4,000 is spent before this round, and 8,000 is"
                + " left.",
            "This round's part is 400. The budget should be used by the end of the month.");
    assertThat(
            planned(
                plan(
                    new Pacing(0, 3 * MONTH, 12_000, 0, 12_000, 400, 2_500, false),
                    2,
                    "average_return")))
        .contains("About 2,500 should be left at the end of the quarter.");
    assertThat(planned(plan(new Pacing(0, MONTH / 4, 900, 950, -50, 0, 0, true), 2, "total pace")))
        .contains(
            "week's budget is 900. Of that, 950 is spent before this round, which is 50 too much.");
  }

  @Test
  void planGivesTwoPointsOfEachCurveAndShowGivesAll() {
    Plan plan = plan(ON_COURSE, 2, "total pace max:=video");
    assertThat(planned(plan))
        .contains(
            "search 100 300 200 500 400 1,200 800 2,000",
            "=video 100 300 200 500 400 1,200 800 2,000");
    assertThat(
            text(new LearnerView("ads", PublishedDecision.of(plan.decision()), null, null)::print))
        .contains(
            "search spend 0 100 200 400 800", "high 0 500 1,000 2,000 4,000", "8,000 is left");
    assertThat(PlanCsv.header(plan).split(","))
        .hasSameSizeAs(PlanCsv.rows(plan).lines().findFirst().orElseThrow().split(","));
    assertThat(PlanCsv.rows(plan))
        .contains(
            ",'=video,0,,,,1,max,,100,300,200,500,400,1200,800,2000,12000,4000,8000,400,0,true,");
  }
}
