package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** The recordings of past releases, and the comparison of today's results with them. */
final class Releases {
  private static final Path FIXTURES = Path.of("src/test/resources/release");
  static final Path INPUTS = FIXTURES.resolve("inputs");

  private Releases() {}

  /** One folder for each release, named by its commit. */
  static List<Path> all() throws IOException {
    try (Stream<Path> files = Files.list(FIXTURES)) {
      return files.filter(f -> Files.isDirectory(f) && !f.equals(INPUTS)).sorted().toList();
    }
  }

  static void unzip(Path archive, Path into) throws IOException {
    try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(archive))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Path file = into.resolve(entry.getName());
        Files.createDirectories(entry.isDirectory() ? file : file.getParent());
        if (!entry.isDirectory()) {
          Files.copy(zip, file, StandardCopyOption.REPLACE_EXISTING);
        }
      }
    }
  }

  /** Every recorded field must be there, with numbers equal bit for bit. New fields may join. */
  static void assertKeeps(JsonNode recorded, JsonNode today, String where) {
    assertThat(today.getNodeType()).as(where).isEqualTo(recorded.getNodeType());
    if (recorded.isObject()) {
      recorded
          .properties()
          .forEach(
              f -> assertKeeps(f.getValue(), today.path(f.getKey()), where + "." + f.getKey()));
      assertThat(today.fieldNames())
          .toIterable()
          .as(where)
          .filteredOn(recorded::has)
          .containsExactlyElementsOf(recorded::fieldNames);
    } else if (recorded.isArray()) {
      assertThat(today.size()).as("the length of " + where).isEqualTo(recorded.size());
      for (int i = 0; i < recorded.size(); i++) {
        assertKeeps(recorded.get(i), today.get(i), where + "[" + i + "]");
      }
    } else {
      assertThat(today).as(where).isEqualTo(recorded);
    }
  }
}
