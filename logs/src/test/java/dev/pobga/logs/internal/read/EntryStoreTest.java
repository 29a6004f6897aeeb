package dev.pobga.logs.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EntryStoreTest {
  @ParameterizedTest
  @ValueSource(ints = {500, 20_000, EntryStore.MEMORY_WORDS})
  void sortsStablyWhateverTheMemory(int memoryWords) {
    Random random = new Random(memoryWords);
    List<List<Long>> expected = new ArrayList<>();
    try (EntryStore store = new EntryStore(2, memoryWords)) {
      Entry entry = new Entry(2);
      for (int line = 1; line <= 10_000; line++) {
        entry.key = (random.nextInt(300) - 150L) * 86_400_000_001L;
        entry.line = line;
        entry.learner = random.nextInt(7);
        entry.agent = random.nextInt(1000);
        entry.firstSlot = random.nextInt(20_000);
        entry.amounts[1] = -random.nextInt(99);
        store.add(entry);
        expected.add(fields(entry));
      }
      store.finish();
      expected.sort(
          Comparator.<List<Long>, Long>comparing(fields -> fields.get(0))
              .thenComparing(fields -> fields.get(1)));
      for (int reading = 0; reading < 2; reading++) {
        List<List<Long>> actual = new ArrayList<>();
        for (int learner = 0; learner < 7; learner++) {
          store.forEach(learner, each -> actual.add(fields(each)));
        }
        assertThat(actual).isEqualTo(expected);
      }
    }
  }

  private static List<Long> fields(Entry entry) {
    return List.of(
        (long) entry.learner,
        entry.key,
        entry.line,
        (long) entry.agent,
        (long) entry.firstSlot,
        (long) entry.amounts[1]);
  }
}
