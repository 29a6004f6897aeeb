package dev.pobga.logs.internal.parse;

import static dev.pobga.logs.internal.read.Samples.open;
import static dev.pobga.logs.internal.read.Samples.read;
import static dev.pobga.logs.internal.read.Samples.refused;
import static dev.pobga.logs.internal.read.Samples.show;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.logs.internal.read.Log;
import java.math.BigDecimal;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumbersTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "-12.5|-12.5",
        ".5|0.5",
        "+3|3",
        "1.5E-3|0.0015",
        "12,5|12.5",
        "0,125|0.125",
        "1,234.5|1234.5",
        "1.234,5|1234.5",
        "1 234,5|1234.5",
        "1'234.50|1234.5",
        "1.234.567|1234567",
        "12,34,567|1234567",
        "$1,200.50|1200.5",
        "-$3|-3",
        "($3.50)|-3.5",
        "3,50 €|3.5",
        "EUR 4|4",
        "R$ 4,5|4.5",
        "Rs.134.40|134.4",
        "Rs.50|50",
        "Rs. 1,23,456/-|123456",
        "₹1.5 lakh|150000",
        "(Rs 1,200.00)|-1200",
        "kr. 1.234,50|1234.5",
        "kr 12,-|12",
        "CHF 1'234.–|1234",
        "1 234,50 zł|1234.5",
        "1 234 Kč|1234",
        "1 234 Ft|1234",
        "R120|120",
        "RM 12.50|12.5",
        "ZAR 120|120",
        "-MXN12.50|-12.5",
        "US $12|12",
        "$12.50 USD|12.5",
        "12,50 $ CA|12.5",
        "1 200 руб.|1200",
        "1200円|1200",
        "S/ 12.50|12.5",
        "--|0",
        "Rs. -|0",
        "7-|-7",
        "−7|-7",
        "１．５|1.5"
      })
  void readsEachSpelling(String cell, String value) {
    assertThat(read("a\tb\n" + cell + "\t1\n", "", "a", "b")).isEqualTo("a b | " + value + " 1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "NaN",
        "-Infinity",
        "1e999",
        "1,2,3",
        "1.2.3",
        "12%",
        "5f",
        "0x10",
        "1 2",
        "--1",
        "1$2",
        "12 kg",
        "12 ft",
        "3M",
        "10²"
      })
  void refusesWhatIsNotAFiniteNumber(String cell) {
    refused("a\tb\n1\t1\n" + cell + "\t1\n", "")
        .hasMessageContaining("line 3, column 'a': '" + cell + "'");
  }

  @Test
  void namesThatResembleMoneyAreNoAmounts() {
    assertThat(read("code,R03,PEN1,TOP 10\nRM101,1,2,3\n", ""))
        .isEqualTo("R03 PEN1 TOP 10 | 1 2 3");
  }

  @Test
  void fastPathAgreesWithTheJdk() {
    Random random = new Random(7);
    for (int i = 0; i < 50_000; i++) {
      String text =
          BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(20))
              .toPlainString();
      assertThat(Numbers.parse(text, '.')).as(text).isEqualTo(Double.parseDouble(text));
    }
  }

  @Test
  void decimalMarkComesFromTheColumnThenItsNeighboursThenTheSeparator() {
    assertThat(read("a;b\n1.234;1.234\n2,5;2.5\n", "")).isEqualTo("a b | 1234 1.234 | 2.5 2.5");
    assertThat(read("a;b\n1.234;2,5\n", "")).isEqualTo("a b | 1234 2.5");
    assertThat(read("a,b\n1.234,\"1,234\"\n", "")).isEqualTo("a b | 1.234 1234");
    try (Log log = open("a;b\n1,234;1\n", "")) {
      assertThat(show(log)).isEqualTo("a b | 1.234 1");
      assertThat(log.warnings()).singleElement().asString().contains("log.decimal");
    }
  }

  @Test
  void anAmbiguousNumberIsAnErrorWithoutTheDecimalKey() {
    String text = "a;b\n5;1\n1.234;1\n";
    refused(text, "").hasMessageContainingAll("line 3", "'1.234'", "log.decimal");
    refused("a\tb\n1,234\t1\n", "").hasMessageContaining("log.decimal");
    assertThat(read(text, "decimal=,")).isEqualTo("a b | 5 1 | 1234 1");
    assertThat(read(text, "decimal=.")).isEqualTo("a b | 5 1 | 1.234 1");
    refused("a;b\n1.5;1\n1,5;1\n", "").hasMessageContainingAll("line 2", "line 3");
    refused("a;b\n1.5;1\n", "decimal=,").hasMessageContaining("log.decimal");
  }
}
