package dev.pobga.logs.internal.table;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.spec.internal.TextDecoder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses a log's character set, and checks every byte against it. */
final class Encoding {

  private static final int BUFFER_SIZE = 1 << 13;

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

  /**
   * The outcome of decoding a log.
   *
   * @param badLine the first line that does not decode, or 0
   * @param beyondAscii whether anything but ASCII was decoded on an earlier line
   */
  private record Scan(long badLine, boolean beyondAscii) {}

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
      Scan scan = scan(source, charset);
      // Good UTF-8 followed by bad is a damaged or mixed file, which windows-1252 would misread.
      if (scan.badLine() > 0 && known == null && !scan.beyondAscii()) {
        warnings.add(
            "The log is not UTF-8, so it was read as windows-1252; set log.encoding if names look"
                + " wrong.");
        charset = TextDecoder.WINDOWS_1252;
        scan = scan(source, charset);
      }
      if (scan.badLine() > 0) {
        throw LogErrors.at(
            file,
            scan.badLine(),
            "this line is not valid "
                + charset
                + " text. Save the log as UTF-8, or name its character set in log.encoding.");
      }
      return charset;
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

  /** Where the next control or non-ASCII character is, or else the end. */
  private static int skipOrdinary(char[] text, int from, int end) {
    int at = from;
    while (at < end && (char) (text[at] - ' ') < 128 - ' ') {
      at++;
    }
    return at;
  }

  private static Scan scan(LogBytes source, Charset charset) throws IOException {
    CharsetDecoder decoder = charset.newDecoder();
    byte[] raw = new byte[BUFFER_SIZE];
    char[] text = new char[2 * BUFFER_SIZE];
    ByteBuffer bytes = ByteBuffer.wrap(raw);
    long line = 1;
    long lineChars = 0;
    long firstBeyondAscii = Long.MAX_VALUE;
    char previous = 0;
    try (InputStream in = source.stream()) {
      for (boolean end = false; !end; bytes.compact()) {
        int count = in.readNBytes(raw, bytes.position(), bytes.remaining());
        end = count < bytes.remaining();
        bytes.position(bytes.position() + count).flip();
        CharBuffer chars = CharBuffer.wrap(text);
        CoderResult result = decoder.decode(bytes, chars, end);
        int decoded = chars.position();
        for (int i = 0; i < decoded; i++) {
          int ordinary = skipOrdinary(text, i, decoded - 1) - i;
          previous = ordinary > 0 ? ' ' : previous;
          i += ordinary;
          lineChars += ordinary + 1;
          char c = text[i];
          if (c == '\r' || c == '\n') {
            line += c == '\n' && previous == '\r' ? 0 : 1;
            lineChars = 0;
          } else if (c == 0) {
            throw LogErrors.at(
                source.name(),
                line,
                "there is a NUL character, as in a binary file. Remove it, or export the log as"
                    + " CSV.");
          } else if (c > 127) {
            firstBeyondAscii = Math.min(firstBeyondAscii, line);
          }
          previous = c;
        }
        if (lineChars > Dialect.MAX_ROW_CHARS) {
          throw Dialect.tooLong(source.name(), line);
        }
        if (result.isError()) {
          return new Scan(line, firstBeyondAscii < line);
        }
      }
    }
    return new Scan(0, false);
  }
}
