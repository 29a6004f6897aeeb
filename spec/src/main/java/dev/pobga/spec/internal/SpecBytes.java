package dev.pobga.spec.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads and decodes a spec, and the files that it names, within the limit on size. */
final class SpecBytes {
  private SpecBytes() {}

  static Path siblingOf(Path file, String name) {
    try {
      return file.resolveSibling(name);
    } catch (InvalidPathException e) {
      throw new InvalidInputException(
          Text.quote(name) + " is neither a list nor a file's name.", e);
    }
  }

  static byte[] bytesOf(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(SpecFile.MAX_BYTES + 1);
      checkSize(file.toString(), bytes.length);
      return bytes;
    } catch (NoSuchFileException e) {
      throw new InvalidInputException(file + ": no such file. Check the path.", e);
    } catch (IOException e) {
      String why = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
      throw new InvalidInputException(file + ": cannot read it: " + why, e);
    }
  }

  static void checkSize(String source, int bytes) {
    if (bytes > SpecFile.MAX_BYTES) {
      throw new InvalidInputException(
          "%s: a spec may have at most %,d bytes. Shorten the names, or split the learner."
              .formatted(source, SpecFile.MAX_BYTES));
    }
  }

  static InvalidInputException binary(String source, String format) {
    return new InvalidInputException(
        source + ": this is a binary file, not text. Save it as " + format + ".");
  }

  static String decode(byte[] bytes) {
    int mark = bytes.length < 2 ? 0 : (bytes[0] & 0xff) << 8 | (bytes[1] & 0xff);
    if (bytes.length > 3
        && ((mark == 0xfffe && bytes[2] == 0 && bytes[3] == 0)
            || (mark == 0 && bytes[2] == (byte) 0xfe))) {
      return new String(bytes, Charset.forName("UTF-32"));
    }
    // Without a mark, UTF-16 shows by the zero beside each ASCII character.
    if (bytes.length > 3
        && (bytes[0] == 0) != (bytes[1] == 0)
        && (bytes[0] == 0 ? bytes[2] : bytes[3]) == 0) {
      return new String(
          bytes, bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
    }
    if (mark == 0xfffe || mark == 0xfeff) {
      return new String(bytes, StandardCharsets.UTF_16);
    }
    try {
      String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return text.startsWith("\ufeff") ? text.substring(1) : text;
    } catch (CharacterCodingException e) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }
}
