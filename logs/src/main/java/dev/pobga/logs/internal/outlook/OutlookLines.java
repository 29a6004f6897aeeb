package dev.pobga.logs.internal.outlook;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.logs.internal.records.RecordFile;
import dev.pobga.logs.internal.table.LogBytes;
import dev.pobga.logs.internal.topic.RecordTopic;
import dev.pobga.schemas.internal.wire.OutlookJson;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.spec.internal.json.OutlookFields;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads JSON Lines of outlooks, each as the service takes it and perhaps with a learner. */
final class OutlookLines {
  /** Comments at the top are no part of JSON Lines, but it is this reader that should say so. */
  private static final Pattern JSON_START =
      Pattern.compile("\uFEFF*(?:(?://|#|```).*\\R){0,20}\\s*\\[?\\s*\\{");

  private static final int MAX_LINE_CHARS = 1_000_000;

  private record Line(long line, @Nullable String learner, Outlook outlook) implements OutlookRow {}

  private OutlookLines() {}

  static boolean isJson(LogBytes bytes) {
    try {
      byte[] head = bytes.head();
      return JSON_START.matcher(new String(head, RecordFile.charsetOf(head))).lookingAt();
    } catch (IOException e) {
      // The table's reader will say what is wrong with it.
      return false;
    }
  }

  static void forEach(LogBytes bytes, Consumer<OutlookRow> action) {
    try (BufferedReader in = bytes.text(RecordFile.charsetOf(bytes.head()))) {
      RecordFile records = new RecordFile(bytes);
      if (records.isArray()) {
        records.forEachObject(
            (number, text) -> {
              action.accept(read(bytes.name(), number, text));
              return true;
            });
        return;
      }
      StringBuilder line = new StringBuilder();
      long number = 1;
      for (int before = 0, c = 0; c >= 0; before = c) {
        c = in.read();
        if (c < 0 || c == '\r' || (c == '\n' && before != '\r')) {
          if (!line.toString().isBlank()) {
            action.accept(read(bytes.name(), number, line.toString()));
          }
          number++;
          line.setLength(0);
        } else if (c != '\n' && line.append((char) c).length() > MAX_LINE_CHARS) {
          throw LogErrors.at(
              bytes.name(),
              number,
              "the line has more than %,d characters. Write one outlook on each line."
                  .formatted(MAX_LINE_CHARS));
        }
      }
    } catch (IOException e) {
      throw LogErrors.in(
          bytes.name(), "it is damaged, cut short, or neither UTF-8 nor UTF-16. Export it again.");
    }
  }

  /** Reads a topic on which each key is a learner, and skips what the service would reject. */
  static void forEach(RecordTopic topic, Consumer<OutlookRow> action, List<String> warnings) {
    long[] records = {0};
    List<String> first = new ArrayList<>();
    long[] skipped = {0};
    topic.records(
        record -> {
          records[0]++;
          Outlook outlook;
          try {
            outlook = OutlookJson.decode(record.value());
          } catch (InvalidInputException e) {
            if (skipped[0]++ == 0) {
              first.add(
                  "partition %d, offset %d: %s"
                      .formatted(record.partition(), record.offset(), e.getMessage()));
            }
            return true;
          }
          action.accept(
              new Line(
                  records[0],
                  record.key() == null ? null : new String(record.key(), UTF_8),
                  outlook));
          return true;
        });
    if (skipped[0] > 0 && skipped[0] == records[0]) {
      throw LogErrors.in(
          topic.name(),
          "no record is an outlook. To read another schema, add a source with 'kind: outlooks' to"
              + " the spec. The first, at "
              + first.get(0));
    }
    first.forEach(
        why ->
            warnings.add(
                "Skipped the records that are no outlooks, %,d in all. The first, at %s"
                    .formatted(skipped[0], why)));
  }

  private static Line read(String file, long number, String text) {
    Fields fields;
    try {
      fields = Json.read(text.getBytes(UTF_8));
    } catch (InvalidInputException e) {
      throw LogErrors.at(
          file,
          number,
          e.getMessage()
              + " Write one outlook on each line, as in {\"time\": \"2026-12-27\", \"total\":"
              + " 240}.");
    }
    Object learner = fields.map().remove("learner");
    try {
      return new Line(
          number,
          learner == null ? null : Cells.composed(learner.toString()),
          OutlookFields.read(fields.map()));
    } catch (InvalidInputException e) {
      throw LogErrors.at(file, number, String.valueOf(e.getMessage()));
    }
  }
}
