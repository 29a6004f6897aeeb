package dev.pobga.core.internal.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.internal.Items;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A later version adds a field in the middle of stored state, and one in a section of it. */
class TransferTest {
  private static final byte NEXT = Saver.FORMAT + 1;

  private static final class State {
    final double[] byItem = {0, 0};
    long added = -1;
    double addedInSection = -1;
    String last = "";

    void transfer(Transfer io) {
      io.byItem(byItem);
      if (io.version() >= NEXT) {
        added = io.whole(added);
      }
      io.section(
          "part",
          part -> {
            if (part.version() >= NEXT) {
              addedInSection = part.number(addedInSection);
            }
          });
      last = io.text(last);
    }
  }

  private static byte[] savedBy(byte version) {
    State state = new State();
    state.byItem[0] = 3;
    state.byItem[1] = 4;
    state.added = 5;
    state.addedInSection = 6;
    state.last = "end";
    Saver saver = new Saver(version);
    state.transfer(saver);
    return saver.finish();
  }

  private static List<Object> loaded(Transfer loader) {
    State state = new State();
    state.transfer(loader);
    return List.of(state.byItem[0], state.byItem[1], state.added, state.addedInSection, state.last);
  }

  @Test
  void theNewReaderReadsOldStateWholeAndLeavesTheAddedFieldsAtTheirDefaults() {
    assertThat(loaded(new Loader(savedBy(Saver.FORMAT), NEXT, null, 0)))
        .containsExactly(3.0, 4.0, -1L, -1.0, "end");
  }

  @Test
  void theNewReaderReadsTheAddedFields() {
    assertThat(loaded(new Loader(savedBy(NEXT), NEXT, null, 0)))
        .containsExactly(3.0, 4.0, 5L, 6.0, "end");
  }

  @Test
  void theOldReaderReadsOldStateUnderOtherItems() {
    Items before = new Items(List.of("a", "b"));
    Items after = new Items(List.of("b", "c"));
    assertThat(loaded(Transfer.loader(savedBy(Saver.FORMAT), before, after)))
        .containsExactly(4.0, 0.0, -1L, -1.0, "end");
  }

  @Test
  void theOldReaderRefusesNewStateRatherThanLoseItsFields() {
    assertThatThrownBy(() -> Transfer.loader(savedBy(NEXT)))
        .isInstanceOf(NewerFormat.class)
        .hasMessageContainingAll("has format " + NEXT, "Run the version that wrote it");
  }
}
