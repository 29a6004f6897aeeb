package dev.pobga.logs.internal.outlook;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.schemas.internal.wire.OutlookJson;
import dev.pobga.spec.internal.SpecFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OutlookFileTest {
  private static final String SPEC = "learner: stock\nalgorithm: {every: day}\n";
  private static final Items ITEMS = new Items(List.of("a", "b"));

  @TempDir private Path folder;
  private final List<String> warnings = new ArrayList<>();

  private OutlookFile read(String spec, byte[] bytes) throws IOException {
    Path file = Files.write(folder.resolve("ahead"), bytes);
    return OutlookFile.read(file, SpecFile.parse("spec", spec), warnings::add);
  }

  /** A slash in the text ends a line. */
  private OutlookFile read(String spec, String text) throws IOException {
    return read(spec, text.replace(" / ", "\n").getBytes(UTF_8));
  }

  private static List<String> show(OutlookFile file, @Nullable String value, Items items) {
    return file.forLearner(value, items).stream()
        .map(each -> new String(OutlookJson.encode(each.outlook()), UTF_8).replace("\"", ""))
        .toList();
  }

  private List<String> show(String spec, String text) throws IOException {
    return show(read(spec, text), null, ITEMS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,item,total,max,promo / 2026-01-20,a,1200.5,0, / 2026-01-20,b,1200.5,,1",
        "Next week /  / Time;Item;Total;Max;promo / 20.01.2026;a;1.200,5;0; / 20.01.2026;b;;;1",
        "total\titem\ttime\tmax\tpromo / 1200.5\ta\t1/20/2026\t0\tNA / \tb\t1/20/2026\tn/a\tTRUE",
        "time,item,total,max,promo / 46042,a,1200.5,0, / 46042,b,,,1",
        "day,shop,units,room,promo / 20260120,,1200.5,, / 20260120,a,,0, / 20260120,b,,,yes",
        "{\"time\":\"2026-01-20\",\"total\":1200.5,\"max\":{\"a\":0},\"features\":{\"promo\":{\"b\":1}}}"
      })
  void everySpellingGivesOneOutlookWithoutSummingTheTotal(String text) throws IOException {
    String spec = SPEC + "log: {time: day, item: shop, total: units, max: room, features: [promo]}";
    List<String> expected =
        List.of("{time:2026-01-20,total:1200.5,max:{a:0.0},features:{promo:{b:1.0}}}");
    assertThat(show(spec, text)).isEqualTo(expected);
    assertThat(show(read(spec, text.replace(" / ", "\r\n").getBytes(UTF_16)), null, ITEMS))
        .isEqualTo(expected);
  }

  @Test
  void aTableMayRespellHeadingsAndItems() throws IOException {
    String spec =
        SPEC + "log: {time: sale-day, item: shop-name, max: shelf-room, features: [on-offer]}";
    OutlookFile file =
        read(spec, "Sale Day,Shop Name,Shelf Room,On Offer / 2026-01-20,Old Town,5,1");
    assertThat(show(file, null, new Items(List.of("old-town", "port"))))
        .containsExactly("{time:2026-01-20,max:{old-town:5.0},features:{on-offer:{old-town:1.0}}}");
    file.warnOfUnused(warnings::add);
    assertThat(String.join(" ", warnings)).contains("Old Town");
  }

  @Test
  void rowsAreJoinedOnlyWhereTheLaterOneStillWins() throws IOException {
    assertThat(
            show(
                SPEC,
                """
                time,until,item,max
                2026-01-20,,a,1
                2026-01-19,2026-01-21,a,2
                2026-01-20,,b,3
                2026-01-22,,,4
                2026-01-22,,b,5
                2026-01-23,,b,
                """))
        .containsExactly(
            "{time:2026-01-20,max:{a:1.0}}",
            "{time:2026-01-19,until:2026-01-21,max:{a:2.0}}",
            "{time:2026-01-20,max:{b:3.0}}",
            "{time:2026-01-22,max:4.0}",
            "{time:2026-01-22,max:{b:5.0}}");
  }

  @Test
  void aDateInEitherColumnOrTheSpecTellsTheDayFromTheMonth() throws IOException {
    assertThat(show(SPEC, "time,until,total / 02/03/2026,13/03/2026,5"))
        .containsExactly("{time:2026-03-02,until:2026-03-13,total:5.0}");
    String spec = SPEC + "log: {time: day, date_format: mdy}";
    assertThat(show(spec, "time,total / 02/03/2026,5"))
        .containsExactly("{time:2026-02-03,total:5.0}");
    assertThat(show(SPEC + "log: {time: day, date_format: excel}", "time,total / 2026-02-03,5"))
        .containsExactly("{time:2026-02-03,total:5.0}");
  }

  @Test
  void hoursAreReadInTheLearnersZoneAndCountedRoundsByNumber() throws IOException {
    String paris = "learner: s\nalgorithm: {every: hour, timezone: Europe/Paris}";
    assertThat(show(paris, "time,total / 2026-07-01 09:00,5"))
        .containsExactly("{time:2026-07-01T07:00:00Z,total:5.0}");
    assertThat(show("learner: s", "round,total / 12,5")).containsExactly("{round:12,total:5.0}");
  }

  @Test
  void otherColumnsAreFeaturesIfNamedOrElseIfNumeric() throws IOException {
    String text = "time,rain,price,note / 2026-01-20,3,2,windy";
    assertThat(show(SPEC, text)).containsExactly("{time:2026-01-20,features:{rain:3.0,price:2.0}}");
    assertThat(String.join("\n", warnings))
        .contains("read as features: 'rain', 'price'", "unused: 'note'");
    warnings.clear();
    assertThat(show(SPEC + "log: {features: [Rain]}", text))
        .containsExactly("{time:2026-01-20,features:{Rain:3.0}}");
    assertThat(warnings).singleElement().asString().contains("unused: 'price', 'note'");
  }

  @Test
  void totalsThatLookMeantForSummingAreReported() throws IOException {
    assertThat(show(SPEC, "time,item,total / 2026-01-20,a,5 / 2026-01-20,b,7"))
        .containsExactly("{time:2026-01-20,total:7.0}");
    assertThat(warnings).singleElement().asString().contains("Lines 2 and 3", "never summed");
  }

  @Test
  void learnersShareRowsAndTakeOnlyTheirOwnItems() throws IOException {
    OutlookFile file =
        read(
            SPEC + "log: {learner: sku}",
            """
            time,sku,item,total,max
            2026-01-20,,b,,0
            2026-01-20,,typo,,0
            2026-01-20,tea,,5,
            2026-01-20,stock.cake,,6,
            2026-01-20,bun,,7,
            """);
    assertThat(show(file, "tea", ITEMS)).containsExactly("{time:2026-01-20,total:5.0,max:{b:0.0}}");
    assertThat(show(file, "cake", new Items(List.of("a"))))
        .containsExactly("{time:2026-01-20,total:6.0}");
    file.warnOfUnused(warnings::add);
    assertThat(warnings).hasSize(2);
    assertThat(warnings.get(0)).endsWith("not here: 'bun'.");
    assertThat(warnings.get(1)).endsWith("no learner has: 'typo'.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          time,item,max / 2026-01-20,a,1 / 2026-01-20,c,1 | line 3: 'c' is not an item
          time,total / 2026-01-20,5 / ,6                  | line 3, column 'time': the time is blank
          time,total / 2026-01-20,lots                    | line 2, column 'total': 'lots' is not
          time,total / 2026-01-20,#REF!                   | line 2, column 'total': '#REF!' is not
          time,max / 2026-01-20,-1                        | line 2, column 'max': a limit cannot
          time,total / 02/03/2026,5                       | Set log.date_format
          time,until,total / 2026-01-20,soon,5            | line 2, column 'until': 'soon' is not
          when,total / 2026-01-20,5                       | line 1: there is no column 'time'
          time,note / 2026-01-20,busy                     | no column gives a limit or a feature
          time,total,Total / 2026-01-20,5,6               | both give the outlook's 'total'
          {"total": 5} /  / {"totl": 5}                   | line 3: an outlook has no field 'totl'
          {"total": 5} / {"total":                        | line 2: the value is not valid JSON
          """)
  void mistakesNameTheFileAndLine(String text, String message) {
    assertThatThrownBy(() -> show(SPEC, text))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("ahead")
        .hasMessageContaining(message);
  }
}
