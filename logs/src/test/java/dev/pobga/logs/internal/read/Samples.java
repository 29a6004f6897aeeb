package dev.pobga.logs.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.table.LogBytes;
import dev.pobga.spec.internal.LogOptions;
import dev.pobga.spec.internal.LogOptions.Period;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.assertj.core.api.AbstractThrowableAssert;
import org.jspecify.annotations.Nullable;

/** Opens logs that are written in a test, with options written as "time=date;period=day". */
public final class Samples {
  private Samples() {}

  public static LogOptions options(String keys) {
    Map<String, String> given = new HashMap<>();
    for (String pair : keys.split(";", -1)) {
      if (!pair.isEmpty()) {
        String[] parts = pair.split("=", 2);
        given.put(parts[0], parts[1]);
      }
    }
    return new LogOptions(
        given.get("time"),
        given.get("round"),
        given.get("item"),
        given.get("value"),
        given.get("agent"),
        given.containsKey("items") ? List.of(given.get("items").split(",", -1)) : null,
        given.containsKey("period")
            ? Period.valueOf(given.get("period").toUpperCase(Locale.ROOT))
            : null,
        given.containsKey("header") ? Boolean.valueOf(given.get("header")) : null,
        given.get("date_format"),
        given.get("separator"),
        given.get("decimal"),
        given.get("encoding"),
        given.get("sheet"),
        LogOptions.Holds.valueOf(given.getOrDefault("holds", "AMOUNTS")),
        given.containsKey("spent") ? List.of(given.get("spent").split(",", -1)) : null,
        null,
        null,
        null,
        given.containsKey("timezone") ? ZoneId.of(given.get("timezone")) : null,
        null,
        List.of(),
        null,
        false);
  }

  public static Log open(String text, String keys, String... items) {
    return open(text.getBytes(StandardCharsets.UTF_8), keys, items);
  }

  public static Log open(byte[] bytes, String keys, String... items) {
    return open(
        new ByteArrayInputStream(bytes),
        "log.csv",
        options(keys),
        items.length == 0 ? null : List.of(items));
  }

  public static Log open(Path file, String keys) {
    try (LogBytes source = LogBytes.of(file)) {
      return Logs.open(source, options(keys), null);
    }
  }

  public static String read(String text, String keys, String... items) {
    try (Log log = open(text, keys, items)) {
      return show(log);
    }
  }

  /** The items and then each round, as "a b | 1 2 | north: 3 4". */
  public static String show(Log log) {
    List<String> parts = new ArrayList<>(List.of(String.join(" ", log.items())));
    log.forEach(
        round ->
            parts.add(
                (round.agent() == null ? "" : round.agent() + ": ")
                    + Arrays.stream(round.values())
                        .mapToObj(Text::number)
                        .collect(Collectors.joining(" "))));
    assertThat(log.rounds()).isEqualTo(parts.size() - 1);
    return String.join(" | ", parts);
  }

  public static AbstractThrowableAssert<?, ?> refused(String text, String keys, String... items) {
    return assertThatThrownBy(() -> read(text, keys, items))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageStartingWith("log.csv");
  }

  public static Log open(
      InputStream in, String name, LogOptions options, @Nullable List<String> items) {
    try (LogBytes source = LogBytes.of(in, name)) {
      return Logs.open(source, options, items);
    }
  }
}
