package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import org.junit.jupiter.api.Test;

class SeenIdsTest {
  @Test
  void remembersExactlyTheLastIdsAcrossRestarts() {
    Pages pages = new Pages.InMemory();
    SeenIds ids = new SeenIds(pages);
    int count = 2 * SeenIds.CAPACITY + 77;
    for (int n = 0; n < count; n++) {
      long hash = SeededRandom.hash("e" + n);
      assertThat(ids.contains(hash)).isFalse();
      ids.add(hash);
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
          .isEqualTo(n >= count - SeenIds.CAPACITY);
    }
  }
}
