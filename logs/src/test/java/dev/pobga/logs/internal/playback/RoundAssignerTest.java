package dev.pobga.logs.internal.playback;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.read.ListLog;
import dev.pobga.logs.internal.read.Round;
import dev.pobga.spec.internal.SpecFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RoundAssignerTest {
  @Test
  void littleMemoryAssignsTheSameRounds() {
    for (int seed = 0; seed < 30; seed++) {
      Random random = new Random(seed);
      Spec spec =
          SpecFile.parse(
                  "spec",
                  "{learner: x, items: [a], set: {total: 1}, network: {agents: 3}, algorithm: {block: %d}}"
                      .formatted(1 + seed % 4))
              .resolve();
      List<Round> rounds = new ArrayList<>();
      for (int n = 0; n < 200; n++) {
        int agent = seed % 2 == 0 ? n / 80 : random.nextInt(1 + random.nextInt(3));
        rounds.add(new Round(new double[] {n}, Integer.toString(agent + 1), n + 1));
      }
      ListLog log = new ListLog(List.of("a"), rounds);
      assertThat(assigned(new RoundAssigner(spec, log, "log", random.nextInt(20))))
          .as("seed %d", seed)
          .hasSize(200)
          .isEqualTo(assigned(new RoundAssigner(spec, log, "log")));
    }
  }

  private static List<String> assigned(RoundAssigner assigner) {
    List<String> assigned = new ArrayList<>();
    assigner.forEachRound(
        next -> assigned.add(next.block() + " " + next.agent() + " " + next.round().line()));
    return assigned;
  }
}
