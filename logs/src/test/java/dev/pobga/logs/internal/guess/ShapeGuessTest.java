package dev.pobga.logs.internal.guess;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import java.io.ByteArrayInputStream;
import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Guesses that rest on a table's values, mostly under headings that no list of words has. */
class ShapeGuessTest {
  private static final int ROWS = 60;

  private static String table(String header, IntFunction<List<?>> row) {
    return IntStream.range(0, ROWS)
        .mapToObj(i -> row.apply(i).stream().map(Object::toString).collect(Collectors.joining(",")))
        .collect(Collectors.joining("\n", header + "\n", ""));
  }

  private static LocalDate day(int i) {
    return LocalDate.of(2023, 11, 6).plusDays(i);
  }

  private static String name(int i) {
    return i % 2 == 0 ? "kahvi" : "pulla";
  }

  /** A count from 5 to 60, which another column number makes independent. */
  private static int count(int i, int column) {
    return new SplittableRandom(1000L * column + i).nextInt(5, 61);
  }

  private static String guess(String text, Map<String, Object> given) {
    return SpecGuesser.guess(new ByteArrayInputStream(text.getBytes(UTF_8)), "log.csv", given)
        .toYaml();
  }

  private static String guess(String text) {
    return guess(text, Map.of());
  }

  private static void assertAsks(String text, String... words) {
    assertThatThrownBy(() -> guess(text))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(words);
  }

  @Test
  void aPriceAndAFlagAreNoAmount() {
    String text =
        table(
            "pvm,hinta,ale,tuote,kpl",
            i -> List.of(day(i / 2), 3 + i % 2, i / 2 % 2, name(i), count(i, 0)));
    assertThat(guess(text)).contains("item: tuote", "value: kpl", "features: [ale]");
  }

  @Test
  void takingsAreToldFromTheQuantityThatMadeThem() {
    String text =
        table(
            "pvm,tuote,myynti,kpl",
            i -> List.of(day(i / 2), name(i), count(i, 0) * (3 + i % 2), count(i, 0)));
    assertThat(guess(text)).contains("value: kpl", "one of 'myynti'");
  }

  @Test
  void aTotalThatIsNotTheSumMayBeAnOutcome() {
    String header = "pvm,Total tulos,eka,toka";
    assertAsks(
        table(header, i -> List.of(day(i), 40 * count(i, 0), count(i, 1) + 0.5, count(i, 2) + 0.5)),
        "--value 'Total tulos' --spent eka,toka",
        "--items eka,toka");
    assertThat(
            guess(table(header, i -> List.of(day(i), 40 * count(i, 0), count(i, 1), count(i, 2)))))
        .contains("items: [eka, toka]");
  }

  @Test
  void twoLikelyAmountsAreAQuestion() {
    assertAsks(
        table("pvm,tuote,eka,toka", i -> List.of(day(i / 2), name(i), count(i, 0), count(i, 1))),
        "'eka', 'toka'",
        "--value eka");
  }

  @Test
  void moneyThatCannotBeReadIsNoReasonToCountRows() {
    IntFunction<List<?>> row = i -> List.of(day(i / 2), name(i), "zork " + count(i, 0));
    assertAsks(table("date,product,revenue", row), "column 'revenue'", "not a number");
    assertAsks(table("pvm,tuote,myynti", row), "'myynti'", "--value none");
  }

  @Test
  void aNameIsPreferredToTheNumberThatGoesWithIt() {
    String text =
        table(
            "station_id,station_name,date,rides",
            i -> List.of(70 + i % 2, name(i), day(i / 2), count(i, 0)));
    assertThat(guess(text)).contains("item: station_name");
  }

  @Test
  void theWeeksOfYearsAreFoundByFillingThem() {
    String text =
        table(
            "vuosi,viikko,kahvi,pulla",
            i ->
                List.of(
                    day(7 * i).get(IsoFields.WEEK_BASED_YEAR),
                    day(7 * i).get(IsoFields.WEEK_OF_WEEK_BASED_YEAR),
                    count(i, 0),
                    count(i, 1)));
    assertThat(guess(text))
        .contains("rounds: 60", "vuosi + viikko", "items: [kahvi, pulla]", "every: week");
  }

  @Test
  void aColumnOfHoursIsJoinedToItsDates() {
    String text =
        table(
            "pvm,klo,kahvi,pulla",
            i -> List.of(day(i / 12), 8 + i % 12 + ":00", count(i, 0), count(i, 1)));
    assertThat(guess(text)).contains("rounds: 60", "pvm + klo", "every: hour");
  }

  @Test
  void periodsThatCannotBeReadMustComeInOrder() {
    String header = "jakso,kahvi,pulla";
    assertThat(
            guess(table(header, i -> List.of("2024 jakso " + (i + 1), count(i, 0), count(i, 1)))))
        .contains("round: jakso");
    assertAsks(
        table(header, i -> List.of("2024 jakso " + (ROWS - i), count(i, 0), count(i, 1))),
        "not in order",
        "--round jakso");
  }

  @Test
  void rowsAreNotMergedWithoutACause() {
    String text = table("pvm,kahvi,pulla", i -> List.of(day(i / 4), count(i, 0), count(i, 1)));
    assertAsks(text, "--item", "--period day");
    assertThat(guess(text, Map.of("log.period", "day"))).contains("rounds: 15");
  }

  @Test
  void columnsOfAnotherKindAreAQuestion() {
    assertAsks(
        table(
            "pvm,kahvi,pulla,tuuli",
            i -> List.of(day(i), count(i, 0), count(i, 1), count(i, 2) / 8.0)),
        "'tuuli'",
        "--items kahvi,pulla.");
  }

  @Test
  void aTotalIsToldByItsValues() {
    IntFunction<Integer> amount = i -> i % 3 < 2 ? count(i, 0) : count(i - 1, 0) + count(i - 2, 0);
    String text =
        table(
            "pvm,tuote,kpl",
            i -> List.of(day(i / 3), i % 3 < 2 ? name(i % 3) : "kaikki", amount.apply(i)));
    assertThat(guess(text)).contains("items: 2;", "'kaikki'");
  }

  @Test
  void aSubtotalIsNeitherAnItemNorAFeature() {
    String text =
        table(
            "date,Coal,Wind,Solar,Wind+Solar",
            i -> List.of(day(i), count(i, 0), count(i, 1), count(i, 2), count(i, 1) + count(i, 2)));
    assertThat(guess(text)).contains("items: [Coal, Wind, Solar]").doesNotContain("features:");
  }

  @Test
  void aFlagThatTellsTheOutcomeIsNoFeature() {
    String text =
        table(
            "date,store,units,sold_out,loppu,ale,supply",
            i ->
                List.of(
                    day(i / 2),
                    name(i),
                    count(i, 0),
                    i % 5 / 4,
                    count(i, 0) / 40,
                    i % 3 / 2,
                    90 + i / 2 % 4));
    assertThat(guess(text)).contains("features: [ale]", "total: supply");
    assertThat(guess(text, Map.of("log.features", List.of("none"), "log.total", "none")))
        .doesNotContain("features:", "total: supply");
  }

  @Test
  void daysThatComeAgainReplaceThemselvesOrAreAQuestion() {
    IntFunction<Integer> again = i -> i < 40 ? i : i - 10;
    String header = "pvm,tuote,kpl";
    assertThat(
            guess(
                table(
                    header,
                    i -> List.of(day(again.apply(i) / 2), name(i), count(again.apply(i), 0)))))
        .contains("mode: replace", "rounds: 25");
    String changed = table(header, i -> List.of(day(again.apply(i) / 2), name(i), count(i, 0)));
    assertAsks(changed, "--repeats replace", "--repeats add");
    for (String mode : List.of("add", "replace")) {
      assertThat(guess(changed, Map.of("reports.mode", mode))).contains("mode: " + mode);
    }
  }

  @Test
  void eachItemsSpendIsPairedWithItsOutcome() {
    assertThat(guess(counts("date,tv_spend,tv_revenue,radio_spend,radio_revenue")))
        .contains("items: [tv, radio]", "items: [tv_revenue, radio_revenue]", "feedback: rewards");
  }

  @Test
  void anUnknownMediumIsNotDroppedInSilence() {
    assertAsks(
        counts("date,tv,radio,elokuva,sales"), "--spent tv,radio,elokuva", "--spent tv,radio.");
  }

  @Test
  void oneStoresOrAccountsFiguresAreNotOfferedAsItems() {
    for (String text :
        List.of(
            counts("date,cost,clicks,conversions"),
            counts("date,Sales,Customers"),
            counts("date,Reach,Clicks,Frequency,Cost per lead,Link clicks,Saves"),
            table("Shop,Date,Monthly_Sales,Price", i -> List.of(3, day(i), count(i, 0), i)))) {
      assertThatThrownBy(() -> guess(text))
          .hasMessageContainingAll("line 1: the log seems to hold one store", "split by campaign")
          .hasMessageNotContaining("--items");
    }
  }

  @Test
  void aConstantOrACodeIsNoItem() {
    assertThat(
            guess(
                table("pvm,kauppa,kahvi,pulla", i -> List.of(day(i), 4, count(i, 0), count(i, 1)))))
        .contains("items: [kahvi, pulla]", "the same in every row");
    assertAsks(
        table("date,store,tea,bun", i -> List.of(day(i), 1 + i / 30, count(i, 0), count(i, 1))),
        "--items tea,bun.");
  }

  @Test
  void numberedStoresAreSummedOverAndOfferedAsLearners() {
    assertThat(
            guess(
                table(
                    "date,store,item,sales",
                    i -> List.of(day(i / 6), 1 + i % 2, 1 + i % 3, count(i, 0)))))
        .contains("item: item", "summed over 'store'", "log.learner")
        .doesNotContain("--value one of");
    assertThat(
            guess(
                table(
                    "date,id,item_id,store_id,sales",
                    i -> List.of(day(i / 6), "k" + i % 6, "p" + i % 3, name(i), count(i, 0)))))
        .contains("summed over 'store_id'");
    assertThat(
            guess(
                table(
                    "date,store,tea,bun,pie",
                    i -> List.of(day(i / 3), 1 + i % 3, count(i, 0), count(i, 1), count(i, 2)))))
        .contains("items: [tea, bun, pie]", "rounds: 20");
  }

  @Test
  void aColumnOfZerosIsAQuestionUnlessItemsSeldomSell() {
    String header = "pvm,kahvi,pulla,ale";
    assertAsks(
        table(header, i -> List.of(day(i), count(i, 0), count(i, 1), 0)),
        "--items kahvi,pulla.",
        "--items kahvi,pulla,ale.");
    assertThat(guess(table(header, i -> List.of(day(i), count(i, 0), count(i, 1) / 25, 0))))
        .contains("items: [kahvi, pulla, ale]");
  }

  @Test
  void rowsAreNotCountedBesideMoney() {
    String text =
        table(
            "time,store,fare,tip",
            i -> List.of(day(i / 3) + " 09:%02d".formatted(i), name(i), count(i, 0) + 0.5, i % 4));
    assertAsks(text, "--value fare", "--value none");
    assertThat(guess(text, Map.of("log.value", "none"))).contains("An event log");
  }

  @Test
  void aSumOfSpendIsNoChannelButItsPartsAre() {
    String text =
        table(
            "date,\"TV\nspend\",Radio spend,Elokuva,Paid spend,Sales",
            i -> {
              int paid = count(i, 0) + count(i, 1) + count(i, 2);
              return List.of(day(i), count(i, 0), count(i, 1), count(i, 2), paid, count(i, 3));
            });
    assertThat(guess(text)).contains("spent: [TV spend, Radio spend, Elokuva]");
  }

  @Test
  void severalOutcomesOrSetsOfChannelsAreAQuestion() {
    assertAsks(
        counts("date,tv spend,radio spend,first revenue,later revenue"),
        "'first revenue', 'later revenue'");
    assertAsks(counts("date,tv spend,radio spend,Elokuva,sales"), "whether 'Elokuva'");
    assertAsks(
        table(
            "date,won_spend,kept_spend,tv_spend,ooh_spend,sales,total_spend",
            i -> {
              int total = count(i, 0) + count(i, 1);
              int kept = count(i, 2) / 6;
              return List.of(
                  day(i), total - kept, kept, count(i, 0), count(i, 1), count(i, 3), total);
            }),
        "--spent tv_spend,ooh_spend or --spent won_spend,kept_spend.");
  }

  @Test
  void revenueComesBeforeConversionsAndThePreviewTellsNamesApart() {
    String text =
        table(
            "Week,Campaign,Conversions,Cost,Revenue",
            i ->
                List.of(
                    "Week " + (1 + i / 2),
                    "Search - Exact - Desktop - " + name(i),
                    count(i, 0),
                    count(i, 1),
                    count(i, 2)));
    SpecDraft draft =
        SpecGuesser.guess(new ByteArrayInputStream(text.getBytes(UTF_8)), "log.csv", Map.of());
    assertThat(draft.toYaml()).contains("value: Revenue");
    assertThat(draft.firstRounds().get(1)).contains("kahvi", "pulla");
    assertThat(draft.firstRounds().get(3)).startsWith("  Week 2 ");
  }

  @Test
  void aBudgetForAnotherSpanIsNotThePlannedSpend() {
    String header = "week,campaign,budget,cost,revenue";
    IntFunction<String> spending =
        days ->
            table(
                header, i -> List.of(day(i / 2 * 7), name(i), 60, days * count(i, 0), count(i, 1)));
    assertThat(guess(spending.apply(1))).contains("planned: budget");
    assertThat(guess(spending.apply(7))).doesNotContain("planned:");
  }

  /** A date, and a count under each other heading. */
  private static String counts(String header) {
    Object[] row = new Object[header.split(",", -1).length];
    return table(
        header,
        i -> {
          Arrays.setAll(row, column -> column == 0 ? day(i) : count(i, column));
          return List.of(row);
        });
  }
}
