package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeenIdsTest {
  @Test
  void remembersExactlyTheLastIdsAcrossRestarts() {
    Pages pages = new Pages.InMemory();
    SeenIds ids = new SeenIds(pages);
    int count = 2 * SeenIds.USUAL + 77;
    for (int n = 0; n < count; n++) {
      long hash = SeededRandom.hash("e" + n);
      assertThat(ids.contains(hash)).isFalse();
      ids.add(hash, null);
      if (n % 1234 == 49 || n == count - 1) {
        ids.save();
        byte[] head = Transfer.save(ids::transfer);
        ids = new SeenIds(pages);
        ids.transfer(Transfer.loader(head));
      }
    }
    for (int n = 0; n < count; n++) {
      assertThat(ids.contains(SeededRandom.hash("e" + n)))
          .as("id %d", n)
          .isEqualTo(n >= count - SeenIds.USUAL);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 77, 10_000, 23_456})
  void askedToKeepMoreItForgetsNoneThatItHadAndThenKeepsThatMany(int before) {
    Pages pages = new Pages.InMemory();
    SeenIds ids = new SeenIds(pages);
    int count = before + 45_000;
    for (int n = 0; n < count; n++) {
      long hash = SeededRandom.hash("e" + n);
      assertThat(ids.contains(hash)).isFalse();
      ids.add(hash, n == before ? Long.valueOf(25_000) : null);
      if (n % 4321 == 49 || n == before + 9 || n == count - 1) {
        ids.save();
        byte[] head = Transfer.save(ids::transfer);
        ids = new SeenIds(pages);
        ids.transfer(Transfer.loader(head));
        int oldest = Math.max(Math.max(0, Math.min(n + 1, before) - SeenIds.USUAL), n + 1 - 30_000);
        assertThat(ids.contains(SeededRandom.hash("e" + oldest))).as("id %d", oldest).isTrue();
        assertThat(ids.contains(SeededRandom.hash("e" + (oldest - 1)))).isFalse();
      }
    }
    SeenIds last = ids;
    assertThat(
            IntStream.range(0, count)
                .filter(n -> last.contains(SeededRandom.hash("e" + n)))
                .count())
        .isEqualTo(30_000);
  }
}
