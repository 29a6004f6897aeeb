package dev.pobga.logs.internal.read;

import static dev.pobga.logs.internal.read.Samples.open;
import static dev.pobga.logs.internal.read.Samples.read;
import static dev.pobga.logs.internal.read.Samples.refused;
import static dev.pobga.logs.internal.read.Samples.show;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Amounts that must not be taken together: sums among their parts, and several currencies. */
class MixedAmountsTest {
  private static final String LONG = "time=t;item=item;value=n";

  private static String warnings(String text, String keys, String... items) {
    try (Log log = open(text, keys, items)) {
      return String.join(" ", log.warnings());
    }
  }

  /** Each item is the sum of the series that its letters name. Series e starts on day 281. */
  private static String table(String items, boolean wide, int days) {
    Random random = new Random(5);
    StringBuilder text = new StringBuilder(wide ? "t," + items + "\n" : "t,item,n\n");
    for (int day = 1; day <= days; day++) {
      int[] series = random.ints(5, 1, 90).toArray();
      series[4] = day > 280 ? series[4] : 0;
      List<String> cells = new ArrayList<>();
      for (String item : items.split(",", -1)) {
        int n = item.chars().map(letter -> series[letter - 'a']).sum();
        cells.add(wide ? "" + n : day + "," + item + "," + n);
      }
      text.append(wide ? day + "," : "").append(String.join(wide ? "," : "\n", cells)).append('\n');
    }
    return text.toString();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,b,c,d,e,abcde",
        "a,b,ab,c,d,e",
        "a,b,ab,c,d,e,cde,abcde",
        "ac,a,b,c,d,e,bde",
        "abcde,ab,a,b,cde,c,d,e"
      })
  void sumsOfItemsAreLeftOutInEitherLayout(String items) {
    for (int days : new int[] {12, 300}) {
      for (boolean wide : new boolean[] {true, false}) {
        try (Log log = open(table(items, wide, days), wide ? "time=t" : LONG)) {
          assertThat(show(log)).isEqualTo(read(table("a,b,c,d,e", true, days), "time=t"));
          assertThat(String.join(" ", log.warnings())).contains("eft out");
        }
      }
    }
  }

  @Test
  void aSumThatTheSpecListsStaysWithAWarning() {
    for (boolean wide : new boolean[] {true, false}) {
      try (Log log = open(table("a,b,ab", wide, 9), wide ? "time=t" : LONG, "a", "b", "ab")) {
        assertThat(log.items()).containsExactly("a", "b", "ab");
        assertThat(log.warnings()).singleElement().asString().contains("'ab' is the sum of");
      }
    }
  }

  @Test
  void aSumMayBeRoundedButMustHoldInEveryRound() {
    assertThat(read("a,b,c\n10.3,20.4,30.8\n55.1,20.2,75.3\n9.9,80.4,90.2\n40,41,81\n", ""))
        .startsWith("a b |");
    assertThat(read(table("a,b,ab", true, 400) + "401,5,5,30\n", "time=t")).startsWith("a b ab |");
  }

  @Test
  void smallCountsAreNotTakenForSums() {
    Random random = new Random(1);
    for (int trial = 0; trial < 300; trial++) {
      StringBuilder text = new StringBuilder("a,b,c,d,e\n");
      for (int cell = 1, cells = 5 * (2 + trial % 7); cell <= cells; cell++) {
        text.append(random.nextInt(2 + trial % 11)).append(cell % 5 == 0 ? '\n' : ',');
      }
      assertThat(warnings(text.toString(), "")).doesNotContain("is the sum of");
    }
  }

  @Test
  void anItemInTwoCurrenciesIsRefused() {
    refused("t,item,n\n1,a,$5\n1,a,6 €\n", LONG)
        .hasMessageContainingAll("line 3", "another currency", "convert");
    refused("t,a\n1,$5\n2,7\n3,CA$6\n", "time=t").hasMessageContaining("line 4");
    assertThat(read("t,item,n\n1,a,$5\n1,a,6 USD\n1,a,US$1\n1,z,€1\n1,z,£1\n", LONG, "a"))
        .isEqualTo("a | 12");
  }

  @Test
  void itemsInDifferentCurrenciesGetAWarning() {
    assertThat(warnings("t,item,n\n1,a,$5\n1,b,€6\n", LONG)).contains("different currencies");
    assertThat(warnings("t,a,b\n1,$5,€6\n", "time=t")).contains("different currencies");
    assertThat(warnings("t,a,b\n1,$5,€6\n", "time=t", "a", "b")).contains("different currencies");
  }

  @Test
  void aColumnOfSeveralCurrenciesGetsAWarningBesideMoney() {
    String text = "t,item,n,units,net_usd,x\n1,a,5,1,5,usd\n1,a,6,1,7,\n1,a,6,1,7,eur\n";
    assertThat(warnings(text, LONG)).contains("'x' names several currencies", "line 4");
    assertThat(warnings(text, "time=t;item=item;value=units")).isEmpty();
    assertThat(warnings(text, "time=t;item=item;value=net_usd")).isEmpty();
    assertThat(warnings(text + "1,a,6,1,7,ann\n", LONG)).isEmpty();
  }
}
