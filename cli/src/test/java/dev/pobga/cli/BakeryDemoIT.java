package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.simulation.internal.Bakery;
import dev.pobga.simulation.internal.BakeryScores;
import dev.pobga.simulation.internal.BakeryScores.Policy;
import dev.pobga.spec.internal.SpecFile;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BakeryDemoIT {
  private static final int DAYS = 56;

  @Test
  void theDefaultDemoEndsWithTheGainThatTheLearnerHasInMemory(@TempDir Path directory)
      throws Exception {
    Bakery bakery = new Bakery(1);
    BakeryScores scores = new BakeryScores(bakery);
    Learner learner =
        Learner.inMemory(SpecFile.parse("demo", BakeryScores.SPEC).resolve(), "demo", null);
    for (int day = 1; day <= DAYS; day++) {
      scores.play(learner.played());
      learner.accept(new Input.NewOutlook(bakery.day(day + 1).outlook()), 0);
      learner.accept(Event.of(bakery.day(day).demand().clone()), 0);
    }
    try (Child demo = new Child(directory, "demo", "--blocks", DAYS, "--port", 0)) {
      Run run = demo.awaitExit();
      assertThat(run.exit()).as(run.err()).isZero();
      assertThat(run.out())
          .contains("a promotion (*) is announced", "closed")
          .containsPattern("\npobga +%,.0f ".formatted(scores.sold(Policy.FORECAST)))
          .containsPattern(
              "In all pobga sold [\\d.]+% more than without forecast, and [\\d.]+% more than the"
                  + " weekday re-solver.\\s*$");
      assertThat(run.err().lines()).hasSize(3);
    }
  }
}
