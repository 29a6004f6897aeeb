package dev.pobga.logs.internal.formats;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.logs.internal.read.Samples;
import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.LogBytes;
import dev.pobga.logs.internal.table.Table;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.assertj.core.api.AbstractThrowableAssert;

/** Reads files in tests as lines of cells. */
final class Formats {
  private Formats() {}

  static List<Object> row(Object... cells) {
    return Arrays.asList(cells);
  }

  static byte[] resource(String name) throws IOException {
    try (InputStream in = Formats.class.getResourceAsStream("/formats/" + name)) {
      return in.readAllBytes();
    }
  }

  /** The header and then each row, with bars between the cells. */
  static List<String> lines(byte[] file, String keys, List<String> warnings) {
    try (LogBytes bytes = LogBytes.of(new ByteArrayInputStream(file), "log")) {
      Table table = Table.open(bytes, Samples.options(keys), null, warnings);
      List<String> lines = new ArrayList<>();
      lines.add(String.join("|", table.columns().stream().map(Column::name).toList()));
      table.forEach(row -> lines.add(String.join("|", row.cells())));
      return lines;
    }
  }

  static List<String> lines(byte[] file) {
    return lines(file, "", new ArrayList<>());
  }

  static AbstractThrowableAssert<?, ?> refused(byte[] file) {
    return assertThatThrownBy(() -> lines(file))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageStartingWith("log");
  }
}
