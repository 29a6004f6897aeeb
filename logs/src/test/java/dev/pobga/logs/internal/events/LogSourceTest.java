package dev.pobga.logs.internal.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.logs.internal.read.Logs;
import dev.pobga.logs.internal.read.Samples;
import dev.pobga.logs.internal.table.LogFiles;
import dev.pobga.spec.internal.SpecFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LogSourceTest {
  private static final SpecFile SPEC =
      SpecFile.parse("spec", "{learner: shop, set: {total: 5}, reward: {model: demand}}");
  private static final String EVENTS =
      "{\"values\": {\"thé\": 2, \"b\": 3}}\r\n{\"values\": {\"thé\": 4}}";

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "X-UTF-32LE-BOM"})
  void eventsAreReadInEachFormOfUnicodeFromAFileOrAPipe(String charset, @TempDir Path directory)
      throws IOException {
    byte[] bytes = EVENTS.getBytes(Charset.forName(charset));
    Path file = Files.write(directory.resolve("events"), bytes);
    assertThat(rounds(LogSource.of(SPEC, file.toString(), warning -> {})))
        .isEqualTo(rounds(piped(bytes)))
        .isEqualTo("thé b | 2 3 | 4 0");
  }

  @Test
  void aSecondByteOrderMarkIsIgnored() {
    byte[] bytes = ("\ufeff" + EVENTS).getBytes(Charset.forName("UTF-16"));
    assertThat(rounds(piped(bytes))).isEqualTo("thé b | 2 3 | 4 0");
  }

  @Test
  void eventsThatAreNotUnicodeAreRefused() {
    assertThatThrownBy(() -> piped(EVENTS.getBytes(Charset.forName("windows-1252"))))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("standard input", "neither UTF-8 nor UTF-16");
  }

  private static LogSource piped(byte[] bytes) {
    return LogSource.of(
        SPEC, LogFiles.one("-"), in -> new ByteArrayInputStream(bytes), warning -> {});
  }

  private static String rounds(LogSource source) {
    try (source;
        Log log = Logs.open(source.table(), source.spec().log(), source.spec().items())) {
      return Samples.show(log);
    }
  }
}
