package dev.pobga.cli;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.spec.internal.SpecFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HoldoutPlanTest {
  @ParameterizedTest
  @ValueSource(strings = {"", ", forecast: {}"})
  void planHoldsOutTheSameDaysAsALiveLearnerAndMeasuresTheSameGain(
      String forecast, @TempDir Path folder) throws IOException {
    String text =
        "{learner: ads, items: [a, b], set: {total: 10}, feedback: rewards, algorithm: {every: day}, guard: {holdout: 0.3, holdout_from: 1970-01-01}, log: {time: day, item: ad, spent: cost, value: revenue}%s}"
            .formatted(forecast);
    Learner live = Learner.inMemory(SpecFile.parse("spec", text).resolve(), "ads", null);
    Random random = new Random(1);
    List<String> rows = new ArrayList<>(List.of("day,ad,cost,revenue"));
    long now = 0;
    for (int day = 0; day < 50 || !live.decision().explanation().binding().contains("holdout"); ) {
      double[] plan = live.plan();
      double[] revenue = {(9 + random.nextDouble()) * Math.sqrt(plan[0]), Math.sqrt(plan[1])};
      LocalDate date = LocalDate.ofEpochDay(day++);
      rows.add(date + ",a," + plan[0] + "," + revenue[0]);
      rows.add(date + ",b," + plan[1] + "," + revenue[1]);
      live.accept(Event.of(revenue), now);
      now = live.deadline();
      live.accept(Input.TICK, now);
    }
    Path spec = Files.writeString(folder.resolve("spec.yaml"), text);
    Path log = Files.write(folder.resolve("log.csv"), rows);

    assertThat(Run.ok("plan", spec, log).out())
        .startsWith(requireNonNull(live.gain()).summary())
        .contains("95% interval", "this is a holdout round")
        .doesNotContain("Shadow mode");
    Files.writeString(spec, text.replace(", holdout_from: 1970-01-01", ""));
    Run undated = Run.ok("plan", spec, log);
    assertThat(undated.out()).contains("this is a holdout round").doesNotContain("interval");
    assertThat(undated.err()).contains("set guard.holdout_from");
  }
}
