package dev.pobga.logs.internal.read;

import static dev.pobga.logs.internal.read.Samples.open;
import static dev.pobga.logs.internal.read.Samples.read;
import static dev.pobga.logs.internal.read.Samples.refused;
import static dev.pobga.logs.internal.read.Samples.show;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.internal.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LayoutTest {
  private static final String LONG = "time=t;item=item;value=n";

  @Test
  void wideRowsRunInTimeOrderWithTiesInFileOrder() {
    try (Log log = open("t,b,a\n10,1,2\n9,3,\n10,-5,6\n", "time=t")) {
      assertThat(show(log)).isEqualTo("b a | 3 0 | 1 2 | -5 6");
      List<Long> lines = new ArrayList<>();
      log.forEach(round -> lines.add(round.line()));
      assertThat(lines).containsExactly(3L, 2L, 4L);
      assertThat(log.warnings()).isEmpty();
    }
  }

  @Test
  void wideItemsAreTheNumericColumns() {
    try (Log log =
        open(
            ",when,a,note,gone,b,mass\n0,2024-02-01,1,x,,2,3 kg\n1,2024-01-01,3,y,,4,5 kg\n", "")) {
      assertThat(show(log)).isEqualTo("a b | 1 2 | 3 4");
      assertThat(log.warnings())
          .containsExactly(
              "Left out columns that have no heading: '1'.",
              "Left out columns that are blank: 'gone'.",
              "Left out columns that mostly do not hold bare numbers: 'mass'.");
    }
  }

  @Test
  void numericColumnsThatAreUnlikelyItemsGetAWarning() {
    try (Log log = open("date,a,Total\n45293,1,1\n", "")) {
      assertThat(log.items()).containsExactly("a", "Total");
      assertThat(String.join(" ", log.warnings())).contains("'date'", "'Total'");
    }
  }

  @Test
  void aWordInANumericColumnIsAnError() {
    refused("a,b\n1,2\n3,closed\n5,6\n", "").hasMessageContaining("line 3, column 'b': 'closed'");
    refused("a,b\n1,n/a\n3,n/a\n5,6\n", "").hasMessageContaining("line 2, column 'b': 'n/a'");
  }

  @Test
  void itemsPickAndNameColumns() {
    String text = "Green Tea,b,c\n1,2,3\n";
    assertThat(read(text, "", "c", "greentea")).isEqualTo("c greentea | 3 1");
    assertThat(read(text, "items=3,B")).isEqualTo("c b | 3 2");
    assertThat(read(text, "items=c,1", "x", "y")).isEqualTo("x y | 3 1");
    assertThat(read("a,A\n1,2\n", "", "A")).isEqualTo("A | 2");
    assertThat(read("t,007,2\n1,5,6\n", "time=t")).isEqualTo("007 2 | 5 6");
    assertThat(read("2,1\n5,6\n", "", "1", "2")).isEqualTo("1 2 | 6 5");
  }

  @Test
  void columnsThatCannotBeFoundAreErrors() {
    refused("coffee,tea\n1,2\n", "", "cofee").hasMessageContaining("Did you mean 'coffee'?");
    refused("a,b\n1,2\n", "", "2").hasMessageContaining("no column '2'");
    refused("a,b\n1,2\n", "time=3").hasMessageContaining("columns are 1 to 2");
    refused("a,a\n1,2\n", "").hasMessageContaining("two columns are called 'a'");
    refused("a,a\n1,2\n", "", "a").hasMessageContaining("columns 1 and 2");
    refused("a,b\n1,2\n", "time=a;items=a").hasMessageContaining("used twice");
    refused("t,item,n\n2024-01-01,tea,3\n", "", "tea")
        .hasMessageContaining("line 1: there is no column 'tea'");
  }

  @Test
  void periodOrRoundSumsWideRows() {
    assertThat(
            read(
                "t,a\n2024-01-03 10:00,1\n2024-01-01,2\n2024-01-03 11:00,4\n", "time=t;period=day"))
        .isEqualTo("a | 2 | 5");
    assertThat(read("user,a\nzoe,1\nann,2\nzoe,4\n", "round=user")).isEqualTo("a | 5 | 2");
  }

  @Test
  void longRowsAreSummedByItemWhateverTheirOrder() {
    List<String> rows =
        new ArrayList<>(List.of("2,b,0.1", "2,b,0.2", "2,b,0.3", "1,007,4", "2,007,"));
    Random random = new Random(1);
    for (int i = 0; i < 10; i++) {
      Collections.shuffle(rows, random);
      try (Log log = open("t,item,n\n" + String.join("\n", rows), LONG)) {
        List<double[]> rounds = new ArrayList<>();
        log.forEach(round -> rounds.add(round.values().clone()));
        assertThat(log.items()).containsExactly("007", "b");
        assertThat(rounds).containsExactly(new double[] {4, 0}, new double[] {0, 0.6});
      }
    }
  }

  @Test
  void eventsCountOneEach() {
    assertThat(read("1,x,tea\n1,x,tea\n2,x,bun\n", "header=false;time=1;item=3"))
        .isEqualTo("bun tea | 0 2 | 1 0");
  }

  @Test
  void onlyRowsWithAnItemMakeRounds() {
    try (Log log = open("t,item,n\n1,a,1\n2,,5\n3,other,7\n4,a,2\n", LONG, "a", "z")) {
      assertThat(show(log)).isEqualTo("a z | 1 0 | 0 0 | 2 0");
      assertThat(log.skippedRows()).isEqualTo(2);
      assertThat(log.warnings())
          .containsExactly(
              "Skipped 1 row whose item is not in the spec: 'other'.",
              "These items never occur in the log, so they are 0: 'z'.");
    }
    refused("t,item,n\n1,Bread,1\n", LONG, "bred").hasMessageContaining("Did you mean 'Bread'?");
  }

  @Test
  void agentsFollowTimeAndThenFirstAppearance() {
    assertThat(
            read(
                "t,who,item,n\n2,s,a,1\n1,n,a,2\n2,n,a,3\n1,s,b,4\n1,n,b,5\n", LONG + ";agent=who"))
        .isEqualTo("a b | n: 2 5 | s: 0 4 | s: 1 0 | n: 3 0");
    assertThat(read("agent,a\n1,5\n2,6\n1,7\n", "agent=agent")).isEqualTo("a | 1: 5 | 2: 6 | 1: 7");
    refused("agent,a\n1,5\n,6\n", "agent=agent").hasMessageContaining("line 3, column 'agent'");
  }

  @Test
  void playsAgainAfterItsArraysWereChanged() {
    for (String keys : List.of("time=t", "round=t")) {
      try (Log log = open("t,a\n1,2\n2,3\n", keys)) {
        log.forEach(round -> Arrays.fill(round.values(), 9));
        assertThat(show(log)).isEqualTo("a | 2 | 3");
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time=t;round=t | log.time and log.round",
        "period=day | log.period needs a time",
        "date_format=dmy | log.date_format needs a time",
        "time=t;value=a | log.value needs log.item",
        "item=a | log.item needs log.time or log.round",
        "time=t;item=a;items=a | Keep one",
        "items=t,a | pair up by position",
        "decimal=x | log.decimal",
        "separator=abc | log.separator",
        "encoding=abc | log.encoding",
        "time=t;date_format=abc | log.date_format"
      })
  void refusesOptionsThatCannotWork(String keys, String message) {
    refused("t,a\n1,2\n", keys, "a").hasMessageContaining(message);
  }

  @Test
  void holdsItsLimits() {
    int most = Limits.MAX_ITEMS;
    String rows =
        IntStream.range(0, most).mapToObj(i -> "1,i" + i + ",1\n").collect(Collectors.joining());
    try (Log log = open("t,item,n\n" + rows, LONG)) {
      assertThat(log.items()).hasSize(most);
    }
    refused("t,item,n\n" + rows + "1,z,1\n", LONG).hasMessageContaining("more than 10000 items");
    refused("1,".repeat(most) + "1\n", "header=false")
        .hasMessageContaining("more than 10000 items");
    refused("t,item,n\n" + rows, "time=t;agent=item").hasMessageContaining("more than 1000 agents");
    refused("t,item,n\n1," + "x".repeat(201) + ",1\n", LONG)
        .hasMessageContaining("longer than 200");
    refused("t,item,n\n1,a,1e308\n1,a,1e308\n", LONG).hasMessageContaining("line 3");
    refused("a\n1\n" + "1".repeat(5_000_000), "")
        .hasMessageContaining("line 3: the row is too long");
    refused("a\n1\n" + ",".repeat(200_000), "").hasMessageContaining("line 3: the row is too long");
  }
}
