package dev.pobga.spec.internal;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import org.mozilla.universalchardet.UniversalDetector;

/**
 * Finds the character set of specs, sets' CSV files, logs and files of events.
 *
 * <p>Only Unicode is detected. Statistical detection of the older character sets is left unused,
 * because it takes some short Western files for Greek, which would silently change items' names.
 */
public final class TextDecoder {
  /** How many of a file's first bytes {@link #detect} looks at. */
  public static final int HEAD_BYTES = 4096;

  /** What text that is not Unicode is read as. */
  public static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  private TextDecoder() {}

  /** The form of Unicode that a file's first bytes show, or null if they show none. */
  public static @Nullable Charset detect(byte[] head) {
    String marked = UniversalDetector.detectCharsetFromBOM(head);
    if (marked != null && Charset.isSupported(marked)) {
      return Charset.forName(marked);
    }
    // The library does not know UTF-16 without a mark. It has a zero byte beside each Latin
    // character, and either most of its characters or its first two are Latin.
    for (int length : new int[] {Math.min(head.length, HEAD_BYTES), Math.min(head.length, 4)}) {
      int evenLessOdd = 0;
      for (int i = 0; i < length; i++) {
        evenLessOdd += head[i] != 0 ? 0 : i % 2 == 0 ? 1 : -1;
      }
      if (Math.abs(evenLessOdd) > length / 4) {
        return evenLessOdd > 0 ? UTF_16BE : UTF_16LE;
      }
    }
    return null;
  }

  /** The text of a file that is held in memory, without its byte-order mark. */
  static String decode(byte[] bytes) {
    Charset charset = requireNonNullElse(detect(bytes), UTF_8);
    String text;
    try {
      text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      text = new String(bytes, charset.equals(UTF_8) ? WINDOWS_1252 : charset);
    }
    return text.startsWith("\ufeff") ? text.substring(1) : text;
  }
}
