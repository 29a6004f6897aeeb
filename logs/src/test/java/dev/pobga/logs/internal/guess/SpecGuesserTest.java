package dev.pobga.logs.internal.guess;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.logs.internal.read.NoNegatives;
import dev.pobga.logs.internal.read.Samples;
import dev.pobga.spec.internal.SpecFile;
import java.io.ByteArrayInputStream;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpecGuesserTest {
  private static final List<String> GOODS = List.of("Tea", "Cake", "Bun");

  private static String rows(String header, int count, IntFunction<String> row) {
    return header
        + IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("\n", "\n", ""));
  }

  private static String day(int i) {
    return LocalDate.of(2024, 1, 1).plusDays(i).toString();
  }

  /** Twelve sales a day, at uneven moments. */
  private static String moment(int i) {
    return day(i / 12) + " %02d:%02d:%02d".formatted(8 + i % 12, i * i % 60, i * 7 % 60);
  }

  private static SpecDraft guess(String text, Map<String, Object> given) {
    return SpecGuesser.guess(new ByteArrayInputStream(text.getBytes(UTF_8)), "log.csv", given);
  }

  /** The log as the printed YAML reads it. */
  private static Log open(String text, SpecDraft draft) {
    SpecFile spec = SpecFile.parse("spec.yaml", draft.toYaml());
    return NoNegatives.of(
        Samples.open(
            new ByteArrayInputStream(text.getBytes(UTF_8)), "log.csv", spec.log(), spec.items()),
        spec);
  }

  private static String read(String text, Map<String, Object> given) {
    try (Log log = open(text, guess(text, given))) {
      return Samples.show(log);
    }
  }

  static Stream<Arguments> exports() {
    return Stream.of(
        export(
            "an online shop's orders",
            rows(
                "Name,Email,Paid at,Total,Created at,Lineitem quantity,Lineitem name,Lineitem"
                    + " price,Billing City",
                240,
                i ->
                    "#%d,a%d@x.org,%s,9.5,%s -0500,2,%s,4.75,%s"
                        .formatted(
                            1000 + i / 2,
                            i % 17,
                            i % 2 == 0 ? moment(i) : "",
                            moment(i),
                            GOODS.get(i % 3),
                            i % 5 == 0 ? "Rome" : "Oslo")),
            "Bun Cake Tea" + " | 8 8 8".repeat(20)),
        export(
            "till lines with a price",
            rows(
                "Receipt No,Date,Time,Category,Item,Unit Price,Qty,Line Total",
                12,
                i ->
                    "%d,1/%d/2024,09:%02d,c%d,%s,$2.50,3,$7.50"
                        .formatted(i, 13 + i / 6, i, i % 2, GOODS.get(i % 3))),
            "Bun Cake Tea | 6 6 6 | 6 6 6"),
        export(
            "calls, whose lengths are no demand",
            rows(
                "call_id,started,queue,duration_s,wait_s",
                240,
                i -> "c%d,%s,q%d,%d,4".formatted(i, moment(i), i % 2, i * 13 % 97)),
            "q0 q1" + " | 6 6".repeat(20)),
        export(
            "a pivot table with totals",
            """
            Sum of Qty,Column Labels
            Row Labels,Tea,Cake,Grand Total
            13/01/2024,1,2,3
            14/01/2024,5,,5
            Grand Total,6,2,8
            """,
            "Tea Cake | 1 2 | 5 0"),
        export(
            "a pivot table with dates across",
            """
            Sum of Qty,Column Labels
            Row Labels,Feb-24,Jan-24,Grand Total
            Tea,1,2,3
            Cake,5,,5
            Grand Total,6,2,8
            """,
            "Cake Tea | 0 2 | 5 1"),
        export(
            "months across, with their quarter",
            "Product,Jan,Feb,Mar,Q1\nTea,1,2,3,6\nCake,4,5,6,15",
            "Cake Tea | 4 1 | 5 2 | 6 3"),
        export(
            "a German export with numbered articles",
            """
            Datum;Filiale;Artikelnummer;Umsatz;Menge
            01.02.2024;Bonn;007;1.200,50 €;1,5
            01.02.2024;Köln;007;3,00 €;2
            01.02.2024;Bonn;0815;1,00 €;1
            02.02.2024;Bonn;0815;9,00 €;4
            """,
            "007 0815 | 3.5 1 | 0 4"),
        export(
            "a year and a month",
            "Year,Month,Region,Units\n2024,1,N,1\n2024,1,S,2\n2023,12,N,3\n2023,1,N,4",
            "N S | 4 0 | 3 0 | 1 2"),
        export(
            "a data frame with its index and an unnamed sum",
            ",day,a,b,all\n0,2024-01-01,1,2,3\n1,2024-01-02,4,1,5\n2,2024-01-03,0,7,7",
            "a b | 1 2 | 4 1 | 0 7"),
        export(
            "items whose names sound like a calendar's",
            """
            Week,Day cream,T1,Data,Wind,Temp (C),Day of week
            Week 1,1,2,30,4,-3,1
            Week 2,5,6,7,8,2,1
            """,
            "Day cream T1 Data Wind | 1 2 30 4 | 5 6 7 8"),
        export(
            "one shop's name beside its items",
            "date,tea sold,cake sold,shop\n2024-01-01,1,2,Main\n2024-01-02,3,5,Main",
            "tea sold cake sold | 1 2 | 3 5"),
        export("no header", "1,9\n4,2", "1 2 | 1 9 | 4 2"),
        export(
            "no header, a title and receipt numbers",
            rows(
                "Till report\n",
                12,
                i -> "%s,%d,%s".formatted(day(i / 6), 70 + i, GOODS.get(i % 3))),
            "Bun Cake Tea | 2 2 2 | 2 2 2"),
        export(
            "Unix times and numbered items",
            rows(
                "",
                6,
                i ->
                    "%d,%d,%d"
                        .formatted(1_700_000_000 + i / 2 * 86_400, i % 2 == 0 ? 101 : 205, i * i)),
            "101 205 | 0 1 | 4 9 | 16 25"),
        export(
            "a spreadsheet's days",
            "when,a,b\n45293,1,2\n45292,3,4\n45294,5,6",
            "a b | 3 4 | 1 2 | 5 6"),
        export(
            "a total among the items",
            "date,product,units\n2024-01-01,a,1\n2024-01-01,b,2\n2024-01-01,Total,3",
            "a b | 1 2"),
        export(
            "several shops a day",
            "date,store,a,b,c\n2024-01-01,N,1,2,4\n2024-01-01,S,1,1,1\n2024-01-02,N,0,5,0",
            "a b c | 2 3 5 | 0 5 0"),
        export(
            "a return",
            "date,item,qty\n2024-01-01,a,3\n2024-01-01,a,-1\n2024-01-01,b,1\n2024-01-02,b,-4",
            "a b | 2 1 | 0 0"),
        export(
            "ratings",
            "User-ID;ISBN;Book-Rating\n9;01X;5\n7;02X;3\n9;02X;1",
            "01X 02X | 5 1 | 0 3"),
        export(
            "adverts, with a closing total",
            """
            Day,Campaign,Budget,Clicks,Cost,Conversions,Cost / conv.
            2024-01-01,A,50,30,12.5,3,4
            2024-01-01,B,50,20,8,1,8
            Total: Account,--,,50,20.5,4,5
            """,
            "A B | 3 1"));
  }

  private static Arguments export(String name, String text, String rounds) {
    return Arguments.of(name, text, rounds);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("exports")
  void exportsAreReadAsTheirOwnersMeanThem(String name, String text, String rounds) {
    assertThat(read(text, Map.of())).as(name).isEqualTo(rounds);
    assertThat(read("\ufeff" + text.replace("\n", "\r\n"), Map.of())).isEqualTo(rounds);
  }

  @Test
  void itSaysWhatItGuessedAndLeftOut() {
    String yaml =
        guess(
                """
                id,date,Year,tea,cake,Total
                7,2024-01-01,2024,100,23,123
                9,2024-01-02,2024,110,20,130
                """,
                Map.of())
            .toYaml();
    assertThat(yaml)
        .contains("part of the time: 'Year'", "a row number: 'id'", "a total: 'Total'")
        .contains("which is 126.5", "total: 130\n", "every: day\n", "items: [tea, cake]\n");
  }

  @Test
  void aLogSortedByItemIsNotJudgedByItsFirstRows() {
    String text =
        rows("series,t,y", 24_000, i -> "s%d,%d,%d".formatted(i / 12_000, i % 12_000, i % 7));
    SpecDraft draft = guess(text, Map.of());
    try (Log log = open(text, draft)) {
      assertThat(log.items()).containsExactly("s0", "s1");
      assertThat(log.rounds()).isEqualTo(12_000);
    }
    assertThat(draft.toYaml()).contains("block: 10\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "007",
        "yes",
        "a: b",
        "a #b",
        "#1",
        "null",
        "~",
        "[z",
        "*a",
        "“q”",
        "\"q\"",
        "a\\n",
        "a\u2028set: 1",
        "a\u00a0b",
        "😀"
      })
  void namesStayText(String name) {
    String cell = '"' + name.replace("\"", "\"\"") + '"';
    String wide = "date,b," + cell + "\n2024-01-01,1,2";
    assertThat(read(wide, Map.of())).isEqualTo("b " + name + " | 1 2");
    String events = "date," + cell + "\n2024-01-01,a\n2024-01-01,b";
    assertThat(read(events, Map.of())).isEqualTo("a b | 1 1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r", "\u0085", "\u2028", "\u2029"})
  void aLineBreakInAHeadingDoesNotEndAComment(String lineBreak) {
    String text = "date,a,b,\"x" + lineBreak + "guard: {shadow: true}\"\n2024-01-01,1,2,word";
    SpecDraft draft = guess(text, Map.of());
    assertThat(draft.toYaml()).contains("shadow");
    assertThat(SpecFile.parse("s", draft.toYaml()).toJson())
        .doesNotContain("shadow")
        .isEqualTo(SpecFile.parse("s", draft.toJson()).toJson());
  }

  @Test
  void whatIsAmbiguousIsLeftToTheUser() {
    String dates = "date,a,b\n3/4/2020,1,2\n4/3/2020,3,4";
    assertThatThrownBy(() -> guess(dates, Map.of()))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("line 2", "log.date_format", "--date-format");
    assertThat(read(dates, Map.of("log.date_format", "dmy"))).isEqualTo("a b | 3 4 | 1 2");

    String marks = "a;b\n1.234;2";
    assertThatThrownBy(() -> guess(marks, Map.of())).hasMessageContaining("--decimal");
    assertThat(read(marks, Map.of("log.decimal", ","))).isEqualTo("a b | 1234 2");
  }

  @Test
  void whatIsGivenOverridesAGuess() {
    String text =
        "date,store,item,qty,kg\n2024-01-01,N,a,2,7\n2024-01-01,S,b,3,8\n2024-01-02,N,b,4,9";
    assertThat(read(text, Map.of())).isEqualTo("a b | 2 3 | 0 4");
    assertThat(read(text, Map.of("log.item", "store", "log.value", "kg", "log.period", "week")))
        .isEqualTo("N S | 16 8");
    assertThat(read(text, Map.of("log.value", "none"))).isEqualTo("a b | 1 1 | 0 1");
    assertThat(read(text, Map.of("log.items", List.of("kg", "qty"))))
        .isEqualTo("kg qty | 15 5 | 9 4");
    assertThatThrownBy(() -> guess(text, Map.of("log.item", "stor")))
        .hasMessageContaining("Did you mean 'store'?");
  }

  @Test
  void tooManyItemsAreRefusedInEitherLayout() {
    String wide =
        "x" + IntStream.range(0, 30_000).mapToObj(i -> ",c" + i).collect(Collectors.joining());
    assertThatThrownBy(() -> guess(wide + "\n1", Map.of())).hasMessageContaining("10000 items");
    String tall = rows("date,sku,qty", 10_001, i -> day(i % 3) + ",s" + i + ",1");
    assertThatThrownBy(() -> guess(tall, Map.of())).hasMessageContaining("10000 items");
  }
}
