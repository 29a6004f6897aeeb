package dev.pobga.logs.internal.read;

import static dev.pobga.logs.internal.read.Samples.open;
import static dev.pobga.logs.internal.read.Samples.read;
import static dev.pobga.logs.internal.read.Samples.refused;
import static dev.pobga.logs.internal.read.Samples.show;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rows and cells that are no data give the clean file's result, and a note. */
class UntidyRowsTest {
  private static final String LONG = "time=t;item=item;value=n";

  private static void assertReads(
      String text, String keys, String rounds, String note, String... items) {
    try (Log log = open(text, keys, items)) {
      assertThat(show(log)).isEqualTo(rounds);
      assertThat(String.join(" ", log.warnings())).contains(note);
    }
  }

  /** Ten days of three campaigns, each followed by a row that the format makes of day and sum. */
  private static String campaigns(String totals) {
    Random random = new Random(3);
    StringBuilder text = new StringBuilder("t,group,item,n\n");
    for (int day = 10; day < 20; day++) {
      int sum = 0;
      for (String name : new String[] {"Brand", "Total Care", "Video"}) {
        int n = 1 + random.nextInt(90);
        sum += n;
        text.append("2024-03-%d,%s ads,%s,%d\n".formatted(day, name.charAt(0), name, n));
      }
      text.append(totals.formatted("2024-03-" + day, sum));
    }
    return text.toString();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%s,,Total,%d\n",
        "%s,,Kokku,%d\n",
        "%s,,Kokku,%d\n%1$s,,Viso,%2$d\n",
        "%s,--,Total: Search,5\n",
        "%s,Total: Account,--,%d\n",
        "%s,Jumla,Brand,%d\n",
        "Kokku,,x,%2$d\n",
        ",,Kokku,%2$d\n"
      })
  void totalsOfEachDayAreLeftOut(String totals) {
    assertThat(read(campaigns(""), LONG)).startsWith("Brand Total Care Video |");
    assertReads(campaigns(totals), LONG, read(campaigns(""), LONG), "totals");
  }

  @Test
  void oneTotalMayStandAnywhere() {
    assertReads("t,a,b\nKokku,3,7\n1,1,3\n2,2,4\n", "time=t", "a b | 1 3 | 2 4", "line 2");
    assertReads("t;a\n1;1.000\n2;2,5\n;1.002,5\n", "time=t", "a | 1000 | 2.5", "line 4");
    assertReads(
        "d,a,b\nMo,10,30\nTu,20,40\nWe,5,5\nViso,35,75\n",
        "",
        "a b | 10 30 | 20 40 | 5 5",
        "'Viso'");
    refused("t,a\n1,1\n2,2\nKokku,4\n", "time=t").hasMessageContaining("line 4");
  }

  @Test
  void anItemThatOnlyHappensToBeTheSumStays() {
    StringBuilder text = new StringBuilder("t,item,n\n");
    for (int t = 1; t < 30; t++) {
      text.append("%1$d,a,%1$d\n%1$d,b,%2$d\n%1$d,c,%3$d\n".formatted(t, 2 * t, 3 * t));
    }
    assertThat(read(text.toString(), LONG)).startsWith("a b c |");
    assertThat(read(campaigns("%s,,All,%d\n"), LONG, "All")).doesNotContain("| 0");
    assertReads("t,item,n\n1,Total,5\n1,Shell,7\n", LONG, "Shell Total | 7 5", "does not add up");
  }

  @Test
  void unitsAndNotesAreLeftOut() {
    String rounds = "a b | 1 2 | 3 4";
    assertReads("t,a,b\n,kg,kg\n1,1,2\n2,3,4\n", "time=t", rounds, "line 2");
    assertReads("t,a,b\nday,kg,€\n1,1,2\n2,3,4\n", "time=t", rounds, "line 2");
    assertReads("t,a,b\n,-,-\n1,1,2\n2,3,4\n", "time=t", rounds, "line 2");
    assertReads("t,a,b\n,$000,kg\n1,1,2\nt,a,b\n,$000,kg\n2,3,4\n", "time=t", rounds, "line 2");
    assertReads(
        "t,a,b\n1,1,2\n,,,(late)\n,shut\n2,3,4\n2 rows selected.", "time=t", rounds, "line 4");
    assertReads("t,a,b\n1,1,2\n2,3,4\n2024 kokku,4,6\n", "time=t", rounds, "line 4");
    assertReads("a,b\n(kg),(l)\n1,2\n3,4\n", "", rounds, "line 2");
    assertReads("a,b\n1,2,ask Ann\n3,4,,412\n,,,late\n", "", rounds, "line 2");
    assertReads("a,b,\n1,2,\n3,4,412\n", "", rounds, "line 3");
    assertReads("t,a,b\n1,1,2\n2,3,4\nSource:,the till\n,rounded\n", "time=t", rounds, "line 4");
    assertReads("a,b\n1,2\n3,4\n\nExported by Ann\n", "", rounds, "line 5");
  }

  @Test
  void aSeparatorWithinACellIsNoNote() {
    refused("a,b,\n1,2,\n3,4,500,\n", "").hasMessageContaining("the row has 3 cells");
    refused("t,n,item\n1,2,Tea\n1,2,Soap, mild\n", LONG).hasMessageContaining("4 cells");
  }

  @Test
  void aBlankTimeContinuesOnlyARecordOrAGroup() {
    assertReads(
        "order,t,item,n\n#1,1,a,1\n#1,,Total Care,2\n#2,2,a,4\n",
        LONG,
        "Total Care a | 2 1 | 0 4",
        "line 3");
    assertReads("t,item,n\n1,a,1\n,b,2\n2,a,4\n,b,8\n", LONG, "a b | 1 2 | 4 8", "line 3");
    refused("shop,t,item,n\nx,1,a,1\nx,2,a,2\nx,,a,9\n", LONG).hasMessageContaining("blank");
    refused("t,item,n\n1,a,1\n1,b,2\n,a,4\n2,b,8\n", LONG).hasMessageContaining("blank");
  }

  @Test
  void aRespeltNameIsTheSpecsUnlessBothOccur() {
    assertReads("t,Old Town\n1,2\n", "time=t", "old-town | 2", "'Old Town'", "old-town");
    assertReads("t,item,n\n1,Old Town,2\n", LONG, "old-town | 2", "'Old Town'", "old-town");
    String both = "t,item,n\n1,Old Town,2\n1,old-town,5\n";
    assertReads(both, LONG, "old-town | 5", "both spellings", "old-town");
    assertReads(both, LONG, "Old Town old-town | 2 5", "two items");
    assertReads("t,item,n\n1,1.5L,2\n1,b,1\n", LONG, "15L b | 0 1", "never occur", "15L", "b");
  }

  @Test
  void aWordForABlankIsOneOnlyAmongOutcomes() {
    String text = "t,item,s,n\n1,a,5,n/a\n2,a,5, --\n3,a,5,7\n";
    try (Log log = open(text, LONG + ";spent=s;holds=OUTCOMES")) {
      assertThat(String.join(" ", log.warnings())).contains("2 rows", "reports.blank");
    }
    refused(text, LONG).hasMessageContaining("A blank counts as 0");
  }
}
