package dev.pobga.logs.internal.parse;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PackedNumberTest {
  private static long pack(String cell) {
    return PackedNumber.of(("-1" + cell + ".2").toCharArray(), 2, 2 + cell.length());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0",
        "-0",
        "-0.0",
        "007",
        "5.",
        ".5",
        "-.50",
        "999999999999999",
        "-.999999999999999"
      })
  void aNumberKeepsItsTextAndItsValue(String cell) {
    long packed = pack(cell);
    assertThat(packed).isNotEqualTo(PackedNumber.NONE);
    assertThat(PackedNumber.text(packed)).isEqualTo(cell);
    assertThat(PackedNumber.hasPoint(packed)).isEqualTo(cell.contains("."));
    assertThat(Double.doubleToLongBits(PackedNumber.value(packed)))
        .isEqualTo(Double.doubleToLongBits(Numbers.plain(cell, '.')));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "-", ".", "-.", "1.2.3", "1,5", "+1", "1-", "1e3", "٣", "0000000000000001"})
  void anyOtherCellIsNotPacked(String cell) {
    assertThat(pack(cell)).isEqualTo(PackedNumber.NONE);
  }

  @Test
  void soDoNumbersOfEveryLength() {
    SplittableRandom random = new SplittableRandom(1);
    for (int count = 1; count <= 15; count++) {
      for (int point = -1; point <= count; point++) {
        StringBuilder cell = new StringBuilder();
        random.ints(count, 0, 10).forEach(cell::append);
        if (point >= 0) {
          cell.insert(point, '.');
        }
        aNumberKeepsItsTextAndItsValue(cell.toString());
        aNumberKeepsItsTextAndItsValue("-" + cell);
      }
    }
  }
}
