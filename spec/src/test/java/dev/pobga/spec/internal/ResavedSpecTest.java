package dev.pobga.spec.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Specs and their CSV files, after editors, spreadsheets and web pages have had them. */
class ResavedSpecTest {
  private static final String SPEC = "learner: é\nitems: [a, b]\nset:\n  total: 5\n";
  private static final String EDGES = "item,from,to,max\nx,s,é,1.5\ny,é,t,2\n";

  @TempDir private Path folder;

  private static void refused(String text, String message) {
    assertThatThrownBy(() -> SpecFile.parse("s", text).resolve())
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  private String withFile(String key, String csv) throws IOException {
    Files.writeString(folder.resolve("set.csv"), csv);
    Path spec =
        Files.writeString(folder.resolve("s.yaml"), "learner: x\nset: {" + key + ": set.csv}");
    return SpecFile.read(spec).toJson();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "X-UTF-32LE-BOM", "X-UTF-32BE-BOM"})
  void encodingsAndFencesChangeNothing(String charset) {
    byte[] bytes =
        ("```yaml\n" + SPEC + "```\n").replace("\n", "\r\n").getBytes(Charset.forName(charset));
    assertThat(SpecFile.parse("s", bytes).toJson()).isEqualTo(SpecFile.parse("s", SPEC).toJson());
  }

  @Test
  void pastedCharactersAreNamed() {
    refused(SPEC.replace("[a,", "[“a”,"), "s:2: items: curly quotes");
    refused("{“learner”: “x”}", "s:1: curly quotes");
    refused(SPEC.replace("  total", "\ttotal"), "s:4: a tab cannot indent");
    refused(SPEC.replace("  total", "\u00a0\u00a0total"), "s:4: there is a no-break");
    refused(SPEC.replace("learner: ", "learner:\u00a0"), "s:1: there is a no-break");
    refused(SPEC.replace("b]", "b\u200b]"), "s:2: items: there is a no-break");
    refused("// mine\n{\"learner\": \"x\",\n\"set\": {}}", "s:1: a comment starts with #");
    refused("PK\3\4\24\0\0\0", "binary file");
    assertThat(SpecFile.parse("s", SPEC.replace("[a,", "[\"“a”\",")).items())
        .containsExactly("“a”", "b");
  }

  @Test
  void aCommaInANumberIsNeverAnotherKey() {
    refused(SPEC.replace("5", "1,000"), "but found '1,000'");
    refused(
        "learner: x\nitems: [a, 5]\nset: {total: 9, max: {a: 1,5}}",
        "set.max: a number cannot hold a comma");
    refused("{\"learner\": \"x\", \"set\": {\"total\": 1,000}}", "a number cannot hold a comma");
  }

  @Test
  void aSpecThatWouldExpandTooFarIsRefused() {
    refused("items: [&a " + "x".repeat(10_000) + ",*a".repeat(3000) + "]", "20,000,000 characters");
    String keys =
        IntStream.range(0, 3000).mapToObj(i -> "\"k" + i + "\":1").collect(Collectors.joining(","));
    refused("{\"" + "x".repeat(10_000) + "\": {" + keys + "}}", "20,000,000 characters");
    refused("items: [&a [x], " + "*a,".repeat(60) + "]", "50 aliases");
    refused("items: " + "[".repeat(1000), "nest 12 deep");
    refused("{\"a\":".repeat(1000), "nest 12 deep");
  }

  @Test
  void resavedSetFilesGiveTheSameSet() throws IOException {
    for (String csv :
        List.of(
            "```csv\n" + EDGES + "```\n",
            EDGES.replaceFirst("é", "e\u0301"),
            EDGES.replace(",s,", ",\u00a0s\u00a0,").replace(",t,", ", \"t\","),
            EDGES.replace(',', ';').replace('.', ',') + "# exported today\n")) {
      assertThat(withFile("edges", csv)).isEqualTo(withFile("edges", EDGES));
    }
  }

  @Test
  void mistakesInSetFilesAreNamed() throws IOException {
    assertThatThrownBy(() -> withFile("edges", EDGES.replace("y,é", "y,É")))
        .hasMessageContainingAll("set.csv:3", "'É' is nearly 'é' on line 2");
    assertThatThrownBy(() -> withFile("edges", EDGES.replace("x,", "\"x,")))
        .hasMessageContaining("quotes");
    assertThatThrownBy(() -> withFile("edges", EDGES.replace("x,", "\"x\nz\",")))
        .hasMessageContaining("line break");
    String limits = "name,a,b,max\nwater,1,2,9\nmilk,3,,9\nTotal,";
    assertThatThrownBy(() -> withFile("constraints", limits + "4,2,18"))
        .hasMessageContaining("sums of those above");
    assertThat(withFile("constraints", limits + "1,1,18")).contains("Total");
  }
}
