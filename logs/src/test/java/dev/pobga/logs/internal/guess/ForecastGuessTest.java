package dev.pobga.logs.internal.guess;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForecastGuessTest {
  private static final LocalDateTime START = LocalDateTime.of(2024, 1, 1, 0, 0);

  private static String guess(String header, IntFunction<String> row, Map<String, Object> given) {
    String text =
        IntStream.range(0, 40).mapToObj(row).collect(Collectors.joining("\n", header + "\n", ""));
    return SpecGuesser.guess(new ByteArrayInputStream(text.getBytes(UTF_8)), "log.csv", given)
        .toYaml();
  }

  private static String wide(IntFunction<Object> time, Map<String, Object> given) {
    return guess("date,tea,cake", i -> time.apply(i) + "," + i % 7 + "," + (3 + i % 5), given);
  }

  private static LocalDate day(int i) {
    return START.toLocalDate().plusDays(i);
  }

  @ParameterizedTest
  @CsvSource({"HOURS, hour", "DAYS, day", "WEEKS, week", "MONTHS, month"})
  void aDatedLogGetsItsCalendarAndAForecast(ChronoUnit unit, String every) {
    assertThat(wide(i -> START.plus(i, unit), Map.of()))
        .contains("  every: " + every + "\n", "anticipate demand", "\nforecast: {}\n")
        .doesNotContain("block:", "timezone:");
  }

  @Test
  void roundsThatAreNoCalendarsPeriodsGetNone() {
    assertThat(wide(i -> START.plusMinutes(15L * i), Map.of())).doesNotContain("forecast");
    assertThat(wide(i -> day(14 * i), Map.of())).doesNotContain("forecast");
    assertThat(guess("week,tea,cake", i -> i + 1 + ",2," + i % 5, Map.of()))
        .doesNotContain("forecast");
    // The last two rows are of one week, which a calendar would sum.
    assertThat(wide(i -> day(i == 39 ? 7 * i - 1 : 7 * i), Map.of())).doesNotContain("forecast");
  }

  @Test
  void specsThatWouldBeRefusedGetNone() {
    assertThat(wide(ForecastGuessTest::day, Map.of("algorithm.block", 7)))
        .contains("block: 7", "There is no forecast")
        .doesNotContain("forecast:", "every:");
  }

  @Test
  void aDatedLogOfSpendGetsAForecast() {
    assertThat(
            guess(
                "date,campaign,spend,revenue",
                i -> day(i / 2) + ",c" + i % 2 + "," + (10 + i) + "," + (30 + i % 9),
                Map.of()))
        .contains("feedback: rewards", "every: day", "forecast: {}")
        .doesNotContain("reports");
  }

  @Test
  void theGivenPeriodIsTheCalendar() {
    assertThat(wide(ForecastGuessTest::day, Map.of("log.period", "week"))).contains("every: week");
  }

  @Test
  void midnightsKeepTheirDatesWhereClocksChange() {
    assertThat(wide(i -> day(i) + (i < 20 ? "T00:00+01:00" : "T00:00+02:00"), Map.of()))
        .contains("every: day", "timezone: \"+02:00\"");
  }

  @Test
  void aPromotionIsAFeatureUnlessARoundsRowsDisagree() {
    String header = "date,store,units,on_promotion";
    assertThat(guess(header, i -> day(i / 2) + ",s" + i % 2 + "," + i + "," + i % 3 / 2, Map.of()))
        .contains("features: [on_promotion]");
    assertThat(
            guess(
                header,
                i -> day(i / 2) + ",s" + i % 2 + "," + i + "," + i % 3 / 2,
                Map.of("log.period", "week")))
        .contains("forecast: {}")
        .doesNotContain("features:");
  }
}
