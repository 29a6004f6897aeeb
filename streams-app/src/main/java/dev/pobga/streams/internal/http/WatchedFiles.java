package dev.pobga.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Reads files again when they change. It compares their bytes, since times and the file system's
 * notices miss a link that is swapped, which is how Kubernetes renews a secret.
 */
final class WatchedFiles {
  private static final int MAX_BYTES = 1 << 20;

  private final List<Path> files;
  private final Supplier<String> load;
  private final Consumer<String> log;
  private List<Object> loaded;
  private List<Object> seen;

  /**
   * Loads the files for the first time, and throws if they are wrong.
   *
   * @param load puts the files into force and says what they hold, or throws and changes nothing
   */
  WatchedFiles(List<Path> files, Supplier<String> load, Consumer<String> log) {
    this.files = files;
    this.load = load;
    this.log = log;
    loaded = contents();
    seen = loaded;
    log.accept(load.get());
  }

  /** Takes a change once two looks in a row agree, so that a file is not read half written. */
  void look() {
    List<Object> before = seen;
    seen = contents();
    if (seen.equals(before) && !seen.equals(loaded)) {
      loaded = seen;
      try {
        log.accept(load.get());
      } catch (InvalidInputException e) {
        log.accept("warning: " + e.getMessage() + " What was read before stays in force.");
      }
    }
  }

  /** Each file's bytes, or why it has none. */
  private List<Object> contents() {
    List<Object> contents = new ArrayList<>();
    for (Path file : files) {
      try {
        contents.add(ByteBuffer.wrap(bytes(file)));
      } catch (InvalidInputException e) {
        contents.add(String.valueOf(e.getMessage()));
      }
    }
    return contents;
  }

  static byte[] bytes(Path file) {
    try {
      if (!Files.isRegularFile(file) || Files.size(file) > MAX_BYTES) {
        throw new InvalidInputException(
            "%s is not a file of up to %,d bytes. Check the path.".formatted(file, MAX_BYTES));
      }
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw new InvalidInputException(file + " cannot be read. Check its permissions.", e);
    }
  }

  static String text(Path file) {
    try {
      return UTF_8
          .newDecoder()
          .decode(ByteBuffer.wrap(bytes(file)))
          .toString()
          .replaceFirst("^\ufeff", "");
    } catch (CharacterCodingException e) {
      throw new InvalidInputException(file + " is not text. Save it as UTF-8.", e);
    }
  }
}
