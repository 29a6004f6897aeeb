package dev.pobga.spec.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.state.DamagedState;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.io.BufferedReader;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.function.Consumer;
import java.util.zip.CRC32;

/**
 * A learner with all that it has learnt. As a file it is one line of JSON, so the exports of
 * several learners can share a file. Every later release must read what any release wrote: the line
 * has a version, and each page starts with its own.
 *
 * @param spec the learner's spec, as canonical JSON
 * @param pages its saved state, which nothing may change while this is in use
 */
public record LearnerExport(String learner, String spec, Pages.InMemory pages) {
  private static final String KIND = "pobga-learner";
  private static final int VERSION = 1;

  /** One line, with its line break. The same state always gives the same bytes. */
  public byte[] encode() {
    List<Object> listed = new ArrayList<>();
    pages.forEach(
        (kind, number, bytes) ->
            listed.add(
                Json.object(
                    // Some JSON tools round large numbers, so a page's number is text.
                    "kind",
                    (int) kind.code(),
                    "number",
                    Long.toString(number),
                    "bytes",
                    Base64.getEncoder().encodeToString(bytes))));
    String line =
        Json.write(
            Json.object(
                "export",
                KIND,
                "version",
                VERSION,
                "learner",
                learner,
                "spec",
                spec,
                "pages",
                listed,
                "checksum",
                checksum()));
    return (line + "\n").getBytes(UTF_8);
  }

  /**
   * Throws {@link InvalidInputException} unless the bytes are one whole export that this release
   * can read.
   */
  public static LearnerExport decode(byte[] line) {
    Fields fields;
    try {
      fields = Json.read(line);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(
          "this is not one learner's export, or it has been cut short. Export the learner again.",
          e);
    }
    if (!KIND.equals(fields.map().get("export"))) {
      throw new InvalidInputException(
          "this is not a learner's export. Make one with 'pobga export'.");
    }
    if (fields.map().get("version") instanceof Long version && version > VERSION) {
      throw new InvalidInputException(
          "the export has version %d, and this pobga reads up to %d. Upgrade pobga."
              .formatted(version, VERSION));
    }
    String damaged = "the export is damaged, or has been edited. Export the learner again.";
    LearnerExport export;
    long checksum;
    try {
      export = new LearnerExport(fields.text("learner"), fields.text("spec"), new Pages.InMemory());
      for (Fields page : fields.objects("pages")) {
        export.pages.write(
            Pages.Kind.of((byte) page.whole("kind")),
            Long.parseLong(page.text("number")),
            page.bytes("bytes"));
      }
      checksum = fields.whole("checksum");
    } catch (NoSuchElementException e) {
      throw new InvalidInputException(
          "the export holds state of a kind that this pobga does not know. Upgrade pobga.", e);
    } catch (RuntimeException e) {
      throw new InvalidInputException(damaged, e);
    }
    if (checksum != export.checksum() || export.pages.read(Pages.Kind.HEAD, 0) == null) {
      throw new InvalidInputException(damaged);
    }
    return export;
  }

  /** The error for a whole export whose pages do not load. The stores are not to blame for it. */
  public static InvalidInputException unreadable(DamagedState cause) {
    return new InvalidInputException(
        "the export holds state that this pobga cannot read. Use an earlier export, or export the"
            + " learner again.",
        cause);
  }

  /** Gives each export in a file to the reader. Messages call the file {@code source}. */
  public static void readAll(String source, InputStream file, Consumer<LearnerExport> reader) {
    Set<String> learners = new HashSet<>();
    Iterator<String> lines =
        new BufferedReader(new InputStreamReader(file, UTF_8)).lines().iterator();
    for (int number = 1; lines.hasNext(); number++) {
      String line = lines.next();
      if (line.isBlank()) {
        continue;
      }
      try {
        LearnerExport export = decode(line.getBytes(UTF_8));
        if (!learners.add(export.learner)) {
          throw new InvalidInputException(
              "an earlier line is also of learner %s. Keep one."
                  .formatted(Text.quote(export.learner)));
        }
        reader.accept(export);
      } catch (InvalidInputException e) {
        throw new InvalidInputException(
            "%s, line %d: %s".formatted(source, number, e.getMessage()), e);
      }
    }
    if (learners.isEmpty()) {
      throw new InvalidInputException(source + " is empty. Give what 'pobga export' wrote.");
    }
  }

  private long checksum() {
    CRC32 sum = new CRC32();
    sum.update((learner + "\0" + spec).getBytes(UTF_8));
    pages.forEach(
        (kind, number, bytes) -> {
          sum.update(
              ByteBuffer.allocate(13)
                  .put(kind.code())
                  .putLong(number)
                  .putInt(bytes.length)
                  .array());
          sum.update(bytes);
        });
    return sum.getValue();
  }
}
