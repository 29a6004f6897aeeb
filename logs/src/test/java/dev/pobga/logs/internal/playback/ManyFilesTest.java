package dev.pobga.logs.internal.playback;

import static dev.pobga.logs.internal.playback.Exports.HEADER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.logs.internal.table.LogFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManyFilesTest {
  private static final String PLAIN = "log: {COLUMNS}";
  private static final String DEMAND = "reward: {model: demand}, log: {time: day}";

  @TempDir Path folder;
  private Exports exports;

  @BeforeEach
  void start() {
    exports = new Exports(folder);
  }

  @Test
  void aLaterFileMayRespellAWideLogsHeadings() {
    exports
        .with("1.csv", "day,old-town,port\n2026-03-01,1,2\n")
        .with("2.csv", "Day,Port,Old Town\n2026-03-02,4,3\n");
    assertThat(exports.rounds(DEMAND)).containsExactly("1 2", "3 4");
    assertThat(exports.warnings).singleElement().asString().contains("2.csv", "'Old Town'");
    assertThat(exports.rounds(DEMAND + ", items: [port, Old_Town]")).containsExactly("2 1", "4 3");
  }

  @Test
  void aLaterFileMayRespellALongLogsHeadingsAndItems() {
    exports
        .with("1.csv", "sale-day,shop-name,n\n2026-03-01,old-town,1\n2026-03-01,port,2\n")
        .with("2.csv", "Shop Name,Sale Day,N\nOld Town,2026-03-02,3\nPORT,2026-03-02,4\n");
    String keys = "reward: {model: demand}, log: {time: sale-day, item: shop-name, value: n}";
    assertThat(exports.rounds(keys)).containsExactly("1 2", "3 4");
    assertThat(String.join(" ", exports.warnings)).contains("'Old Town' was read as the item");
    assertThat(exports.rounds(keys + ", items: [Port, old_town]")).containsExactly("2 1", "4 3");
  }

  @Test
  void eachFileHasItsOwnEncodingSeparatorAndHeader() {
    exports
        .with("1.csv", HEADER + "2026-03-01,é,1.5,2\n")
        .with(
            "2.csv",
            "Export\n\nRevenue;Note;Day;Cost;Campaign\n4;x;02.03.2026;3,5;é\n"
                .getBytes(StandardCharsets.UTF_16))
        .with("3.csv", HEADER)
        .with("4.csv", (HEADER + "2026-03-03,é,5,6\n").getBytes(StandardCharsets.ISO_8859_1));
    assertThat(exports.rounds(PLAIN)).containsExactly("2 / 1.5", "4 / 3.5", "6 / 5");
    assertThat(exports.warnings)
        .satisfiesExactly(
            first -> assertThat(first).contains("2.csv: The table starts on line 3"),
            second -> assertThat(second).contains("4.csv: The log is not UTF-8"));
  }

  @Test
  void aWarningThatHoldsForManyFilesComesOnce() {
    for (int day = 1; day <= 3; day++) {
      exports.with(day + ".csv", "Report " + day + "\n" + HEADER + "2026-03-0" + day + ",a,1,2\n");
    }
    assertThat(exports.rounds(PLAIN)).hasSize(3);
    assertThat(exports.warnings).singleElement().asString().contains("1.csv", "2 more files");
  }

  @Test
  void mistakesNameTheirFileAndLine() {
    exports.with("1.csv", HEADER + "2026-03-01,a,1,2\n");
    Map.of(
            "day,campaign,cost\n2026-03-02,a,1\n",
            "2.csv, line 1: there is no column 'revenue'",
            HEADER + "\n2026-03-02,a,x,2\n",
            "2.csv, line 3, column 'cost'",
            HEADER + "2026-03-02,a,1,2,3\n",
            "2.csv, line 2, column 5",
            HEADER + "2026-03-02,a,-1,2\n",
            "2.csv:2: the spend",
            "{\"values\": {\"a\": 1}}\n",
            "all tables or all events")
        .forEach(
            (text, message) ->
                assertThatThrownBy(() -> exports.with("2.csv", text).rounds(PLAIN))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining(message));
  }

  @Test
  void oneFileSettlesTheDatesAndMarksOfAnother() {
    exports
        .with("1.csv", "day\ta\n02/01/2026\t1,250\n01/02/2026\t2\n")
        .with("2.csv", "a\tday\n3,5\t01/13/2026\n");
    assertThat(exports.rounds(DEMAND)).containsExactly("2", "3.5", "1.25");
  }

  @Test
  void filesThatDisagreeSettleNothingForAThird() {
    exports.with("1.csv", "day,a\n13/01/2026,1\n").with("2.csv", "a,day\n2,01/14/2026\n");
    assertThat(exports.rounds(DEMAND)).containsExactly("1", "2");
    assertThatThrownBy(() -> exports.with("3.csv", "day;a\n01/02/2026;3\n").rounds(DEMAND))
        .hasMessageContainingAll("3.csv, line 2", "more than one date");
  }

  @Test
  void aWideLogsItemsMustBeInEveryFile() {
    exports.with("1.csv", "day,a\n2026-03-01,1\n").with("2.csv", "day,a,b\n2026-03-02,1,2\n");
    assertThatThrownBy(() -> exports.rounds(DEMAND))
        .hasMessageContaining("1.csv, line 1: there is no column 'b'");
  }

  @Test
  void whatIsNoLogIsLeftOut() throws IOException {
    for (String name :
        List.of(
            "b.csv", "a.CSV.gz", ".a.csv", "~$b.csv", "Thumbs.db", "ads.json", "x.ods", "README")) {
      exports.with(name, "x");
    }
    exports.with("empty.csv", "");
    Files.createDirectory(folder.resolve("old"));
    LogFiles found =
        LogFiles.find(
            List.of(folder.toString(), folder.resolve("old/../b.csv").toString()),
            List.of(folder.resolve("ads.json")),
            exports.warnings::add);
    assertThat(found.files())
        .containsExactly(folder.resolve("a.CSV.gz").toString(), folder.resolve("b.csv").toString());
    assertThat(exports.warnings)
        .satisfiesExactly(
            first -> assertThat(first).contains(": 'README', 'old', 'x.ods'."),
            second -> assertThat(second).contains("empty.csv"));
  }

  @Test
  void anEmptyFolderIsRefused() {
    assertThatThrownBy(() -> exports.rounds(PLAIN)).hasMessageContaining("there is no log here");
  }
}
