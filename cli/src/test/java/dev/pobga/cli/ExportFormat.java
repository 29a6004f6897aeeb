package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.pobga.logs.internal.fixtures.TestFiles;
import dev.pobga.spec.internal.json.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/** The ways in which a table is saved. */
enum ExportFormat {
  COMMAS,
  SEMICOLONS,
  UTF_16_TABS,
  TITLED,
  GZIP,
  ZIP,
  WORKBOOK,
  PARQUET,
  JSON_LINES,
  JSON_ARRAY;

  Path write(List<Map<String, Object>> rows, Path folder) throws IOException {
    Path csv = folder.resolve("export.csv");
    Path json = folder.resolve("export.json");
    return switch (this) {
      case COMMAS -> Files.writeString(csv, text(rows, ","));
      case SEMICOLONS -> Files.writeString(csv, "\ufeff" + text(rows, ";").replace("\n", "\r\n"));
      case UTF_16_TABS -> Files.writeString(csv, text(rows, "\t"), UTF_16);
      case TITLED -> Files.writeString(csv, "Report\nAll branches\n\n" + text(rows, ","));
      case GZIP -> {
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(csv))) {
          out.write(text(rows, ",").getBytes(UTF_8));
        }
        yield csv;
      }
      case ZIP ->
          Files.write(
              folder.resolve("export.zip"), TestFiles.zip(Map.of("export.csv", text(rows, ","))));
      case WORKBOOK -> Files.write(folder.resolve("export.xlsx"), TestFiles.xlsx(cells(rows)));
      case PARQUET ->
          Files.write(
              folder.resolve("export.parquet"),
              TestFiles.parquet(
                  List.copyOf(rows.get(0).keySet()), cells(rows).subList(1, rows.size() + 1)));
      case JSON_LINES -> Files.write(json, rows.stream().map(Json::write).toList());
      case JSON_ARRAY -> Files.writeString(json, Json.write(rows));
    };
  }

  /** The header, and then the rows. */
  private static List<List<Object>> cells(List<Map<String, Object>> rows) {
    return Stream.<Collection<?>>concat(
            Stream.of(rows.get(0).keySet()), rows.stream().map(Map::values))
        .map(List::<Object>copyOf)
        .toList();
  }

  private static String text(List<Map<String, Object>> rows, String separator) {
    return cells(rows).stream()
        .map(row -> row.stream().map(each -> cell(each, separator)).collect(joining(separator)))
        .collect(joining("\n", "", "\n"));
  }

  private static String cell(Object value, String separator) {
    String text = value.toString();
    if (value instanceof Number) {
      return separator.equals(";") ? text.replace('.', ',') : text;
    }
    return text.contains(separator) ? '"' + text + '"' : text;
  }
}
