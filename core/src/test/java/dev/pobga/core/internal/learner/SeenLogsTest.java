package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.spec.internal.SpecFile;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SeenLogsTest {
  private static final Spec SPEC =
      SpecFile.parse(
              "spec", "{learner: x, items: [a, b], set: {total: 1}, algorithm: {block: 5000}}")
          .resolve();

  private static boolean takes(Learner learner, long log, long number) {
    return learner.accept(Event.of(1, 2).withId(new LogRound(log, number).id()), 0);
  }

  @Test
  void aLongLogCountsOnceAndASecondRunFillsItsGaps() {
    Pages pages = new Pages.InMemory();
    Learner first = Learner.create(SPEC, "x", pages, learner -> {}, 0);
    first.save();
    long rounds = 20_000;
    LongStream.rangeClosed(1, rounds).filter(n -> n != 7).forEach(n -> takes(first, -1, n));
    first.save();
    Learner second = Learner.restore(SPEC, "x", pages, learner -> {});
    assertThat(LongStream.rangeClosed(1, rounds + 1).filter(n -> takes(second, -1, n)).toArray())
        .containsExactly(7, rounds + 1);
    assertThat(takes(second, 2, 1)).isTrue();
    assertThat(second.logs()).containsEntry("ffffffffffffffff", rounds + 1).hasSize(2);
  }

  @Test
  void pretrainedRoundsAreRepeats() {
    Learner history = Learner.inMemory(SPEC, "x", null);
    history.markUsed(new LogRound(5, 30));
    Learner learner = Learner.inMemory(SPEC, "x", history.endPretraining());
    assertThat(takes(learner, 5, 30)).isFalse();
    assertThat(takes(learner, 5, 31)).isTrue();
  }

  @Test
  void theOldestLogIsForgotten() {
    Learner learner = Learner.inMemory(SPEC, "x", null);
    LongStream.rangeClosed(0, SeenLogs.MAX_LOGS).forEach(log -> takes(learner, log, 1));
    assertThat(takes(learner, 1, 1)).isFalse();
    assertThat(takes(learner, 0, 1)).isTrue();
  }
}
