package dev.pobga.logs.internal.read;

import static dev.pobga.logs.internal.read.Samples.read;
import static dev.pobga.logs.internal.read.Samples.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.logs.internal.parse.DateFormats;
import dev.pobga.logs.internal.parse.Dates;
import dev.pobga.logs.internal.parse.WrittenTime;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
  /** Reads a row for each time, worth 1, 2, 4 and so on, so that a round's sum names its rows. */
  private static String rounds(String keys, String... times) {
    StringBuilder text = new StringBuilder("t\ta\n");
    for (int i = 0; i < times.length; i++) {
      text.append(times[i]).append('\t').append(1 << i).append('\n');
    }
    return read(text.toString(), "time=t;" + keys).substring("a | ".length());
  }

  @Test
  void weeksWithNoYearAreOrderedUnlessTheyMayCrossOne() {
    assertThat(rounds("", "Week 10", "Week 9", "Week 11")).isEqualTo("2 | 1 | 4");
    refused("t,a\nWeek 52,1\nWeek 1,2\n", "time=t").hasMessageContaining("Add the year");
    refused("t,a\nW2,1\nW45,2\n", "time=t").hasMessageContaining("Add the year");
  }

  @Test
  void aLongerPeriodAmongShorterOnesIsATotalOrAMistake() {
    assertThat(rounds("", "FY24", "FY23")).isEqualTo("2 | 1");
    String halves = "t,a\nH2 2024,5\nH1 2024,7\n";
    assertThat(read(halves + "FY24,12\n", "time=t")).isEqualTo("a | 7 | 5");
    refused(halves + "FY24,13\n", "time=t").hasMessageContaining("line 4");
    refused("t,a\n2024-Q1,3\n2024-01,1\n", "time=t").hasMessageContaining("shorter period");
    assertThat(
            read(
                "p,Jan 2024,Feb 2024,H1 2024,FY24\na,1,2,3,3\n",
                "time=headings;item=p;value=cells"))
        .isEqualTo("a | 1 | 2");
  }

  @Test
  void aZonesNameIsReadWhereOnlyOneZoneCanBeMeant() {
    assertThat(rounds("", "2024-11-03 01:10 CST", "2024-11-03 01:30 CDT")).isEqualTo("2 | 1");
    assertThat(rounds("", "2024-10-27 01:10 GMT", "2024-10-27 01:30 BST")).isEqualTo("2 | 1");
    assertThat(rounds("timezone=Asia/Shanghai", "2024-01-05 09:00 CST", "2024-01-05 02:00 UTC"))
        .isEqualTo("1 | 2");
    refused("t,a\n2024-01-05 09:00 CST,1\n", "time=t").hasMessageContaining("log.timezone");
  }

  @Test
  void aRangeOfHoursIsToldFromAnOffset() {
    for (String dash : new String[] {" - ", "-"}) {
      String text =
          "d,h,a\n13/1/2024,23:00~00:00,1\n14/1/2024,00:00~01:00,2\n13/1/2024,12:00~13:00,4\n";
      assertThat(read(text.replace("~", dash), "time=d + h;items=a")).isEqualTo("a | 4 | 1 | 2");
    }
    assertThat(rounds("", "2024-01-05 04:00-05:00", "2024-01-05 03:30-04:00", "2024-01-05 08:00Z"))
        .isEqualTo("2 | 4 | 1");
    refused("t,a\n2024-01-05 00:00 - 01:00,1\n2024-01-05 00:00 - 24:00,9\n", "time=t")
        .hasMessageContaining("sums the others");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2024-03-04|2024-03-04T00:00",
        "2024-03-04 15:06:07|2024-03-04T15:06:07",
        "2024-03-04T15:06:07.25+01:00|2024-03-04T15:06:07.25",
        "2024/3/4 9:05|2024-03-04T09:05",
        "20240304T150607Z|2024-03-04T15:06:07",
        "4.3.2024 15:06|2024-03-04T15:06",
        "4/3/24 12:06 AM|2024-03-04T00:06",
        "4 Mar 2024|2024-03-04T00:00",
        "04-MAR-24|2024-03-04T00:00",
        "Monday, March 4th, 2024 3 pm|2024-03-04T15:00",
        "Mon, 04 Mar 2024 12:06:07 GMT|2024-03-04T12:06:07",
        "2024-03|2024-03-01T00:00",
        "Sept 2024|2024-09-01T00:00",
        "03/2024|2024-03-01T00:00",
        "2025-W01|2024-12-30T00:00",
        "2023 W04|2023-01-23T00:00",
        "Week 4, 2023|2023-01-23T00:00",
        "KW 04/2023|2023-01-23T00:00",
        "FY23 Wk4|2023-01-23T00:00",
        "2023年第4周|2023-01-23T00:00",
        "2023-W04-3|2023-01-25T00:00",
        "w/c 23/01/2023|2023-01-23T00:00",
        "2024-01-01 - 2024-01-07|2024-01-01T00:00",
        "2024-01-01/2024-01-07|2024-01-01T00:00",
        "Dec 30 – Jan 5, 2025|2024-12-30T00:00",
        "Jan 1 – 7, 2024|2024-01-01T00:00",
        "8-14 Jan 2024|2024-01-08T00:00",
        "2023-P13|2023-12-29T00:00",
        "2024-11-03 02:00 (DST)|2024-11-03T02:00",
        "Q2 2024|2024-04-01T00:00",
        "2Q24|2024-04-01T00:00",
        "2024M03|2024-03-01T00:00",
        "FY2024 P03|2024-03-01T00:00",
        "4. März 2024|2024-03-04T00:00",
        "4 de marzo de 2024|2024-03-04T00:00",
        "févr. 2024|2024-02-01T00:00",
        "2024年3月4日|2024-03-04T00:00",
        "H2 2024|2024-07-01T00:00",
        "2024-H1|2024-01-01T00:00",
        "FY24|2024-01-01T00:00",
        "4.3.2024 23:00 - 24:00|2024-03-04T23:00",
        "2024-03-04 1:00 PM – 2:00 PM|2024-03-04T13:00",
        "2024-Q2|2024-04-01T00:00",
        "2024-03-04 24:00:00|2024-03-05T00:00"
      })
  void readsEachSpelling(String text, LocalDateTime expected) {
    assertThat(Dates.parse(text, Dates.Order.DMY))
        .extracting(WrittenTime::local)
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "d/M/yyyy|4/3/2024 15:06",
        "DD/MM/YYYY|04/03/2024 3:06 PM",
        "dd/mm/yyyy|4/3/2024 15:06",
        "%d/%m/%Y|4/3/2024 15:06",
        "MDY|3/4/2024 15:06",
        "MM/DD/YYYY HH:MM:SS|03/04/2024 15:06:00",
        "ddMMyyyy|04032024 15:06",
        "YYYY-DD-MM|2024-04-03 15:06",
        "%Y%m%d%H%M|202403041506",
        "dd.MM.yyyy hh.mm|4.3.2024 15.06",
        "%d %b %Y %I:%M %p|4 mar 2024 3:06 pm",
        "YYYY-MM-DDTHH:mm:ssXXX|2024-03-04T15:06:00+01:00",
        "%Y-%m-%dT%H:%M:%S%z|2024-03-04T15:06:00+0100",
        "yyyy-MM-dd HH:mm z|2024-03-04 15:06 EST",
        "DD-MON-YYYY|04-MAR-2024 15:06",
        "unix|1709564760",
        "unix_ms|1709564760000",
        "excel|45355.629166667"
      })
  void understandsFormatsAsPeopleTypeThem(String format, String text) {
    assertThat(DateFormats.of("log.csv", format).parse(text))
        .extracting(WrittenTime::local)
        .isEqualTo(LocalDateTime.of(2024, 3, 4, 15, 6));
  }

  @Test
  void anyRowSettlesTheOrderOfDayAndMonth() {
    assertThat(rounds("", "3/4/2020", "4/3/2020", "13/5/2020")).isEqualTo("2 | 1 | 4");
    assertThat(rounds("", "3/4/2020", "4/3/2020", "5/13/2020")).isEqualTo("1 | 2 | 4");
    assertThat(rounds("", "3.4.2020", "4.3.2020")).isEqualTo("2 | 1");
    assertThat(rounds("", "2/2/2020", "1/1/2020")).isEqualTo("2 | 1");
    assertThat(rounds("", "01/02/24", "28/01/24")).isEqualTo("2 | 1");
  }

  @Test
  void anAmbiguousDateIsAnErrorWithoutAFormat() {
    assertThatThrownBy(() -> rounds("", "1/1/2020", "3/4/2020"))
        .hasMessageContainingAll("line 3", "'3/4/2020'", "log.date_format to dmy or mdy");
    assertThat(rounds("date_format=dmy", "3/4/2020", "4/3/2020")).isEqualTo("2 | 1");
    assertThatThrownBy(() -> rounds("", "24/01/15", "24/01/28")).hasMessageContaining("dmy or ymd");
    assertThatThrownBy(() -> rounds("", "2024.9", "2024.10"))
        .hasMessageContaining("log.date_format");
    assertThat(rounds("date_format=number", "1.5", "-2.5", "-1")).isEqualTo("2 | 4 | 1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "Exported today",
        "31/2/2020",
        "2020-02-30",
        "1/13/2020",
        "14/1/2020 25:00",
        "14/1/2020 noon",
        "7"
      })
  void refusesATimeThatDoesNotFitTheColumn(String text) {
    assertThatThrownBy(() -> rounds("", "13/1/2020", text))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("line 3, column 't'");
  }

  @Test
  void periodsFollowTheCalendar() {
    String[] times = {
      "2024-03-31 23:10",
      "2024-03-31 23:50",
      "2024-03-31 08:00",
      "2024-03-25",
      "2024-03-24",
      "2024-04-01"
    };
    assertThat(rounds("period=hour", times)).isEqualTo("16 | 8 | 4 | 3 | 32");
    assertThat(rounds("period=day", times)).isEqualTo("16 | 8 | 7 | 32");
    assertThat(rounds("period=week", times)).isEqualTo("16 | 15 | 32");
    assertThat(rounds("period=month", times)).isEqualTo("31 | 32");
  }

  @Test
  void zonesOrderTheRowsButDaysStayAsWritten() {
    String[] times = {"2024-10-27T02:10+01:00", "2024-10-27T02:30+02:00", "2024-10-27T00:30+02:00"};
    assertThat(rounds("period=hour", times)).isEqualTo("4 | 2 | 1");
    assertThat(rounds("period=day", times)).isEqualTo("7");
  }

  @Test
  void weeksThatIsoLacksAreRoundsOfTheirOwn() {
    assertThat(rounds("period=week", "2023 W01", "2022 W53", "2022 W52", "2023 W53", "2024 W00"))
        .isEqualTo("4 | 2 | 1 | 8 | 16");
    assertThat(read("Week,a\n2023-01,1\n2022-53,2\n", "time=Week")).isEqualTo("a | 2 | 1");
    assertThat(
            read(
                "KW,Jahr,i,n\n52,2022,a,1\n53,2022,a,2\n1,2023,a,4\n",
                "time=KW + Jahr;item=i;value=n"))
        .isEqualTo("a | 1 | 2 | 4");
  }

  @Test
  void theDaysPartsMayComeInAnyUsualOrder() {
    String text = "d,m,y,a\n13,1,2024.0,1\n2,2,2023.0,2\n";
    for (String parts : List.of("y + m + d", "d + m + y", "m + d + y", "m + y")) {
      assertThat(read(text, "time=" + parts, "a")).as(parts).isEqualTo("a | 2 | 1");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "2024-11-03,01:00,02:00,02:00 DST,03:00,America/Chicago",
    "2024-11-03,00:00,01:00,01:00,02:00,America/New_York",
    "2024-10-27,01:00,02:00,02:00,03:00,Europe/Berlin",
    "2024-11-03,01,02,02X,03,America/New_York",
    "2024-10-27,22:00,24:00,25:00,23:00,Europe/Madrid"
  })
  void anHourThatTheClocksRepeatIsARound(
      String day, String a, String b, String c, String d, String zone) {
    String[] times = Stream.of(a, b, c, d).map(hour -> day + " " + hour).toArray(String[]::new);
    for (String keys : List.of("period=hour", "period=hour;timezone=" + zone)) {
      assertThat(rounds(keys, times))
          .as(keys)
          .isEqualTo(b.equals("24:00") ? "1 | 8 | 2 | 4" : "1 | 2 | 4 | 8");
    }
    assertThat(rounds("period=day", times)).isEqualTo("15");
  }

  @Test
  void anHourThatRepeatsOnAnotherNightIsSummed() {
    assertThat(
            rounds(
                "period=hour",
                "2024-06-02 01:00",
                "2024-06-02 02:00",
                "2024-06-02 02:00",
                "2024-06-02 03:00"))
        .isEqualTo("1 | 6 | 8");
  }

  @Test
  void aRangeAmongDaysIsRefused() {
    assertThatThrownBy(() -> rounds("", "2024-01-01", "2024-01-02", "2024-01-01 - 2024-01-02"))
        .hasMessageContainingAll("line 4", "range");
  }

  @Test
  void numbersSortAsNumbersAndMayBeDates() {
    assertThat(rounds("", "10", "9.0", "100")).isEqualTo("2 | 1 | 4");
    assertThat(rounds("", "1700000000000000002", "1700000000000000001")).isEqualTo("2 | 1");
    assertThat(rounds("period=day", "1709596800", "1709596799.5", "1709510400")).isEqualTo("6 | 1");
    assertThat(rounds("period=day", "1709596800000", "1709596799999", "1709510400000"))
        .isEqualTo("6 | 1");
    assertThat(rounds("period=month", "20240201", "20240131", "20240101")).isEqualTo("6 | 1");
    assertThatThrownBy(() -> rounds("period=day", "1", "2")).hasMessageContaining("needs dates");
  }
}
