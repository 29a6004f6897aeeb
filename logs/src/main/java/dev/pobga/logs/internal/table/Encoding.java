package dev.pobga.logs.internal.table;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.spec.internal.TextDecoder;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.LineNumberReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses a log's character set, and checks every byte against it. */
final class Encoding {
  private static final int BUFFER_SIZE = 1 << 13;
  private static final char REPLACEMENT = 0xfffd;

  /** Other formats, by their first bytes. */
  private static final Map<String, String> FORMATS =
      Map.of(
          "ARROW1\0", "an Arrow file",
          "SQLite format 3", "a SQLite database",
          "%PDF-", "a PDF file",
          "BZh91AY", "a bzip2 archive",
          "\3757zXZ", "an xz archive",
          "(\265/\375", "a Zstandard archive",
          "7z\274\257", "a 7-Zip archive");

  private Encoding() {}

  static Charset detect(LogBytes source, @Nullable String given, List<String> warnings) {
    if (source.rows() != null) {
      return StandardCharsets.UTF_8;
    }
    String file = source.name();
    try {
      byte[] head = source.head();
      refuseBinary(file, head);
      Charset named = given == null ? null : named(file, given);
      Charset detected = TextDecoder.detect(head);
      Charset known = detected != null ? detected : named;
      Charset charset = Objects.requireNonNullElse(known, StandardCharsets.UTF_8);
      if (decodes(source, charset)) {
        return charset;
      }
      long badLine = firstLine(source, charset, c -> c == REPLACEMENT);
      // Good UTF-8 followed by bad is a damaged or mixed file, which windows-1252 would misread.
      if (known == null && firstLine(source, charset, c -> c > 127) == badLine) {
        warnings.add(
            "The log is not UTF-8, so it was read as windows-1252; set log.encoding if names look"
                + " wrong.");
        charset = TextDecoder.WINDOWS_1252;
        if (decodes(source, charset)) {
          return charset;
        }
        badLine = firstLine(source, charset, c -> c == REPLACEMENT);
      }
      throw LogErrors.at(
          file,
          badLine,
          "this line is not valid %s text. Save the log as UTF-8, or name its character set in log.encoding."
              .formatted(charset));
    } catch (IOException e) {
      throw LogBytes.unreadable(file, e);
    }
  }

  /** Refuses a file whose first bytes are not text. */
  static void refuseBinary(String file, byte[] head) {
    // A workbook with a password is stored in the container of the old format.
    if (LogBytes.startsWith(head, "\320\317\021\340")) {
      throw LogErrors.in(
          file,
          "this is an old .xls spreadsheet, or one with a password. Open it, and save it as .xlsx"
              + " or CSV with no password.");
    }
    for (Map.Entry<String, String> kind : FORMATS.entrySet()) {
      if (LogBytes.startsWith(head, kind.getKey())) {
        throw LogErrors.in(
            file, "this is " + kind.getValue() + ", not text. Export or unpack it as CSV.");
      }
    }
    // Some exports separate their fields with 1. A single NUL is reported later, with its line.
    long controls =
        IntStream.range(0, head.length)
            .filter(i -> head[i] >= 0 && head[i] <= 8 && head[i] != 1)
            .count();
    if (TextDecoder.detect(head) == null && controls > head.length / 100) {
      throw LogErrors.in(file, "this is a binary file, not text. Export the log as CSV.");
    }
  }

  private static Charset named(String file, String name) {
    try {
      String plain = name.strip().toLowerCase(Locale.ROOT);
      return Charset.forName(plain.replace("utf-8-sig", "utf-8").replace("latin-1", "latin1"));
    } catch (IllegalArgumentException e) {
      throw LogErrors.in(
          file,
          "log.encoding "
              + Text.quote(name)
              + " is not a known character set. Use a name such as UTF-8 or windows-1252.");
    }
  }

  private static boolean decodes(LogBytes source, Charset charset) throws IOException {
    char[] buffer = new char[BUFFER_SIZE];
    try (Reader text = source.text(charset)) {
      for (int count; (count = text.read(buffer)) > 0; ) {
        if (new String(buffer, 0, count).indexOf(0) >= 0) {
          throw LogErrors.at(
              source.name(),
              firstLine(source, charset, c -> c == 0),
              "there is a NUL character, as in a binary file. Remove it, or export the log as"
                  + " CSV.");
        }
      }
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }

  /** The first line that has such a character, where bytes that do not decode are replaced. */
  private static long firstLine(LogBytes source, Charset charset, IntPredicate wanted)
      throws IOException {
    char[] buffer = new char[BUFFER_SIZE];
    try (var text = new LineNumberReader(new InputStreamReader(source.stream(), charset))) {
      text.mark(2 * BUFFER_SIZE);
      for (int count; (count = text.read(buffer)) > 0; text.mark(2 * BUFFER_SIZE)) {
        for (int i = 0; i < count; i++) {
          if (wanted.test(buffer[i])) {
            text.reset();
            text.skip(i);
            return text.getLineNumber() + 1L;
          }
        }
      }
      return text.getLineNumber();
    }
  }
}
